package dev.trestle.mediator;

import dev.trestle.herbrand.Term;
import org.jspecify.annotations.Nullable;

/**
 * A constraint as it came through the door.
 *
 * @param origin what the caller said about where it came from
 */
public record Posted(Term formula, @Nullable Object origin) {}
