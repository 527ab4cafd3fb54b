package dev.trestle.real.nonlinear;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code result = max(x, y)}. Minimum and magnitude are this with signs changed. */
public final class Maximum extends Nonlinear {
  private final RealVariable x;
  private final RealVariable y;
  private final RealVariable lead;

  private Maximum(RealVariable x, RealVariable y, RealVariable lead, RealVariable result) {
    super(result, List.of(x, y));
    this.x = x;
    this.y = y;
    this.lead = lead;
  }

  /** The variable {@code lead} must equal {@code x - y}. */
  public static boolean post(
      RealVariable x, RealVariable y, RealVariable lead, RealVariable result) {
    RealStore store = result.store();
    Maximum maximum = new Maximum(x, y, lead, result);
    store.post(maximum);
    lead.watchInterval(maximum);
    return store.assume(LinearForm.difference(result, x), Relation.GE)
        && store.assume(LinearForm.difference(result, y), Relation.GE);
  }

  /** The variable whose sign tells which of the two linear pieces applies. */
  public RealVariable lead() {
    return lead;
  }

  /** How far the result lies above both operands at a point. */
  public Rational violation(Function<RealVariable, Rational> point) {
    return point.apply(result).subtract(point.apply(point.apply(lead).signum() >= 0 ? x : y));
  }

  @Override
  public Interval image(List<Interval> box) {
    return box.get(0).max(box.get(1));
  }

  @Override
  public List<Interval> gradient(List<Interval> box) {
    Interval difference = box.get(0).minus(box.get(1));
    Interval byX =
        new Interval(
            difference.low() >= 0 ? 1 : 0, difference.low() >= 0 || difference.high() > 0 ? 1 : 0);
    return List.of(byX, Interval.ONE.minus(byX));
  }

  @Override
  protected @Nullable Outcome simplify() {
    if (lead.interval().low() >= 0 || y.interval().high() < result.interval().low()) {
      return becomePiece(x, Relation.GE);
    }
    return lead.interval().high() <= 0 || x.interval().high() < result.interval().low()
        ? becomePiece(y, Relation.LE)
        : null;
  }

  /** The simplex has the side already: the equation and the other assumed inequality imply it. */
  private Outcome becomePiece(RealVariable greater, Relation side) {
    store.relyOn(LinearForm.of(lead), side);
    return become(result, LinearForm.of(greater));
  }

  /** The two inequalities that were assumed at the start do this. */
  @Override
  protected boolean contractOperands() {
    return true;
  }

  /** {@code result - y} is the positive part of the lead, which lies below its chord. */
  @Override
  public boolean relax(BiPredicate<LinearForm<RealVariable>, Relation> reader) {
    Interval range = lead.interval();
    if (!range.isFinite() || range.low() >= 0 || range.high() <= 0) {
      return true;
    }
    Rational low = Rounding.exactly(range.low());
    Rational high = Rounding.exactly(range.high());
    LinearForm<RealVariable> chord =
        LinearForm.of(lead).plus(low.negate()).times(high.divide(high.subtract(low)));
    return reader.test(LinearForm.difference(result, y).minus(chord), Relation.LE);
  }
}
