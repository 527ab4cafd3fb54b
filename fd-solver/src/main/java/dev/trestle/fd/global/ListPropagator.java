package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.List;

/** A propagator that wakes on the same events of each of its small variables. */
abstract class ListPropagator extends Propagator {
  final IntVariable[] variables;
  private final List<IntVariable> others;
  private final int events;

  ListPropagator(
      Priority priority, int events, List<IntVariable> variables, List<IntVariable> others) {
    super(priority);
    this.variables = variables.toArray(new IntVariable[0]);
    this.others = others;
    this.events = events;
  }

  @Override
  protected final void subscribe() {
    for (IntVariable variable : variables) {
      watch(variable);
    }
    others.forEach(variable -> variable.watch(events, this));
  }

  void watch(IntVariable variable) {
    variable.watch(events, this);
  }
}
