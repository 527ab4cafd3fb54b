package dev.trestle.real.spatial;

import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.RealFunction;
import dev.trestle.real.interval.XLogX;
import dev.trestle.real.nlp.ProgramBuilder;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Encloses a function of {@code t} for every {@code t} from a start on, as a sum of terms {@code c
 * * t^p * (ln t)^k} with an interval for each {@code c}. Unlike an interval, it can tell that one
 * infinity outgrows another.
 */
final class Series {
  private static final int MAX_TERMS = 10;

  /** The exponential is compared with this power of its argument. */
  private static final int EXPONENTIAL_DEGREE = 20;

  /** The exponents of a term. The one that grows faster comes first. */
  record Order(Rational power, int logarithms) implements Comparable<Order> {
    static final Order CONSTANT = new Order(Rational.ZERO, 0);

    Order plus(Order other) {
      return new Order(power.add(other.power), logarithms + other.logarithms);
    }

    Order negate() {
      return new Order(power.negate(), -logarithms);
    }

    int growth() {
      return power.signum() != 0 ? power.signum() : Integer.signum(logarithms);
    }

    @Override
    public int compareTo(Order other) {
      return -plus(other.negate()).growth();
    }
  }

  /** It is at least 3, so that the logarithm is above 1. */
  private final double start;

  private final TreeMap<Order, Interval> terms = new TreeMap<>();

  /** The sign that the function is known to have, never being zero, or else 0. */
  private int sign;

  /** The logarithm of a positive function that is made of exponentials, which outgrow any term. */
  private @Nullable Series logarithm;

  private Series(double start) {
    this.start = start;
  }

  /** {@code coefficient * t^power}. */
  static Series of(double start, int power, Interval coefficient) {
    return new Series(start).term(new Order(Rational.of(power), 0), coefficient);
  }

  private Series term(Order order, Interval coefficient) {
    Series series = new Series(start);
    series.add(order, coefficient.isEmpty() ? Interval.ALL : coefficient);
    return series;
  }

  Series constant(Interval value) {
    return term(Order.CONSTANT, value);
  }

  private void add(Order order, Interval coefficient) {
    if (terms.merge(order, coefficient, Interval::plus).magnitude() == 0) {
      terms.remove(order);
    }
    if (terms.size() > MAX_TERMS) {
      Map.Entry<Order, Interval> least = terms.pollLastEntry();
      terms.merge(
          terms.lastKey(),
          least.getValue().times(range(least.getKey().plus(terms.lastKey().negate()))),
          Interval::plus);
    }
  }

  Series withSign(int known) {
    sign = known != 0 ? known : sign;
    return this;
  }

  private Interval range(Order order) {
    if (order.growth() >= 0) {
      return order.growth() == 0
          ? Interval.ONE
          : Interval.atLeast(
              Interval.ONE
                  .divide(range(order.negate()))
                  .hull(Interval.atLeast(Double.MAX_VALUE))
                  .low());
    }
    // With u = ln t, the term exp(p u) u^k falls from u = -k / p on.
    Interval u = Elementary.LN.image(Interval.point(start));
    Interval power = Interval.enclosing(order.power);
    if (order.logarithms > 0) {
      u = u.max(Interval.point(-order.logarithms).divide(power));
    }
    return new Interval(
        0,
        Elementary.EXP
            .image(power.times(u).plus(Elementary.LN.image(u).times(order.logarithms)))
            .high());
  }

  private Order order() {
    return terms.isEmpty() ? Order.CONSTANT : terms.firstKey();
  }

  /** Encloses the function over its dominant term's {@code t^p * (ln t)^k}. */
  private Interval factor() {
    Interval factor = Interval.ZERO;
    for (Map.Entry<Order, Interval> term : terms.entrySet()) {
      factor = factor.plus(term.getValue().times(range(term.getKey().plus(order().negate()))));
    }
    return factor;
  }

  /** The series of the upper ends of the coefficients, or for a negative side of the lower. */
  private Series envelope(int side) {
    Series series = new Series(start);
    terms.forEach(
        (order, c) ->
            series.add(
                order,
                side > 0
                    ? new Interval(Math.min(c.high(), Double.MAX_VALUE), c.high())
                    : new Interval(c.low(), Math.max(c.low(), -Double.MAX_VALUE))));
    return series;
  }

  Interval range() {
    Series below = envelope(-1);
    Series above = envelope(1);
    return new Interval(
            below.factor().times(range(below.order())).low(),
            above.factor().times(range(above.order())).high())
        .intersect(sign > 0 ? Interval.NON_NEGATIVE : sign < 0 ? Interval.atMost(0) : Interval.ALL);
  }

  /** The sign that the function has throughout, or 0 if it may vanish. */
  int sign() {
    return sign != 0
        ? sign
        : envelope(-1).factor().low() > 0 ? 1 : envelope(1).factor().high() < 0 ? -1 : 0;
  }

  boolean fallsWithoutBound() {
    Series above = envelope(1);
    return above.order().growth() > 0 && above.factor().high() < 0;
  }

  /** Encloses the limit, if it is sure to be finite. Otherwise it is everything. */
  Interval limit() {
    return order().growth() > 0 || !terms.values().stream().allMatch(Interval::isFinite)
        ? Interval.ALL
        : terms.getOrDefault(Order.CONSTANT, Interval.ZERO);
  }

  Series plus(Series other) {
    Series sum = new Series(start);
    terms.forEach(sum::add);
    other.terms.forEach(sum::add);
    sum.logarithm =
        terms.isEmpty()
            ? other.logarithm
            : other.terms.isEmpty() ? logarithm : combineLogarithms(other, Series::logarithmOfSum);
    return sum.withSign(
        terms.isEmpty()
            ? other.sign
            : other.terms.isEmpty() ? sign : sign == 0 && other.sign == 0 ? 0 : commonSign(other));
  }

