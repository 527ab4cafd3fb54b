package dev.trestle.fd;

import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import org.jspecify.annotations.Nullable;

/**
 * The atom {@code variable relation value} that would have emptied a domain, and who asked for it.
 *
 * @param cause the propagator, or null for a decision or a posting
 */
public record Wipeout(
    IntVariable variable, Relation relation, long value, @Nullable Propagator cause) {}
