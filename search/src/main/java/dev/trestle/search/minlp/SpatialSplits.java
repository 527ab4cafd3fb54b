package dev.trestle.search.minlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.spatial.Estimators;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.SmoothTerms.SpatialSplit;
import dev.trestle.search.lp.Split;
import dev.trestle.search.presolve.Grid;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Spatial branching: picks the real to split where the LP's point lies off the graph of a term that
 * is not convex. The duals of the term's planes tell what each error is worth to the objective.
 */
final class SpatialSplits {
  /** Keeps the shares of the factors from being all zero. */
  private static final double LEAST_KEPT_PART = 1e-12;

  /** Keeps relative tolerances from vanishing where the objective is zero. */
  private static final double LEAST_SIZE = 1e-3;

  /** An objective this near the cutoff, relatively, may tie with it. */
  private static final double TIE = 1e-6;

  private final OuterApproximation approximation;
  private final TermColumns terms;

  SpatialSplits(OuterApproximation approximation) {
    this.approximation = approximation;
    terms = approximation.terms;
  }

  /**
   * Null if no split is worth it.
   *
   * @param point the optimum that the LP is at
   * @param cutoff without the constant of the objective
   */
  @Nullable SpatialSplit choose(Lp lp, double[] point, double cutoff, Precision precision) {
    double size = size(lp);
    double[] prices = prices(lp);
    Map<Expression, Double> priced = new LinkedHashMap<>();
    Map<Expression, Double> unpriced = new LinkedHashMap<>();
    double total = 0;
    for (Expression node : terms.operations) {
      double error = approximation.error(node, point);
      int side = error > 0 ? 1 : -1;
      if (Math.abs(error) > 0
          && terms.isWanted(node, side)
          && approximation.needsBranching(node, side, terms::present)) {
        double worth =
            Math.abs(error)
                * (prices[terms.column(node)] + lp.simplex().reducedCost(terms.column(node)));
        double part = Math.abs(error) / terms.atRoot(node).width();
        total += worth;
        credit(node, worth > precision.worth * size ? worth : 0, priced);
        credit(node, part > terms.options.minUnpricedError() ? part : 0, unpriced);
      }
    }
    lp.columns.log.charge(3L * terms.operations.size());
    // A point that ties with the best solution is for the leaf to decide, whatever its errors.

    Map<Expression, Double> scores = !priced.isEmpty() || mayTie(lp, cutoff) ? priced : unpriced;
    if (scores.isEmpty()) {
      return null;
    }
    Expression best = Collections.max(scores.entrySet(), Map.Entry.comparingByValue()).getKey();
    Grid.Cell cell = requireNonNull(terms.cell(best));
    long value = cell.below(point[terms.column(best)]);
    long cut = cutNear(value, cell.variable(), steps(best));
    return new SpatialSplit(
        Split.at(terms.column(best), (double) cut + 0.5),
        value > cut,
        terms.options.splitYield() * priced.getOrDefault(best, 0.0),
        total);
  }

  /** The magnitude of the objective, for relative tolerances. */
  private static double size(Lp lp) {
    return LEAST_SIZE
        + Math.abs(
            lp.simplex().objective() + lp.columns.program.objective().constant().doubleValue());
  }

  /** Whether the LP's objective is so near the cutoff that it may equal it. */
  static boolean mayTie(Lp lp, double cutoff) {
    return lp.simplex().objective() > cutoff - TIE * size(lp);
  }

  /** Shares a score among the factors that can be split, by how much of its range each has kept. */
  private void credit(Expression node, double score, Map<Expression, Double> scores) {
    if (score > 0) {
      List<Expression> factors =
          Estimators.factors(node).stream().filter(factor -> steps(factor) > 2).toList();
      double all = factors.stream().mapToDouble(this::keptPart).sum();
      factors.forEach(factor -> scores.merge(factor, score * keptPart(factor) / all, Double::sum));
    }
  }

  private double keptPart(Expression factor) {
    return Math.max(
        LEAST_KEPT_PART,
        terms.present(factor).width() / Math.max(Double.MIN_NORMAL, terms.atRoot(factor).width()));
  }

  /** By column, how fast the objective changes with the planes of its node. */
  private static double[] prices(Lp lp) {
    double[] prices = new double[lp.columns.size()];
    for (LpRow row : lp.rows()) {
      int place = row.termColumn() < 0 ? -1 : Arrays.binarySearch(row.columns(), row.termColumn());
      if (place >= 0) {
        prices[row.termColumn()] +=
            lp.simplex().reducedCost(prices.length + row.position())
                * Math.abs(row.coefficients()[place]);
      }
    }
    return prices;
  }

  /** How many grid steps the cell of a factor still spans. */
  private long steps(Expression factor) {
    Grid.Cell cell = terms.cell(factor);
    return cell == null ? 0 : cell.variable().size() / 2;
  }

  /** Where the lower side ends, which is on a point of the grid. */
  private long cutNear(long value, IntVariable cell, long steps) {
    long margin = 2 * Math.max(1, (long) (terms.options.minSplitPart() * (double) steps));
    long inside = Math.max(cell.min() + margin, Math.min(cell.max() - margin, value));
    return inside - Math.floorMod(inside, 2);
  }
}
