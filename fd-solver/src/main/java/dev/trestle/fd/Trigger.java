package dev.trestle.fd;

import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** Runs an action once, as soon as a condition on some variables holds. */
public final class Trigger extends Propagator {
  private final List<IntVariable> variables;
  private final int events;
  private final Predicate<IntVariable> isReady;
  private final BooleanSupplier action;

  private Trigger(
      List<IntVariable> variables,
      int events,
      Predicate<IntVariable> isReady,
      BooleanSupplier action) {
    super(Priority.LINEAR);
    this.variables = variables;
    this.events = events;
    this.isReady = isReady;
    this.action = action;
  }

  /** The action returns false on a conflict. */
  public static Trigger whenFixed(List<IntVariable> variables, BooleanSupplier action) {
    return new Trigger(variables, Event.FIXED, IntVariable::isFixed, action);
  }

  /** Waits until the bounds of each variable pass a test. */
  public static Trigger whenAll(
      List<IntVariable> variables, Predicate<IntVariable> isReady, BooleanSupplier action) {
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
    for (IntVariable variable : variables) {
      if (!isReady.test(variable)) {
        return Outcome.FIXPOINT;
      }
    }
    return Outcome.entailedIf(action.getAsBoolean());
  }
}
