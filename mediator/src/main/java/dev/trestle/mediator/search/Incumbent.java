package dev.trestle.mediator.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import org.jspecify.annotations.Nullable;

/** The best value so far of an integer objective, as a cut that demands a better one. */
final class Incumbent {
  private final IntVariable objective;
  private final boolean maximize;
  private @Nullable Span better;

  Incumbent(IntVariable objective, boolean maximize) {
    this.objective = objective;
    this.maximize = maximize;
  }

  /** Takes the objective's present value as the best. */
  void improve() {
    Endpoint value = objective.span().low();
    better = maximize ? Span.atLeast(value.plus(1)) : Span.atMost(value.plus(-1));
  }

  boolean cut() {
    return better == null || objective.restrict(better);
  }
}
