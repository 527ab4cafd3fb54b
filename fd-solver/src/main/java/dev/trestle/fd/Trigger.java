package dev.trestle.fd;

import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A delayed goal: runs an action once, as soon as a condition on some variables holds. */
public final class Trigger extends Propagator {
  private final List<IntVariable> variables;
  private final int events;
  private final BooleanSupplier isReady;
  private final BooleanSupplier action;

  private Trigger(
      List<IntVariable> variables, int events, BooleanSupplier isReady, BooleanSupplier action) {
    super(Priority.LINEAR);
    this.variables = variables;
    this.events = events;
    this.isReady = isReady;
    this.action = action;
  }

  /** The action returns false on a conflict. */
  public static Trigger whenFixed(List<IntVariable> variables, BooleanSupplier action) {
    return new Trigger(
        variables, Event.FIXED, () -> variables.stream().allMatch(IntVariable::isFixed), action);
  }

  /** Waits until the bounds of the variables pass a test. */
  public static Trigger when(
      List<IntVariable> variables, BooleanSupplier isReady, BooleanSupplier action) {
    return new Trigger(variables, Event.BOUNDS | Event.FIXED, isReady, action);
  }

  @Override
  protected void subscribe() {
    for (IntVariable variable : variables) {
      variable.watch(events, this);
    }
  }

  @Override
  protected Outcome propagate() {
    return isReady.getAsBoolean() ? Outcome.entailedIf(action.getAsBoolean()) : Outcome.FIXPOINT;
  }
}
