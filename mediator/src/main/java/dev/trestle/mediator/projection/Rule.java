package dev.trestle.mediator.projection;

import dev.trestle.kernel.Indexed;

/** A projection rule: it gives one kind of fact a mate in the other solver. */
interface Rule<V extends Indexed> {
  /** What came of offering a fact to a rule. */
  enum Result {
    /** The rule is not for this fact, or not yet. */
    SKIPPED,
    PROJECTED,
    FAILED;

    static Result projectedIf(boolean consistent) {
      return consistent ? PROJECTED : FAILED;
    }
  }

  /** Posts the fact's mate in the other solver, if the rule applies. */
  Result project(Fact<V> fact, Projector projector);
}
