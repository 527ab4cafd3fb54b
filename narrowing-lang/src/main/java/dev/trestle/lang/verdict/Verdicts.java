package dev.trestle.lang.verdict;

import dev.trestle.kernel.Verdict;
import dev.trestle.lang.machine.Machine;
import dev.trestle.mediator.Mediator;
import dev.trestle.search.exact.Prover;

/** The one verdict on all the stores of a goal, for answers and for every search that commits. */
public final class Verdicts {
  private Verdicts() {}

  /** Whether the stores have a common solution. Leaves them as they were. */
  public static Verdict of(Machine machine) {
    Mediator mediator = machine.mediator();
    FiniteEncoding encoding = new FiniteEncoding(machine);
    return encoding.isEmpty()
        ? Prover.verdict(mediator)
        : mediator.engine().tentatively(() -> ofEncoded(mediator, encoding));
  }

  private static Verdict ofEncoded(Mediator mediator, FiniteEncoding encoding) {
    Verdict relaxed = encoding.postNecessary() ? Prover.verdict(mediator) : Verdict.REFUTED;
    if (relaxed != Verdict.PROVED || encoding.isExact()) {
      return relaxed;
    }
    return encoding.postSufficient() && Prover.verdict(mediator) == Verdict.PROVED
        ? Verdict.PROVED
        : Verdict.UNDECIDED;
  }
}
