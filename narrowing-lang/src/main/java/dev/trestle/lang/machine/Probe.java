package dev.trestle.lang.machine;

import dev.trestle.kernel.Refusal;
import dev.trestle.mediator.Mediator;

/**
 * A trial run of an evaluation that may not be needed, on a machine of its own and undone
 * afterwards. If it has just one value, and reaches it without binding or posting, then making it
 * early changes no answer. Unlike a {@link Speculator}, it may try rules that fail.
 */
final class Probe {
  /** Ends the run at its first effect, or when its budget is spent. */
  static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    Abandoned() {
      super(null, null, false, false);
    }
  }

  /** What is left of the budget, in calls. */
  private double budget;

  private Probe(int budget) {
    this.budget = budget;
  }

  static boolean isDeterminate(Machine machine, int calls, Action evaluation) {
    Mediator mediator = machine.mediator();
    mediator.engine().limits().check();
    Object origin = mediator.origin();
    Machine trial = new Machine(mediator, machine.context());
    trial.fuel = Math.min(trial.fuel, calls);
    trial.probe = new Probe(calls - trial.fuel);
    try {
      return mediator
          .engine()
          .tentatively(() -> trial.first(evaluation) != null && trial.next() == null);
    } catch (Abandoned | Refusal stopped) {
      // If the value is ever needed, an error happens again then.
      return false;
    } finally {
      mediator.setOrigin(origin);
    }
  }

  void spend(double calls) {
    budget -= calls;
    if (budget < 0) {
      throw new Abandoned();
    }
  }
}
