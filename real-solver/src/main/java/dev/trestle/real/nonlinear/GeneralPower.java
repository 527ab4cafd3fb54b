package dev.trestle.real.nonlinear;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * {@code result = x ** y}. A negative base needs a whole exponent, and a zero base one that is not
 * negative. It prunes little until the exponent is fixed or the base is positive.
 */
public final class GeneralPower extends Nonlinear {
  private final RealVariable x;
  private final RealVariable y;

  public GeneralPower(RealVariable x, RealVariable y, RealVariable result) {
    super(result, List.of(x, y));
    this.x = x;
    this.y = y;
  }

  /** Posts {@code result = x ** exponent}. */
  public static boolean post(RealVariable x, Rational exponent, RealVariable result) {
    RealStore store = x.store();
    if (exponent.signum() == 0) {
      return store.post(LinearForm.of(result).plus(Rational.ONE.negate()), Relation.EQ);
    }
    if (exponent.equals(Rational.ONE)) {
      return store.post(LinearForm.difference(result, x), Relation.EQ);
    }
    if (exponent.signum() > 0) {
      return FunctionGraph.post(new Power(exponent), x, result);
    }
    RealVariable reciprocal = store.newVariable();
    RealVariable one = store.newVariable();
    store.post(new Multiplication(result, reciprocal, one));
    return store.assume(one, Relation.EQ, Rational.ONE) && post(x, exponent.negate(), reciprocal);
  }

  @Override
  protected @Nullable Outcome simplify() {
    Rational exponent = y.fixedValue();
    if (exponent != null) {
      return Outcome.entailedIf(post(x, exponent, result));
    }

    if (x.isFixed() && x.interval().entails(Relation.EQ) && y.interval().low() > 0) {
      return store.post(LinearForm.of(y), Relation.GT)
          ? become(result, LinearForm.of(x))
          : Outcome.FAILED;
    }
    if (Rational.ONE.equals(x.fixedValue())) {
      return become(result, LinearForm.of(x));
    }
    return exactExponent();
  }

  /** For a fixed base and result, the one exponent in a tight interval, if it is rational. */
  private @Nullable Outcome exactExponent() {
    Rational base = x.fixedValue();
    if (base == null || base.signum() <= 0 || !result.isFixed() || !y.interval().isTight()) {
      return null;
    }
    Rational candidate = y.interval().simplest();
    Power size = new Power(candidate.abs());
    if (Powers.bits(candidate) > Short.SIZE
        || !store.affords(base, size.exponent().doubleValue())) {
      return null;
    }
    Rational power = size.exact(candidate.signum() < 0 ? Rational.ONE.divide(base) : base);
    return Objects.equals(power, result.fixedValue())
        ? become(y, LinearForm.constant(candidate))
        : null;
  }

  @Override
  public Interval image(List<Interval> box) {
    Interval base = box.get(0);
    Interval sizes =
        base.abs().high() == 0
            ? new Interval(0, 1)
            : Elementary.EXP.image(box.get(1).times(Elementary.LN.image(base.abs())));
    Interval magnitudes = base.contains(0) ? sizes.hull(new Interval(0, 1)) : sizes;
    return base.low() >= 0 ? magnitudes : magnitudes.hull(magnitudes.negate());
  }

  /** A negative base needs a whole exponent, which only a fixed one is known to be. */
  @Override
  public boolean isDefinedOn(List<Interval> box) {
    return box.get(0).low() > 0 || (box.get(0).low() == 0 && box.get(1).low() >= 0);
  }

  @Override
  public List<Interval> gradient(List<Interval> box) {
    Interval base = box.get(0);
    if (base.low() <= 0) {
      return List.of(Interval.ALL, Interval.ALL);
    }
    Interval value = image(box);
    return List.of(box.get(1).times(value).divide(base), value.times(Elementary.LN.image(base)));
  }

  @Override
  protected boolean contractOperands() {
    if (x.interval().low() <= 0) {
      return true;
    }
    Interval logarithm = Elementary.LN.image(result.interval());
    Interval logBase = Elementary.LN.image(x.interval());
    return !logarithm.isEmpty()
        && narrow(y, logarithm.factorsWithin(logBase, y.interval()))
        && narrow(x, Elementary.EXP.image(logarithm.factorsWithin(y.interval(), logBase)));
  }

  @Override
  public boolean relax(BiPredicate<LinearForm<RealVariable>, Relation> reader) {
    return true;
  }
}
