package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.List;

/**
 * An equation between a few variables with the coefficients 1 and -1, bounds consistent. Looking at
 * all of them every time costs less than keeping track of those that are fixed.
 */
final class ShortSum extends Propagator implements Restatable {
  static final int MAX_SIZE = 10;

  private final IntVariable[] plus;
  private final IntVariable[] minus;
  private final long constant;

  /** The sum of the first list, less that of the second, plus the constant, is zero. */
  ShortSum(List<IntVariable> plus, List<IntVariable> minus, long constant) {
    super(Priority.CHEAP);
    this.plus = plus.toArray(new IntVariable[0]);
    this.minus = minus.toArray(new IntVariable[0]);
    this.constant = constant;
  }

  @Override
  protected void subscribe() {
    for (IntVariable variable : plus) {
      variable.watch(Event.BOUNDS, this);
    }
    for (IntVariable variable : minus) {
      variable.watch(Event.BOUNDS, this);
    }
  }

  @Override
  protected Outcome propagate() {
    long rise = -constant;
    long fall = constant;
    long widest = 0;
    for (IntVariable variable : plus) {
      rise -= variable.min();
      fall += variable.max();
      widest = Math.max(widest, variable.max() - variable.min());
    }
    for (IntVariable variable : minus) {
      rise += variable.max();
      fall -= variable.min();
      widest = Math.max(widest, variable.max() - variable.min());
    }
    if (widest <= Math.min(rise, fall)) {
      return Outcome.FIXPOINT;
    }
    return Outcome.repeatIf(
        rise >= 0
            && fall >= 0
            && tightenBounds(plus, rise, fall)
            && tightenBounds(minus, fall, rise));
  }

  private static boolean tightenBounds(IntVariable[] variables, long up, long down) {
    long room = Math.min(up, down);
    for (IntVariable variable : variables) {
      if (variable.max() - variable.min() > room
          && !variable.between(variable.max() - down, variable.min() + up)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean restate(FlatModel model) {
    Terms sum = model.terms().plus(constant);
    for (IntVariable variable : plus) {
      sum.plus(1, variable);
    }
    for (IntVariable variable : minus) {
      sum.plus(-1, variable);
    }
    model.zero(Literals.TRUE, sum);
    return true;
  }
}
