package dev.trestle.real.nonlinear;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Relation;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A number that lies in an interval. Nothing may choose where, so it stays pending for ever. */
public final class Constant extends Nonlinear {
  private final Interval range;

  public Constant(Interval range, RealVariable result) {
    super(result, List.of());
    this.range = range;
  }

  @Override
  public Interval image(List<Interval> box) {
    return range;
  }

  @Override
  public List<Interval> gradient(List<Interval> box) {
    return List.of();
  }

  @Override
  public boolean relax(BiPredicate<LinearForm<RealVariable>, Relation> reader) {
    return true;
  }

  @Override
  protected @Nullable Outcome simplify() {
    return null;
  }

  @Override
  protected boolean contractOperands() {
    return true;
  }

  @Override
  protected boolean shareConstants() {
    return store.assume(result, range);
  }
}
