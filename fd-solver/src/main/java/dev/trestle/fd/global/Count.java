package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.TrailedLong;
import java.util.List;

/** A value occurs {@code count} times among the variables. Domain consistent. */
public final class Count extends ListPropagator implements Restatable {
  private final long value;
  private final IntVariable count;

  // A sparse set: the first "undecided" variables may or may not take the value. Of the others,
  // "certain" do.
  private final TrailedLong undecided;
  private final TrailedLong certain;

  public Count(long value, List<IntVariable> variables, IntVariable count) {
    super(Priority.LINEAR, Event.BOUNDS, variables, List.of(count));
    this.value = value;
    this.count = count;
    undecided = new TrailedLong(count.store().engine().trail(), variables.size());
    certain = new TrailedLong(count.store().engine().trail(), 0);
  }

  @Override
  void watch(IntVariable variable) {
    variable.store().watchValue(variable, value, this);
  }

  @Override
  protected Outcome propagate() {
    int open = undecided.getInt();
    long taken = certain.get();
    for (int i = open - 1; i >= 0; i--) {
      IntVariable variable = variables[i];
      if (variable.isFixed() || !variable.contains(value)) {
        taken += variable.contains(value) ? 1 : 0;
        variables[i] = variables[--open];
        variables[open] = variable;
      }
    }
    undecided.set(open);
    certain.set(taken);
    if (!count.between(taken, taken + open)) {
      return Outcome.FAILED;
    }
    boolean all = count.min() == taken + open;
    if (!all && count.max() > taken) {
      return Outcome.NO_FIXPOINT;
    }
    for (int i = 0; i < open; i++) {
      if (!(all ? variables[i].fix(value) : variables[i].remove(value))) {
        return Outcome.FAILED;
      }
    }
    return Outcome.ENTAILED;
  }

  @Override
  public boolean restate(FlatModel model) {
    restate(model, variables, value, count);
    return true;
  }

  static void restate(FlatModel model, IntVariable[] variables, long value, IntVariable count) {
    Terms sum = model.terms().plus(-1, count);
    for (IntVariable variable : variables) {
      sum.plusLiteral(1, model.equal(variable, value));
    }
    model.zero(Literals.TRUE, sum);
  }
}
