package dev.trestle.fd.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Indexed;

/** The branches on a bounded variable whose values do not fit in a {@code long}. */
final class WideSplit implements Choice {
  private final IntVariable variable;
  private final LabelingStrategy strategy;
  private IntegerSet untried;
  private boolean started;

  WideSplit(IntVariable variable, LabelingStrategy strategy) {
    this.variable = variable;
    this.strategy = strategy;
    this.untried = variable.domain();
  }

  @Override
  public boolean enterNext() {
    IntegerSet branch =
        started && strategy.split() != LabelingStrategy.Split.ENUMERATE
            ? untried
            : IntegerSet.of(leadingPart(untried.hull()));
    started = true;
    untried = untried.intersect(branch.complement());
    return variable.restrict(branch);
  }

  private Span leadingPart(Span span) {
    if (strategy.split() != LabelingStrategy.Split.BISECT) {
      return Span.point(strategy.descending() ? span.high() : span.low());
    }
    Endpoint middle = span.low().plus(span.high()).floorDivide(Endpoint.of(2));
    return strategy.descending() ? Span.atLeast(middle.plus(1)) : Span.atMost(middle);
  }

  @Override
  public boolean hasNext() {
    return !untried.isEmpty();
  }

  @Override
  public Indexed subject() {
    return variable;
  }
}
