package dev.trestle.formats.solution;

import dev.trestle.number.Rational;

/**
 * A row, a bound or the like that a solution misses: what was found there, and the nearest that
 * would do.
 */
public record Miss(String label, Rational found, String relation, Rational wanted) {
  public Rational amount() {
    return found.subtract(wanted).abs();
  }
}
