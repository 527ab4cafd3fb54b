package dev.trestle.real.polynomial;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.search.Witness;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * A real algebraic number: a fraction, or the only root of a square-free polynomial between two
 * fractions. Questions about it narrow that interval.
 */
public final class Root {
  private static final Rational HALF = Rational.of(1, 2);

  /** Values are enclosed to this relative width, which is a little less than that of a double. */
  private static final Rational PRECISION = Rational.of(1, 1L << 56);

  private final Polynomial polynomial;
  private final Limits limits;

  // Unless they are equal, the polynomial has opposite signs here.
  private Rational low;
  private Rational high;

  private Root(Polynomial polynomial, Rational low, Rational high, Limits limits) {
    this.polynomial = polynomial;
    this.low = low;
    this.high = high;
    this.limits = limits;
  }

  public static Root of(Rational value, Limits limits) {
    return new Root(
        Polynomial.of(value.numerator().negate(), value.denominator()), value, value, limits);
  }

  /**
   * The distinct real roots in ascending order, by Sturm's theorem. The zero polynomial has none.
   */
  public static List<Root> all(Polynomial given, Limits limits) {
    List<Root> roots = new ArrayList<>();
    if (given.degree() < 1) {
      return roots;
    }
    Polynomial simple = given.divide(given.gcd(given.derivative(), limits)).primitive();
    List<Polynomial> chain = new ArrayList<>(List.of(simple, simple.derivative()));
    while (chain.get(chain.size() - 1).degree() > 0) {
      chain.add(
          chain.get(chain.size() - 2).remainder(chain.get(chain.size() - 1), limits).negate());
    }
    // Cauchy's bound: no root is as large as 1 plus the greatest coefficient over the leading one.
    Rational reach =
        Rational.of(BigInteger.ONE.shiftLeft(simple.bits() - simple.leading().bitLength() + 3));
    Deque<Rational> ends = new ArrayDeque<>(List.of(reach));
    for (Rational from = reach.negate(); !ends.isEmpty(); ) {
      limits.check();
      int count = variations(chain, from) - variations(chain, ends.element());
      if (count > 1) {
        Rational cut = from.add(ends.element()).multiply(HALF);
        while (simple.signAt(cut) == 0) {
          cut = cut.add(from).multiply(HALF);
        }
        ends.push(cut);
        continue;
      }
      if (count == 1) {
        roots.add(new Root(simple, from, ends.element(), limits).rationalised());
      }
      from = ends.pop();
    }
    return roots;
  }

  private static int variations(List<Polynomial> chain, Rational x) {
    int count = 0;
    int last = 0;
    for (Polynomial member : chain) {
      int sign = member.signAt(x);
      count += sign * last < 0 ? 1 : 0;
      last = sign == 0 ? last : sign;
    }
    return count;
  }

  /** The denominator of a rational root divides the leading coefficient. */
  private Root rationalised() {
    Rational leading = Rational.of(polynomial.leading().abs());
    while (high.subtract(low).multiply(leading).compareTo(Rational.ONE) >= 0) {
      bisect();
    }
    Rational candidate = low.multiply(leading).ceiling().divide(leading);
    return candidate.compareTo(high) <= 0 && polynomial.signAt(candidate) == 0
        ? of(candidate, limits)
        : this;
  }

  private void bisect() {
    limits.check();
    Rational middle = low.add(high).multiply(HALF);
    int agreement = polynomial.signAt(middle) * polynomial.signAt(low);
    low = agreement >= 0 ? middle : low;
    high = agreement <= 0 ? middle : high;
  }

  public boolean isRational() {
    return low.equals(high);
  }

  /** The present interval, which holds no other root of the polynomial. */
  public Witness.Value interval() {
    return new Witness.Value(low, high);
  }

  private boolean isRootOf(Polynomial other) {
    Polynomial common = isRational() ? other : polynomial.gcd(other, limits);
    return common.signAt(low) * common.signAt(high) <= 0;
  }

  /** Encloses the value of a polynomial here. The enclosure has its sign. */
  private Witness.Value valueOf(Polynomial other, Rational precision) {
    if (isRootOf(other)) {
      return Witness.Value.exactly(Rational.ZERO);
    }
    Polynomial steepness = other.derivative().majorant();
    while (true) {
      Rational value = other.valueAt(low);
      Rational error =
          steepness
              .valueAt(Collections.max(List.of(low.abs(), high.abs())))
              .multiply(high.subtract(low));
      if (error.compareTo(value.abs().multiply(precision)) < 0) {
        return new Witness.Value(value.subtract(error), value.add(error));
      }
      for (int step = 0; step < Short.SIZE; step++) {
        bisect();
      }
    }
  }

  public int signOf(Polynomial other) {
    return isRational() ? other.signAt(low) : valueOf(other, Rational.ONE).low().signum();
  }

  /** The value of a function that has no pole here. It is exact if it is a simple fraction. */
  public Witness.Value valueOf(RationalFunction function) {
    Witness.Value above = valueOf(function.numerator(), PRECISION);
    Witness.Value below = valueOf(function.denominator(), PRECISION);
    List<Rational> corners =
        Stream.of(above.low(), above.high())
            .flatMap(top -> Stream.of(top.divide(below.low()), top.divide(below.high())))
            .sorted()
            .toList();
    Witness.Value value = new Witness.Value(corners.get(0), corners.get(corners.size() - 1));
    if (value.isExact()) {
      return value;
    }
    Rational simplest = Rounding.simplestBetween(value.low(), value.high());
    return isRootOf(function.excessOver(simplest))
        ? Witness.Value.exactly(simplest)
        : value.enclosure().isFinite() ? Witness.Value.within(value.enclosure()) : value;
  }

  /** The order of two numbers. Unless they are equal, their intervals are apart afterwards. */
  public int compare(Root other) {
    boolean mayBeEqual = !isApartFrom(other) && isRootOf(other.polynomial);
    while (!isApartFrom(other)) {
      if (mayBeEqual
          && (other.isRational()
              || (other.low.compareTo(low) <= 0 && high.compareTo(other.high) <= 0))) {
        return 0;
      }
      bisect();
      if (!mayBeEqual) {
        other.bisect();
      }
    }
    return low.compareTo(other.low);
  }

  private boolean isApartFrom(Root other) {
    return high.compareTo(other.low) < 0 || other.high.compareTo(low) < 0;
  }
}
