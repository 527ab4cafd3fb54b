package dev.trestle.formats.nl;

import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * Encloses the values that an operator can have where it is defined. That gives bounds to the
 * variable of an if-then-else, without which the search could not learn.
 */
final class NlRanges {
  private NlRanges() {}

  static Interval of(NlOperator operator, List<NlValue> all) {
    if (all.isEmpty()) {
      return Interval.ALL;
    }
    Interval x = all.get(0).range();
    Interval y = all.get(all.size() - 1).range();
    return switch (operator) {
      case PLUS, SUM -> fold(all, Interval::plus);
      case MINUS -> x.minus(y);
      case TIMES -> x.times(y);
      case DIVIDE -> x.divide(y);
      case POWER -> power(x, all.get(1));
      case LESS -> x.minus(y).max(Interval.ZERO);
      case MIN, MAX -> fold(all, Interval::hull);
      case FLOOR, CEILING -> x.plus(new Interval(-1, 1));
      case ABS -> x.abs();
      case NEGATE -> x.negate();
      case COUNT, NUMBER_OF -> new Interval(0, all.size());
      case SQRT -> x.intersect(Interval.NON_NEGATIVE).sqrt();
      case LOG -> Elementary.LN.image(x);
      case EXP, SIN, COS, TAN, ASIN, ACOS, ATAN, SINH, COSH, TANH, ASINH, ACOSH, ATANH ->
          Elementary.valueOf(operator.name()).image(x);
      default -> Interval.ALL;
    };
  }

  private static Interval fold(List<NlValue> all, BinaryOperator<Interval> operation) {
    return all.stream().map(operand -> operand.range()).reduce(operation).orElseThrow();
  }

  private static Interval power(Interval base, NlValue exponent) {
    Rational known = exponent.constant;
    return known != null && known.signum() > 0 ? new Power(known).image(base) : Interval.ALL;
  }
}
