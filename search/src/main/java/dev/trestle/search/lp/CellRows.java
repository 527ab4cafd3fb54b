package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Views.viewOf;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Rounding;
import dev.trestle.search.presolve.Grid;
import dev.trestle.search.presolve.MixedModel;

/**
 * Rounds each real row outward to an integer inequality over grid variables (cells), so that the
 * CDCL search can propagate it and explain it like any other sum.
 */
final class CellRows {
  /** A row is scaled so that its terms add up to no more than this. */
  private static final int SUM_BITS = 56;

  /** A term of an inequality, as a variable of a form. */
  private record Slot(int index) implements Indexed {}

  private final MixedModel model;
  private final Presolved presolved;
  private final Learner learner;
  private final EventLog log;

  CellRows(MixedModel model, Presolved presolved) {
    this.model = model;
    this.presolved = presolved;
    learner = presolved.learner();
    log = learner.log();
  }

  /**
   * Adds {@code guard -> form <= 0}, or {@code < 0} if it is strict. A row with a real that has no
   * cell is left out.
   */
  void add(int guard, LinearForm<Unknown> given, boolean strict) {
    LinearForm.Builder<Slot> builder = new LinearForm.Builder<Slot>().add(given.constant());
    for (LinearForm.Addend<Unknown> addend : given.addends()) {
      Grid.Cell cell = model.grid().cell(addend.variable());
      if (cell != null) {
        builder.add(new Slot(viewOf(cell.variable())), addend.coefficient().divide(cell.scale()));
      } else if (addend.variable().sort() == Sort.REAL) {
        return;
      } else {
        IntVariable x = model.integers().integer(addend.variable());
        builder.add(addend.coefficient().multiply(Rational.of(presolved.offsetOf(x))));
        builder.add(new Slot(presolved.termOf(x)), addend.coefficient());
      }
    }
    LinearForm<Slot> form = builder.build().primitive();
    if (magnitude(form) < Math.scalb(1.0, SUM_BITS)) {
      addWhole(guard, form, strict);
    } else {
      addWhole(guard, rounded(form), false);
    }
  }

  private double magnitude(LinearForm<Slot> form) {
    return Math.abs(form.constant().doubleValue())
        + form.addends().stream()
            .mapToDouble(
                addend ->
                    Math.abs(addend.coefficient().doubleValue())
                        * (double) magnitude(addend.variable().index))
            .sum();
  }

  private long magnitude(int term) {
    return 2 + Math.max(-Inequality.least(log, term), Inequality.greatest(log, term));
  }

  /**
   * A weaker row with shorter coefficients. The constant is relaxed by the most that their rounding
   * could add.
   */
  private LinearForm<Slot> rounded(LinearForm<Slot> form) {
    LinearForm<Slot> scaled =
        form.times(
            Rounding.exactly(Math.scalb(1.0, SUM_BITS - 2 - Math.getExponent(magnitude(form)))));
    LinearForm.Builder<Slot> builder = new LinearForm.Builder<Slot>().add(scaled.constant());
    for (LinearForm.Addend<Slot> addend : scaled.addends()) {
      builder.add(addend.variable(), addend.coefficient().floor());
      builder.add(
          addend
              .coefficient()
              .floor()
              .subtract(addend.coefficient())
              .multiply(Rational.of(magnitude(addend.variable().index))));
    }
    return builder.build();
  }

  /**
   * Adds a row with whole coefficients: as a clause, a difference constraint or a general sum. An
   * even cell is a point of the grid, and an odd one the open interval between two points. The
   * general row is doubled, so that an odd limit can stand in the same way for a fractional or a
   * strict one.
   */
  private void addWhole(int guard, LinearForm<Slot> form, boolean strict) {
    Rational limit = form.constant().negate();
    if (form.size() == 1 && isCell(form.variable(0).index)) {
      Rational bound = limit.divide(form.coefficient(0).abs());
      long cell = Grid.cellOf(bound);
      int view = opposite(signed(form, 0));
      learner.addClause(
          negate(guard), log.literals().ofView(view, strict && cell % 2 == 0 ? 1 - cell : -cell));
    } else if (form.size() == 2
        && isCell(form.variable(0).index)
        && isCell(form.variable(1).index)
        && form.coefficient(0).abs().equals(Rational.ONE)
        && form.coefficient(1).abs().equals(Rational.ONE)) {
      // A shift by whole steps moves every cell alike, so the gap is rounded down to one.
      learner.addDifference(
          guard,
          signed(form, 0),
          pointAtOrBelow(form.constant().floor().longValueExact()),
          opposite(signed(form, 1)));
    } else {
      addGeneral(
          guard,
          form,
          limit.floor().add(limit.ceiling()).longValueExact()
              - (strict && limit.isInteger() ? 1 : 0));
    }
  }

  private void addGeneral(int guard, LinearForm<Slot> form, long doubledLimit) {
    int[] terms = new int[form.size()];
    long[] weights = new long[terms.length];
    long limit = doubledLimit;
    for (int k = 0; k < terms.length; k++) {
      terms[k] = signed(form, k);
      weights[k] = 2 * form.coefficient(k).abs().longValueExact();
      limit += Inequality.isLiteral(terms[k]) && form.coefficient(k).signum() < 0 ? weights[k] : 0;
    }
    if (terms.length > 0) {
      learner.addInequality(new Inequality(guard, terms, weights, limit));
    } else if (limit < 0) {
      learner.addClause(negate(guard));
    }
  }

  private boolean isCell(int term) {
    return !Inequality.isLiteral(term) && log.isCell(term);
  }

  private static int signed(LinearForm<Slot> form, int k) {
    int term = form.variable(k).index;
    return form.coefficient(k).signum() < 0 ? opposite(term) : term;
  }

  /** The even cells are the points of the grid. */
  private static long pointAtOrBelow(long cell) {
    return cell - Math.floorMod(cell, 2);
  }
}
