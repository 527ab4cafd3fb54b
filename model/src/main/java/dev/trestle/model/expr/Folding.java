package dev.trestle.model.expr;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.kernel.LongArithmetic;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.Rounding;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The operations on constants: exactly on fractions, and by enclosure on irrational numbers. */
final class Folding {
  private static final Rational HALF = Rational.of(1, 2);
  private static final int MAX_LOGARITHM_BITS = 24;

  private Folding() {}

  /** The result on operands for which it is defined, or null if it is irrational. */
  static @Nullable Rational exact(Operation operation, Rational x, Rational y) {
    return x.isLong() || y.isLong()
        ? compute(operation, x, y)
        : LongArithmetic.run(Powers.bits(x), Powers.bits(y), () -> compute(operation, x, y));
  }

  private static @Nullable Rational compute(Operation operation, Rational x, Rational y) {
    return switch (operation) {
      case TIMES -> holdable(x, y).multiply(y);
      case DIVIDE -> holdable(x, y).divide(y);
      case ABS -> x.abs();
      case MIN -> x.compareTo(y) <= 0 ? x : y;
      case MAX -> x.compareTo(y) >= 0 ? x : y;
      case QUOTIENT -> Rational.of(x.numerator().divide(y.numerator()));
      case REMAINDER -> Rational.of(x.numerator().remainder(y.numerator()));
      case DIV -> Endpoint.of(x).floorDivide(Endpoint.of(y)).toRational();
      case MOD -> x.subtract(Endpoint.of(x).floorDivide(Endpoint.of(y)).toRational().multiply(y));
      case INT_POWER, REAL_POWER -> power(x, y);
      case LOG -> logarithm(x, y);
      case TO_REAL, VALUE_OF -> x;
      case FLOOR -> x.floor();
      case CEILING -> x.ceiling();
      case TRUNC -> x.signum() < 0 ? x.ceiling() : x.floor();
      case ROUND -> x.signum() < 0 ? x.subtract(HALF).ceiling() : x.add(HALF).floor();
      default -> requireNonNull(operation.function()).exact(x);
    };
  }

  private static Rational holdable(Rational x, Rational y) {
    if (!x.isLong() || !y.isLong()) {
      Powers.requireHoldable((double) Powers.bits(x) + Powers.bits(y));
    }
    return x;
  }

  private static @Nullable Rational power(Rational base, Rational exponent) {
    if (exponent.isInteger()) {
      return Powers.power(base, exponent.numerator());
    }
    return new Power(exponent.abs())
        .exact(exponent.signum() < 0 ? Rational.ONE.divide(base) : base);
  }

  private static @Nullable Rational logarithm(Rational base, Rational x) {
    Interval near =
        requireNonNull(
            enclose(Operation.LOG, Interval.enclosing(base), Interval.enclosing(x), null));
    Rational candidate = near.isTight() ? near.simplest() : null;
    return candidate != null
            && Powers.bits(candidate) <= MAX_LOGARITHM_BITS
            && x.equals(power(base, candidate))
        ? candidate
        : null;
  }

  /**
   * Encloses a real result on operands for which it is defined.
   *
   * @param exactY the second operand, if it is a fraction
   */
  static @Nullable Interval enclose(
      Operation operation, Interval x, Interval y, @Nullable Rational exactY) {
    return switch (operation) {
      case TIMES -> x.times(y);
      case DIVIDE -> x.divide(y);
      case ABS -> x.abs();
      case MIN -> x.negate().max(y.negate()).negate();
      case MAX -> x.max(y);
      case LOG -> Elementary.LN.image(y).divide(Elementary.LN.image(x));
      case REAL_POWER -> enclosePower(x, y, exactY);
      default -> operation.function() == null ? null : operation.function().image(x);
    };
  }

  private static Interval enclosePower(Interval x, Interval y, @Nullable Rational exponent) {
    if (exponent == null) {
      return x.high() <= 0 ? Interval.ALL : Elementary.EXP.image(y.times(Elementary.LN.image(x)));
    }
    Interval size = exponent.signum() == 0 ? Interval.ONE : new Power(exponent.abs()).image(x);
    return exponent.signum() < 0 ? Interval.ONE.divide(size) : size;
  }

  /** The integer that rounding gives throughout an interval, or null if that varies. */
  static @Nullable Rational roundThroughout(Operation rounding, Interval x) {
    if (!x.isFinite()) {
      return null;
    }
    Rational low = Rounding.exactly(x.low());
    Rational high = Rounding.exactly(x.high());
    Rational result = exact(rounding, low, low);
    return Objects.equals(result, exact(rounding, high, high)) ? result : null;
  }
}