  /** Null unless one of two functions has a logarithm, and the other has one or is bounded. */
  private @Nullable Series combineLogarithms(
      Series other, BiFunction<Series, Series, @Nullable Series> operation) {
    if (logarithm == null && other.logarithm == null) {
      return null;
    }
    Series first = logarithmIfKnown();
    Series second = other.logarithmIfKnown();
    return first == null || second == null ? null : operation.apply(first, second);
  }

  private @Nullable Series logarithmIfKnown() {
    if (logarithm != null) {
      return logarithm;
    }
    Interval range = range();
    return range.low() > 0 && range.isFinite() ? constant(Elementary.LN.image(range)) : null;
  }

  /** {@code ln(exp a + exp b) = a + ln(1 + exp(b - a))}, about whichever is in the lead. */
  private static @Nullable Series logarithmOfSum(Series a, Series b) {
    Interval lead = a.plus(b.negate()).range();
    boolean isFirst = lead.low() >= -lead.high();
    Interval ratio = Elementary.EXP.image(isFirst ? lead.negate() : lead);
    return ratio.isFinite()
        ? (isFirst ? a : b).plus(a.constant(Elementary.LN.image(ratio.plus(Interval.ONE))))
        : null;
  }

  private Series negate() {
    return times(constant(Interval.point(-1)));
  }

  private int commonSign(Series other) {
    int known = sign != 0 ? sign : other.sign;
    return (sign != 0 ? other : this).range().times(known).low() >= 0 ? known : 0;
  }

  Series times(Series other) {
    Series product = new Series(start);
    terms.forEach(
        (order, a) -> other.terms.forEach((more, b) -> product.add(order.plus(more), a.times(b))));
    product.logarithm = combineLogarithms(other, Series::plus);
    return product.withSign(sign == 0 && other.sign == 0 ? 0 : sign() * other.sign());
  }

  Series inverse() {
    Series inverse = invertTerms();
    inverse.logarithm = logarithm == null ? null : logarithm.negate();
    return inverse;
  }

  /** With {@code d} the dominant term, {@code 1 / (d + r) = 1 / d - r / (d (d + r))}. */
  private Series invertTerms() {
    Series whole = term(order().negate(), Interval.ONE.divide(factor()));
    if (terms.size() < 2
        || factor().contains(0)
        || terms.firstEntry().getValue().contains(0)
        || !factor().isFinite()) {
      return whole.withSign(sign());
    }
    Series first = term(order().negate(), Interval.ONE.divide(terms.firstEntry().getValue()));
    return first.plus(tail(order()).times(first).times(whole).negate()).withSign(sign());
  }

  private Series tail(Order after) {
    Series tail = new Series(start);
    tail.terms.putAll(terms.tailMap(after, false));
    return tail;
  }

  Series apply(RealFunction function) {
    if (function == XLogX.FUNCTION) {
      return times(apply(Elementary.LN));
    }
    if (function instanceof Power power
        && power.exponent().doubleValue() <= ProgramBuilder.MAX_EXPONENT
        && order().logarithms == 0
        && Powers.bits(order().power) < Short.SIZE) {
      return raised(power);
    }
    if (function == Elementary.LN && logarithm != null && !function.image(range()).isFinite()) {
      return logarithm;
    }
    if (function == Elementary.LN
        && order().growth() != 0
        && order().logarithms == 0
        && (factor().low() > 0 || !(range().low() > 0))) {
      return term(new Order(Rational.ZERO, 1), Interval.enclosing(order().power))
          .plus(constant(function.image(factor())));
    }
    Interval range = range();
    Interval limit = limit();
    Interval slope = function.slope(range.hull(limit));
    Series result = constant(function.image(range));
    if (function == Elementary.EXP && !range.isFinite()) {
      result = Objects.requireNonNullElse(exponential(), result);
    } else if (limit.isPoint() && slope.isFinite()) {
      result = constant(function.image(limit)).plus(tail(Order.CONSTANT).times(constant(slope)));
    }
    result.logarithm = function == Elementary.EXP ? this : null;
    return result.withSign(function == Elementary.EXP ? 1 : 0);
  }

  private Series raised(Power power) {
    Rational exponent = power.exponent();
    boolean even = exponent.isInteger() && !exponent.numerator().testBit(0);
    Series result = term(new Order(order().power.multiply(exponent), 0), power.image(factor()));
    if (exponent.isInteger()
        && exponent.intValue() <= MAX_TERMS
        && terms.size() > 1
        && terms.values().stream().allMatch(Interval::isTight)) {
      result = this;
      for (int k = 1; k < exponent.intValue(); k++) {
        result = result.times(this);
      }
    }
    return result.withSign(
        even ? Math.abs(sign()) : exponent.isInteger() ? sign() : Math.max(0, sign()));
  }

  /** By {@code exp u >= u^n / n!}, if the argument grows as a power of {@code t}, and else null. */
  private @Nullable Series exponential() {
    int side = sign();
    Series least = times(constant(Interval.point(side))).envelope(-1);
    if (side == 0
        || least.order().power.signum() <= 0
        || least.order().logarithms < 0
        || !(least.factor().low() > 0)) {
      return null;
    }
    Interval scale = Interval.ONE;
    for (int k = 1; k <= EXPONENTIAL_DEGREE; k++) {
      scale = scale.times(least.factor().low()).divide(Interval.point(k));
    }
    Order order =
        new Order(least.order().power.multiply(Rational.of(side * (long) EXPONENTIAL_DEGREE)), 0);
    Interval above = Interval.atLeast(scale.low());
    return term(order, side > 0 ? above : Interval.ONE.divide(above));
  }
}
