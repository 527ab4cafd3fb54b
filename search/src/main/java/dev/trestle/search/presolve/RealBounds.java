package dev.trestle.search.presolve;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The bounds of the reals: those that were given, exactly, and those that follow from the rows, in
 * intervals that are rounded outward. What follows for the integers is posted.
 */
public final class RealBounds {
  private static final int MAX_PASSES = 8;

  /** A bound that gains less than this part of its range is not worth another pass. */
  private static final double PROGRESS = 0.01;

  private final Separation separation;

  // By the index of the unknown. Those past the end have no bounds.
  private final List<Range> given = new ArrayList<>();
  private final List<Interval> implied = new ArrayList<>();
  private final List<Interval> enclosures = new ArrayList<>();

  private boolean progressed;

  RealBounds(Separation separation) {
    this.separation = separation;
  }

  public Range given(Unknown real) {
    return real.index() < given.size() ? given.get(real.index()) : Range.ALL;
  }

  void restrict(Unknown real, Range range) {
    makeRoom(real);
    given.set(real.index(), given(real).intersect(range));
    enclosures.set(real.index(), given(real).enclosure());
    separation.consistent &= !given(real).isEmpty();
  }

  private void makeRoom(Unknown unknown) {
    while (given.size() <= unknown.index()) {
      given.add(Range.ALL);
      implied.add(Interval.ALL);
      enclosures.add(Interval.ALL);
    }
  }

  /** Encloses an unknown of either sort, by its own bounds alone. */
  private Interval own(Unknown unknown) {
    if (RealRow.isReal(unknown)) {
      return unknown.index() < enclosures.size() ? enclosures.get(unknown.index()) : Interval.ALL;
    }
    IntVariable x = separation.integers.integer(unknown);
    return x.isSmall() && Math.max(-x.min(), x.max()) < WideIntegers.MAX_NARROW
        ? new Interval((double) x.min(), (double) x.max())
        : range(x).enclosure();
  }

  static Range range(IntVariable x) {
    Span span = x.span();
    return new Range(
        span.low().isFinite() ? span.low().toRational() : null,
        span.high().isFinite() ? span.high().toRational() : null);
  }

  /** Encloses an unknown in every solution. */
  public Interval implied(Unknown unknown) {
    return unknown.index() < implied.size()
        ? own(unknown).intersect(implied.get(unknown.index()))
        : own(unknown);
  }

  /** Encloses a form wherever each of its unknowns is within its own bounds. */
  Interval own(LinearForm<Unknown> form) {
    return enclose(form, this::own);
  }

  Interval implied(LinearForm<Unknown> form) {
    return enclose(form, this::implied);
  }

  private static Interval enclose(LinearForm<Unknown> form, Function<Unknown, Interval> ranges) {
    Interval sum = Interval.enclosing(form.constant());
    for (LinearForm.Addend<Unknown> addend : form.addends()) {
      sum =
          sum.plus(ranges.apply(addend.variable()).times(Interval.enclosing(addend.coefficient())));
    }
    return sum;
  }

  /**
   * Propagates the rows that always hold. The function gives a form without the reals that were
   * removed.
   */
  void propagate(UnaryOperator<LinearForm<Unknown>> current) {
    progressed = true;
    for (int pass = 0; pass < MAX_PASSES && progressed && separation.consistent; pass++) {
      separation.integers.engine().limits().check();
      progressed = false;
      for (int i = 0; i < separation.rows.size(); i++) {
        RealRow row = separation.rows.get(pass % 2 == 0 ? i : separation.rows.size() - 1 - i);
        if (row.guard() == null) {
          narrow(row.form(), row.relation() == Relation.EQ ? Interval.ZERO : Interval.atMost(0));
        }
      }
      for (Separation.Maximum maximum : separation.maxima) {
        narrow(
            current.apply(LinearForm.of(maximum.result())),
            implied(current.apply(maximum.left())).max(implied(current.apply(maximum.right()))));
      }
      for (Separation.Application product : separation.applications) {
        if (product.apply().operation() == Operation.TIMES) {
          narrow(
              current.apply(LinearForm.of(product.result())),
              implied(current.apply(product.left()))
                  .times(implied(current.apply(product.right()))));
        }
      }
      if (separation.terms != null) {
        separation.terms.narrow(this);
      }
    }
  }

  void narrow(LinearForm<Unknown> form, Interval allowed) {
    // Infinite terms cannot be subtracted from a total, so sums before and after are kept apart.
    Interval[] terms = new Interval[form.size()];
    Interval[] after = new Interval[form.size() + 1];
    after[form.size()] = Interval.enclosing(form.constant());
    for (int k = form.size() - 1; k >= 0; k--) {
      terms[k] = implied(form.variable(k)).times(Interval.enclosing(form.coefficient(k)));
      after[k] = after[k + 1].plus(terms[k]);
    }
    Interval before = Interval.ZERO;
    for (int k = 0; k < form.size() && separation.consistent; k++) {
      Interval room = allowed.minus(before.plus(after[k + 1]));
      if (!room.contains(terms[k])) {
        narrow(form.variable(k), room.divide(Interval.enclosing(form.coefficient(k))));
      }
      before = before.plus(terms[k]);
    }
  }

  void narrow(Unknown unknown, Interval allowed) {
    Interval old = implied(unknown);
    Interval now = old.intersect(allowed);
    if (now.isEmpty()) {
      separation.consistent = false;
    } else if (Double.isFinite(now.low()) != Double.isFinite(old.low())
        || Double.isFinite(now.high()) != Double.isFinite(old.high())
        || now.width() < (1 - PROGRESS) * old.width()) {
      progressed = true;
      makeRoom(unknown);
      implied.set(unknown.index(), now);
      if (!RealRow.isReal(unknown)) {
        separation.post(Formulas.member(unknown, IntegerSet.of(Bridges.integersIn(now))));
      }
    }
  }
}
