package dev.trestle.mediator.relax;

import static java.util.Objects.requireNonNull;

import dev.trestle.mediator.flat.Grid;
import dev.trestle.real.global.Estimators;
import dev.trestle.real.nlp.Expression;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Picks the cell to branch on where the point of an LP leaves the graph of a term that is not
 * convex. The duals of its planes tell what each error is worth to the objective.
 */
final class SpatialSplits {
  /** One split is expected to win this part of what the errors of its factor are worth. */
  private static final double YIELD = 0.3;

  /** Errors that are worth less than this part of the objective are left to the leaves. */
  private static final double NEGLIGIBLE = 1e-7;

  /** An error that the duals put no price on counts from this part of the range of its term. */
  private static final double LEAST_UNPRICED = 1e-4;

  /** Each side of a split keeps at least this part of the range. */
  private static final double LEAST_PART = 0.15;

  /**
   * A split, and the side that the point is on.
   *
   * @param gain the rise of the bound that it is likely to bring
   * @param worth that of all the errors
   */
  record Candidate(ReliableBranching.Split split, boolean isAbove, double gain, double worth) {}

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
  @Nullable Candidate choose(Lp lp, double[] point, double cutoff) {
    double objective = lp.simplex.objective();
    double negligible =
        NEGLIGIBLE
            * (1e-3
                + Math.abs(objective + lp.columns.program.objective().constant().doubleValue()));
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
                * (prices[terms.column(node)] + lp.simplex.reducedCost(terms.column(node)));
        double part = Math.abs(error) / terms.atRoot(node).width();
        total += worth;
        credit(node, worth > negligible ? worth : 0, priced);
        credit(node, part > LEAST_UNPRICED ? part : 0, unpriced);
      }
    }
    lp.columns.log.charge(3L * terms.operations.size());
    // A point that ties with the best solution is for the leaf to decide, whatever its errors.
    Map<Expression, Double> scores =
        !priced.isEmpty() || objective > cutoff - 10 * negligible ? priced : unpriced;
    if (scores.isEmpty()) {
      return null;
    }
    Expression best = Collections.max(scores.entrySet(), Map.Entry.comparingByValue()).getKey();
    return split(best, point[terms.column(best)], YIELD * priced.getOrDefault(best, 0.0), total);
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
        1e-12,
        terms.present(factor).width() / Math.max(Double.MIN_NORMAL, terms.atRoot(factor).width()));
  }

  /** By column, how fast the objective changes with the planes of its node. */
  private static double[] prices(Lp lp) {
    double[] prices = new double[lp.columns.size()];
    for (LpRow row : lp.rows) {
      int place = row.estimated < 0 ? -1 : Arrays.binarySearch(row.columns, row.estimated);
      if (place >= 0) {
        prices[row.estimated] +=
            lp.simplex.reducedCost(prices.length + row.position)
                * Math.abs(row.coefficients[place]);
      }
    }
    return prices;
  }

  private long steps(Expression factor) {
    Grid.Cell cell = terms.cell(factor);
    return cell == null ? 0 : cell.variable().size() / 2;
  }

  /** The lower side ends on a point of the grid, near the value of the LP. */
  private Candidate split(Expression factor, double value, double gain, double worth) {
    Grid.Cell cell = requireNonNull(terms.cell(factor));
    long margin = 2 * Math.max(1, (long) (LEAST_PART * (double) steps(factor)));
    long wanted = cell.below(value);
    long cut =
        Math.max(cell.variable().min() + margin, Math.min(cell.variable().max() - margin, wanted))
            & -2;
    return new Candidate(
        new ReliableBranching.Split(terms.column(factor), (double) cut + 0.5, true, true),
        wanted > cut,
        gain,
        worth);
  }
}
