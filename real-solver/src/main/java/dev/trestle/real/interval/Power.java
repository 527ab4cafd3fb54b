package dev.trestle.real.interval;

import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code x ^ exponent} for a positive exponent. One that is not whole needs {@code x >= 0}. */
public record Power(Rational exponent) implements RealFunction {
  public static final Power SQUARE = new Power(Rational.of(2));
  public static final Power SQUARE_ROOT = new Power(Rational.of(1, 2));

  @Override
  public List<Restriction> domain() {
    return exponent.isInteger() ? List.of() : List.of(new Restriction(Relation.GE, Rational.ZERO));
  }

  @Override
  public @Nullable Rational exact(Rational x) {
    Rational root = exponent.isInteger() ? x : Powers.exactRoot(x, exponent.denominator());
    return root == null ? null : Powers.power(root, exponent.numerator());
  }

  private boolean isOdd() {
    return exponent.isInteger() && exponent.numerator().testBit(0);
  }

  @Override
  public Interval image(Interval x) {
    if (isOdd()) {
      return signed(x, exponent);
    }
    return ofMagnitudes(exponent.isInteger() ? x.abs() : x, exponent);
  }

  @Override
  public Interval preimage(Interval z, Interval x) {
    Rational inverse = Rational.ONE.divide(exponent);
    if (isOdd()) {
      return x.intersect(signed(z, inverse));
    }
    Interval roots = ofMagnitudes(z, inverse);
    return exponent.isInteger() ? x.withMagnitude(roots) : x.intersect(roots);
  }

  @Override
  public Interval slope(Interval x) {
    Interval factor = Interval.enclosing(exponent);
    if (exponent.isInteger() || (x.low() >= 0 && factor.low() > 1)) {
      return factor.times(new Power(exponent.subtract(Rational.ONE)).image(x));
    }
    return x.low() > 0 && factor.high() < 1
        ? factor.divide(ofMagnitudes(x, Rational.ONE.subtract(exponent)))
        : x.low() > 0 ? factor.times(image(x)).divide(x) : Interval.ALL;
  }

  @Override
  public Interval curvature(Interval x) {
    Rational rest = exponent.subtract(SQUARE.exponent);
    Interval factor = Interval.enclosing(exponent.multiply(exponent.subtract(Rational.ONE)));
    Interval power = rest.signum() == 0 ? Interval.ONE : new Power(rest.abs()).image(x);
    return rest.signum() < 0 ? factor.divide(power) : factor.times(power);
  }

  private static Interval signed(Interval x, Rational exponent) {
    return ofMagnitudes(x, exponent).hull(ofMagnitudes(x.negate(), exponent).negate());
  }

  /** The powers of the members that are not negative. */
  private static Interval ofMagnitudes(Interval x, Rational exponent) {
    Interval base = x.intersect(Interval.NON_NEGATIVE);
    if (base.isEmpty()) {
      return Interval.EMPTY;
    }
    if (exponent.equals(SQUARE_ROOT.exponent)) {
      return base.sqrt();
    }
    if (!exponent.isLong()) {
      Interval degree = Interval.enclosing(exponent);
      return new Interval(at(base.low(), degree).low(), at(base.high(), degree).high());
    }
    Interval power = Interval.ONE;
    for (long rest = exponent.longValueExact(); rest > 0; rest >>= 1) {
      power = (rest & 1) == 0 ? power : power.times(base);
      base = base.square();
    }
    return power;
  }

  private static Interval at(double base, Interval degree) {
    if (base == 0 || base == 1) {
      return Interval.point(base);
    }
    double a = Math.pow(base, degree.low());
    double b = Math.pow(base, degree.high());
    return new Interval(Math.min(a, b), Math.max(a, b)).widened(2).intersect(Interval.NON_NEGATIVE);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Power other && exponent.equals(other.exponent);
  }

  @Override
  public int hashCode() {
    return exponent.hashCode();
  }
}
