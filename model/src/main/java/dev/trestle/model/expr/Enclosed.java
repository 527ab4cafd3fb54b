package dev.trestle.model.expr;

import dev.trestle.herbrand.TermNode;
import dev.trestle.real.interval.Interval;
import java.util.List;

/** A real constant of which only an enclosure is known, such as a non-linear optimum. */
public final class Enclosed extends Expr {
  private final Interval estimate;

  Enclosed(Interval range, Interval estimate) {
    super(Sort.REAL, List.of(), true, range);
    this.estimate = estimate;
  }

  /** What to print. For an optimum that is not proved, the value at the best solution. */
  public Interval estimate() {
    return estimate;
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return this;
  }
}
