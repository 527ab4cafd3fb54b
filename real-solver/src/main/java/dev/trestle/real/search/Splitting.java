package dev.trestle.real.search;

import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nonlinear.Maximum;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where to cut the box of a non-linear problem. */
final class Splitting {
  private Splitting() {}

  /** The operand that is widest for its size, or null if all of them are tight. */
  static @Nullable RealVariable widestOperand(List<Nonlinear> pending) {
    RealVariable widest = null;
    double greatest = -1;
    for (Nonlinear constraint : pending) {
      if (constraint instanceof Maximum maximum && !maximum.lead().interval().isTight()) {
        return maximum.lead();
      }
      for (RealVariable operand : constraint.operands()) {
        double width = relativeWidth(operand.interval());
        if (!operand.isFixed() && !operand.interval().isTight() && width > greatest) {
          widest = operand;
          greatest = width;
        }
      }
    }
    return widest;
  }

  /** Among unbounded intervals, those near zero come first, so that none is chased for ever. */
  static double relativeWidth(Interval range) {
    return range.isFinite()
        ? range.width() / (1 + range.magnitude())
        : 2 + 1 / (1 + range.abs().low());
  }

  /** A simple fraction well inside the interval: zero if it has both signs. */
  static Rational cutPoint(Interval range) {
    if (range.low() < 0
        && range.high() > 0
        && Math.min(-range.low(), range.high()) > 1e-6 * Math.min(1, range.magnitude())) {
      return Rational.ZERO;
    }
    double middle = range.middle();
    double leeway = range.isFinite() ? range.high() / 8 - range.low() / 8 : 0;
    if (!range.isFinite() || range.magnitude() > 1e6 * (1 + range.abs().low())) {
      // Halving a vast range would take hundreds of steps to reach ordinary numbers.
      double far =
          Math.min(
              Double.MAX_VALUE,
              Math.max(2 * range.abs().low() + 1, Math.pow(range.abs().low(), 1.25)));
      return Rounding.exactly(
          Math.rint(
              Math.copySign(
                  Math.min(far, range.isFinite() ? Math.abs(middle) : far),
                  range.high() > -range.low() ? 1 : -1)));
    }
    return new Interval(middle - leeway, middle + leeway).simplest();
  }
}
