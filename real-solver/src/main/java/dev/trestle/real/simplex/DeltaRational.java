package dev.trestle.real.simplex;

import dev.trestle.number.Rational;

/**
 * A number {@code standard + delta * d}, where {@code d} is a positive infinitesimal. It lets the
 * simplex treat a strict bound like a weak one.
 */
record DeltaRational(Rational standard, Rational delta) implements Comparable<DeltaRational> {
  static final DeltaRational ZERO = new DeltaRational(Rational.ZERO, Rational.ZERO);

  DeltaRational plus(DeltaRational other, Rational factor) {
    return new DeltaRational(
        standard.add(other.standard.multiply(factor)), delta.add(other.delta.multiply(factor)));
  }

  DeltaRational minus(DeltaRational other) {
    return new DeltaRational(standard.subtract(other.standard), delta.subtract(other.delta));
  }

  DeltaRational divide(Rational divisor) {
    return new DeltaRational(standard.divide(divisor), delta.divide(divisor));
  }

  int signum() {
    return standard.signum() != 0 ? standard.signum() : delta.signum();
  }

  Rational at(Rational d) {
    return standard.add(delta.multiply(d));
  }

  @Override
  public int compareTo(DeltaRational other) {
    int order = standard.compareTo(other.standard);
    return order != 0 ? order : delta.compareTo(other.delta);
  }
}
