package dev.trestle.mediator.expr;

import dev.trestle.herbrand.Term;
import dev.trestle.real.interval.Interval;
import java.util.List;

/** A real constant of which only an enclosure is known, such as a non-linear optimum. */
public final class Enclosed extends Expr {
  Enclosed(Interval range) {
    super(Sort.REAL, List.of(), true, range);
  }

  @Override
  public Term rebuild(List<Term> newOperands) {
    return this;
  }
}
