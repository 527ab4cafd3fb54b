package dev.trestle.real.nonlinear;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.RealFunction;
import dev.trestle.real.interval.Rounding;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** {@code result = function(x)}. With {@code x} fixed, it defines an irrational constant. */
public final class FunctionGraph extends Nonlinear {
  /** The product of two values up to this does not overflow. */
  private static final double MAX_VALUE = 1e150;

  private final RealFunction function;
  private final RealVariable x;

  private FunctionGraph(RealFunction function, RealVariable x, RealVariable result) {
    super(result, List.of(x));
    this.function = function;
    this.x = x;
  }

  /** Posts the equation, and that the argument lies in the function's domain. */
  public static boolean post(RealFunction function, RealVariable x, RealVariable result) {
    for (RealFunction.Restriction limit : function.domain()) {
      if (!x.store().post(LinearForm.of(x).plus(limit.value().negate()), limit.relation())) {
        return false;
      }
    }
    x.store().post(new FunctionGraph(function, x, result));
    return true;
  }

  @Override
  public Interval image(List<Interval> box) {
    return function.image(box.get(0));
  }

  @Override
  public List<Interval> gradient(List<Interval> box) {
    return List.of(function.slope(box.get(0)));
  }

  @Override
  protected @Nullable Outcome simplify() {
    Rational argument = x.fixedValue();
    if (argument == null) {
      Rational root = rationalRoot();
      return root == null ? null : become(x, LinearForm.constant(root));
    }
    if (!affords(argument)) {
      return null;
    }
    Rational value = function.exact(argument);
    if (value != null) {
      return become(result, LinearForm.constant(value));
    }
    // The value is irrational, so no fraction equals it, however close.
    return result.isFixed() ? Outcome.FAILED : null;
  }

  private boolean affords(Rational argument) {
    return !(function instanceof Power power)
        || store.affords(argument, power.exponent().doubleValue());
  }

  /** The one solution in a tight interval on which the function is monotone, if it is rational. */
  private @Nullable Rational rationalRoot() {
    Interval range = x.interval();
    if (!result.isFixed() || !range.isTight() || function.slope(range).contains(0)) {
      return null;
    }
    Rational candidate = range.simplest();
    return function.isDefinedAt(candidate)
            && affords(candidate)
            && Objects.equals(result.fixedValue(), function.exact(candidate))
        ? candidate
        : null;
  }

  @Override
  protected boolean contractOperands() {
    return narrow(x, function.preimage(result.interval(), x.interval()));
  }

  @Override
  protected boolean shareConstants() {
    return store.assume(result, image(box()));
  }

  /** From each end, the graph stays between the lines with the least and the greatest slope. */
  @Override
  public boolean relax(BiPredicate<LinearForm<RealVariable>, Relation> reader) {
    Interval range =
        new Interval(
            x.interval().low() > 0 ? moderate(x.interval().low()) : x.interval().low(),
            x.interval().high() < 0 ? moderate(x.interval().high()) : x.interval().high());
    Interval slope = function.slope(range);
    return line(range.low(), slope.low(), Relation.GE, reader)
        && line(range.low(), slope.high(), Relation.LE, reader)
        && line(range.high(), slope.high(), Relation.GE, reader)
        && line(range.high(), slope.low(), Relation.LE, reader);
  }

  /** A line through a point where the function overflows is of no use, so start nearer to zero. */
  private double moderate(double end) {
    double nearer = end;
    while (Math.abs(nearer) > 2 && function.image(Interval.point(nearer)).magnitude() > MAX_VALUE) {
      nearer = Math.copySign(Math.sqrt(Math.abs(nearer)), end);
    }
    return nearer;
  }

  private boolean line(
      double end,
      double slope,
      Relation side,
      BiPredicate<LinearForm<RealVariable>, Relation> reader) {
    if (!Double.isFinite(end) || !Double.isFinite(slope)) {
      return true;
    }
    Interval value = function.image(Interval.point(end));
    Interval intercept = value.minus(Interval.point(slope).times(Interval.point(end)));
    if (!value.isFinite()
        || !intercept.isFinite()
        || (function == Elementary.TAN && !image(box()).isFinite())) {
      return true;
    }
    Rational offset = Rounding.exactly(side == Relation.GE ? intercept.low() : intercept.high());
    return reader.test(
        LinearForm.of(result).minus(LinearForm.of(x).times(Rounding.exactly(slope)).plus(offset)),
        side);
  }
}
