package dev.trestle.real.interval;

import dev.trestle.kernel.Quotient;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.math.MathContext;

/** A closed set of reals. Every operation rounds outward, so no true result is ever lost. */
public record Interval(double low, double high) {
  public static final Interval ALL =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  public static final Interval EMPTY =
      new Interval(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
  public static final Interval NON_NEGATIVE = atLeast(0);
  public static final Interval ZERO = point(0);
  public static final Interval ONE = point(1);
  public static final Interval PI = new Interval(Math.PI, Math.nextUp(Math.PI));

  /** The relative width up to which an interval counts as one number. */
  public static final double TIGHT = 1e-9;

  /** The most digits that are shown of a number that is not exact. */
  public static final int DIGITS = 13;

  /** The width up to which an interval around zero does. */
  private static final double NEGLIGIBLE = 1e-12;

  public static Interval point(double value) {
    return new Interval(value, value);
  }

  public static Interval atLeast(double low) {
    return new Interval(low, Double.POSITIVE_INFINITY);
  }

  public static Interval atMost(double high) {
    return new Interval(Double.NEGATIVE_INFINITY, high);
  }

  public static Interval enclosing(Rational value) {
    double near = value.doubleValue();
    if (value.isLong() && Math.abs(near) < 0x1p53) {
      return point(near);
    }
    Quotient held = Quotient.of(value);
    // While both parts are exact as doubles, one fused operation tells the side of the quotient.
    int order =
        held.bits() < 53
            ? (int)
                Math.signum(Math.fma(near, held.bottom().doubleValue(), -held.top().doubleValue()))
            : Double.isFinite(near)
                ? Rounding.exactly(near).compareTo(value)
                : (int) Math.signum(near);
    return new Interval(
        order > 0 ? Math.nextDown(near) : near, order < 0 ? Math.nextUp(near) : near);
  }

  /** Encloses the reals that stand in the relation to a number. */
  public static Interval satisfying(Relation relation, Rational value) {
    Interval near = enclosing(value);
    return new Interval(
        relation.holds(-1) ? Double.NEGATIVE_INFINITY : near.low,
        relation.holds(1) ? Double.POSITIVE_INFINITY : near.high);
  }

  public boolean isEmpty() {
    return !(low <= high) || low == Double.POSITIVE_INFINITY || high == Double.NEGATIVE_INFINITY;
  }

  public boolean isPoint() {
    return low == high;
  }

  public boolean isFinite() {
    return Double.isFinite(low) && Double.isFinite(high);
  }

  /** Whether this pins a number down to about nine digits, or to next to zero. */
  public boolean isTight() {
    return isFinite() && width() <= Math.max(TIGHT * magnitude(), contains(0) ? NEGLIGIBLE : 0);
  }

  public double width() {
    return high - low;
  }

  public double magnitude() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  /** A finite member: the centre, or for an unbounded interval a step from its finite end. */
  public double middle() {
    if (isFinite()) {
      return Math.max(low, Math.min(high, low / 2 + high / 2));
    }
    if (low < 0 && high > 0) {
      return 0;
    }
    return low >= 0 ? Math.min(2 * low + 1, Double.MAX_VALUE) : -negate().middle();
  }

  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  public boolean contains(Interval other) {
    return low <= other.low && other.high <= high;
  }

  public boolean surrounds(Interval other) {
    return low < other.low && other.high < high;
  }

  /** Whether every member stands in the relation to zero. */
  public boolean entails(Relation relation) {
    return !isEmpty() && relation.holdsThroughout((int) Math.signum(low), (int) Math.signum(high));
  }

  public Interval intersect(Interval other) {
    return new Interval(Math.max(low, other.low), Math.min(high, other.high));
  }

  public Interval hull(Interval other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  public Interval negate() {
    return new Interval(-high, -low);
  }

  public Interval abs() {
    return new Interval(Math.max(0, Math.max(low, -high)), magnitude());
  }

  /** The members whose magnitude lies in the given interval. */
  public Interval withMagnitude(Interval magnitudes) {
    return intersect(magnitudes).hull(intersect(magnitudes.negate()));
  }

  public Interval plus(Interval other) {
    return new Interval(Rounding.addDown(low, other.low), -Rounding.addDown(-high, -other.high));
  }

  public Interval minus(Interval other) {
    return plus(other.negate());
  }

  public Interval times(double factor) {
    return times(point(factor));
  }

  public Interval times(Interval other) {
    return new Interval(leastProduct(low, high, other), -leastProduct(-high, -low, other));
  }

  private static double leastProduct(double low, double high, Interval other) {
    return Math.min(
        Rounding.multiplyDown(other.low >= 0 ? low : high, other.low),
        Rounding.multiplyDown(other.high >= 0 ? low : high, other.high));
  }

  /** The quotients by every member of the divisor but zero. */
  public Interval divide(Interval divisor) {
    return quotientsWithin(divisor, ALL);
  }

  /** The members {@code q} of a range for which {@code q * divisor} can lie in this interval. */
  public Interval factorsWithin(Interval divisor, Interval range) {
    return contains(0) && divisor.contains(0) ? range : quotientsWithin(divisor, range);
  }

  private Interval quotientsWithin(Interval divisor, Interval range) {
    return byPositivePart(divisor)
        .intersect(range)
        .hull(negate().byPositivePart(divisor.negate()).intersect(range));
  }

  private Interval byPositivePart(Interval divisor) {
    if (divisor.high <= 0) {
      return EMPTY;
    }
    double least = Math.max(0, divisor.low);
    return new Interval(
        Rounding.divideDown(low, low >= 0 ? divisor.high : least),
        -Rounding.divideDown(-high, high <= 0 ? divisor.high : least));
  }

  public Interval max(Interval other) {
    return new Interval(Math.max(low, other.low), Math.max(high, other.high));
  }

  public Interval square() {
    Interval size = abs();
    return size.times(size);
  }

  public Interval sqrt() {
    if (high < 0) {
      return EMPTY;
    }
    double least = Math.sqrt(Math.max(0, low));
    double greatest = Math.sqrt(high);
    return new Interval(
        -Rounding.multiplyDown(-least, least) > Math.max(0, low) ? Math.nextDown(least) : least,
        Rounding.multiplyDown(greatest, greatest) < high ? Math.nextUp(greatest) : greatest);
  }

  /** Allows for an error of so many units in the last place at each end. */
  public Interval widened(double ulps) {
    return new Interval(
        Double.isFinite(low) ? low - ulps * Math.ulp(low) : Math.min(low, Double.MAX_VALUE / 2),
        Double.isFinite(high)
            ? high + ulps * Math.ulp(high)
            : Math.max(high, -Double.MAX_VALUE / 2));
  }

  /** The simplest fraction in a finite interval. */
  public Rational simplest() {
    return Rounding.simplestBetween(Rounding.exactly(low), Rounding.exactly(high));
  }

  /**
   * The most digits, up to {@link #DIGITS}, that all members round to. It is at least one digit, or
   * zero.
   */
  public BigDecimal digits() {
    if (contains(0)) {
      return BigDecimal.ZERO;
    }
    for (int count = DIGITS; count > 1 && isFinite(); count--) {
      BigDecimal rounded = new BigDecimal(low).round(new MathContext(count));
      if (rounded.compareTo(new BigDecimal(high).round(new MathContext(count))) == 0) {
        return rounded;
      }
    }
    return new BigDecimal(middle()).round(new MathContext(1));
  }
}
