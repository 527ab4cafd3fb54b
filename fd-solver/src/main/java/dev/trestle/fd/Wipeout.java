package dev.trestle.fd;

import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import org.jspecify.annotations.Nullable;

/**
 * A domain wipe-out: the change {@code variable relation value} was refused, since it would have
 * emptied the domain.
 *
 * @param cause the propagator that asked for it, or null for a decision or a posting
 */
public record Wipeout(
    IntVariable variable, Relation relation, long value, @Nullable Propagator cause) {}
