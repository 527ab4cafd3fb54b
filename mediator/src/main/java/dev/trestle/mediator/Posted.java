package dev.trestle.mediator;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/**
 * A constraint as the user posted it, before flattening.
 *
 * @param origin what the caller said about where it came from
 */
public record Posted(TermNode formula, @Nullable Object origin) {}
