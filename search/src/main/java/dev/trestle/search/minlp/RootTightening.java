package dev.trestle.search.minlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LinearForm;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.spatial.Estimators;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.SmoothTerms;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Optimisation-based bound tightening (OBBT): minimises and maximises each factor of a non-convex
 * term over the LP of the root, with the objective held to the cutoff. An end that some LP point on
 * the way has reached cannot move, and is skipped (Gleixner et al., 2017).
 */
final class RootTightening {
  /** An end must move by this part of its range to be worth a bound. */
  private static final double LEAST_GAIN = 0.01;

  /** A larger bound would only harm the simplex. */
  private static final double MAX_BOUND = 1e12;

  private static final int MAX_PIVOTS = 300;

  private final TermColumns terms;
  private final Columns columns;
  private final List<Expression> factors;

  /** The end at which the next round starts, so that short rounds reach all ends in time. */
  private int nextEnd;

  RootTightening(OuterApproximation approximation) {
    terms = approximation.terms;
    columns = approximation.columns;
    factors = approximation.factors.stream().filter(factor -> terms.cell(factor) != null).toList();
  }

  /**
   * One round over the ends, or as many as the budget allows.
   *
   * @param cutoff without the constant of the objective
   */
  SmoothTerms.Tightening run(Lp lp, double cutoff, long budget) {
    assert columns.log.level() == 0;
    IntList literals = new IntList();
    double gain = 0;
    if (factors.isEmpty()) {
      return new SmoothTerms.Tightening(literals, 0);
    }
    FloatSimplex simplex = withCutoff(lp, cutoff);
    BitSet reached = new BitSet();
    markReached(lp.simplex(), reached);
    for (int k = 0;
        k < 2 * factors.size() && simplex.work() / FloatSimplex.STEPS_PER_UNIT < budget;
        k++) {
      Expression factor = factors.get(nextEnd / 2);
      int side = nextEnd % 2 == 0 ? -1 : 1;
      boolean isReached = reached.get(nextEnd);
      nextEnd = (nextEnd + 1) % (2 * factors.size());
      if (isReached) {
        continue;
      }
      double least = least(simplex, terms.column(factor), -side, reached);
      Interval range = terms.atRoot(factor);
      double part = (least - range.times(-side).low()) / range.width();
      if (part > LEAST_GAIN) {
        gain += Math.min(1, part) / factors.size();
        int view = terms.view(new Estimators.End(factor, side));
        literals.add(
            columns.log.literals().ofView(view, requireNonNull(terms.cell(factor)).below(least)));
      }
    }
    columns.log.charge(simplex.work() / FloatSimplex.STEPS_PER_UNIT);
    return new SmoothTerms.Tightening(literals, gain);
  }

  /** A safe lower bound on a column times a sign. */
  private double least(FloatSimplex simplex, int column, int sign, BitSet reached) {
    double[] costs = new double[column + 1];
    costs[column] = sign;
    simplex.setCosts(costs);
    simplex.setPerturbed(true);
    if (simplex.solve(Double.POSITIVE_INFINITY, MAX_PIVOTS) != Ending.OPTIMAL) {
      return Double.NEGATIVE_INFINITY;
    }
    markReached(simplex, reached);
    return simplex.safeBound();
  }

  private void markReached(FloatSimplex simplex, BitSet reached) {
    for (int k = 0; k < factors.size(); k++) {
      Interval range = terms.atRoot(factors.get(k));
      double value = simplex.value(terms.column(factors.get(k)));
      if (value <= range.low() + LEAST_GAIN * range.width()) {
        reached.set(2 * k);
      }
      if (value >= range.high() - LEAST_GAIN * range.width()) {
        reached.set(2 * k + 1);
      }
    }
    columns.log.charge(factors.size());
  }

  /** A copy of the LP with the bounds of the root, and with the objective as its last row. */
  private FloatSimplex withCutoff(Lp lp, double cutoff) {
    List<LpRow> rows = lp.rows();
    SparseMatrix matrix = Lp.matrix(rows);
    LinearForm<Variable> cost = columns.program.objective();
    boolean hasCutoff = Double.isFinite(cutoff) && !cost.isConstant();
    if (hasCutoff) {
      cost.addends()
          .forEach(term -> matrix.add(term.variable().index(), term.coefficient().doubleValue()));
      matrix.endLine();
    }
    int[] origins = new int[matrix.lines()];
    Arrays.setAll(origins, i -> i < rows.size() ? i : -1);
    FloatSimplex simplex = lp.simplex().withRows(matrix, origins);
    for (int i = 0; i < origins.length; i++) {
      Interval range =
          i == rows.size()
              ? Interval.atMost(cutoff)
              : rows.get(i).holds(columns.log) ? rows.get(i).enclosure() : Interval.ALL;
      simplex.setBounds(columns.size() + i, range.low(), range.high());
    }
    for (int j = 0; j < columns.size(); j++) {
      setBounds(simplex, j, columns.atRoot(j));
    }
    terms
        .terms
        .relaxed()
        .forEach(node -> setBounds(simplex, terms.column(node), terms.atRoot(node)));
    return simplex;
  }

  private static void setBounds(FloatSimplex simplex, int column, Interval range) {
    simplex.setBounds(
        column,
        range.low() < -MAX_BOUND ? Double.NEGATIVE_INFINITY : range.low(),
        range.high() > MAX_BOUND ? Double.POSITIVE_INFINITY : range.high());
    simplex.setSafeBounds(column, range.low(), range.high());
  }
}
