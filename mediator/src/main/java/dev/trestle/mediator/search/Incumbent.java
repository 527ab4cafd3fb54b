package dev.trestle.mediator.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;

/** The best value so far of an integer objective, as a cut that demands a better one. */
final class Incumbent {
  private final IntVariable objective;
  private final boolean maximize;
  private Span better = Span.ALL;
  private long limit;

  Incumbent(IntVariable objective, boolean maximize) {
    this.objective = objective;
    this.maximize = maximize;
    limit = maximize ? Long.MIN_VALUE : Long.MAX_VALUE;
  }

  /** Takes the objective's present value as the best. */
  void improve() {
    Endpoint wanted = objective.span().low().plus(maximize ? 1 : -1);
    better = maximize ? Span.atLeast(wanted) : Span.atMost(wanted);
    limit = wanted.saturated();
  }

  boolean cut() {
    if (!objective.isSmall()) {
      return objective.restrict(better);
    }
    return maximize ? objective.atLeast(limit) : objective.atMost(limit);
  }
}
