package dev.trestle.real.simplex;

import dev.trestle.number.Rational;

/** One end of an exact range. A strict bound excludes its value. */
public record Bound(Rational value, boolean strict) {}
