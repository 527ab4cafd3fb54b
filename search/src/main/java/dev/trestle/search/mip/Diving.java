package dev.trestle.search.mip;

import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.Split;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Diving (Berthold, 2006): rounds one fractional integer, propagates, solves the LP again, and so
 * on down to a solution. Each turn uses the next rule for which integer to round. Half a dive finds
 * nothing, so one may take many times its budget.
 */
final class Diving extends LpHeuristic {
  /** The rules, in the order of their turns. */
  enum Rule {
    /** Rounds up the integer that is nearest to its ceiling, which suits covering rows. */
    UPWARD,
    /** Rounds up where that costs least for each row that it covers, which suits partitioning. */
    VECTOR_LENGTH,

    /** Rounds where the pseudocosts say that the other direction would cost most. */
    PSEUDOCOST,
    /** Rounds toward the best solution. */
    GUIDED,
    /** Rounds in the direction that the fewest rows object to. */
    COEFFICIENT,
    /** Rounds the integer that is nearest to whole. */
    FRACTIONAL
  }

  /** This exceeds the penalty of any rule, so 0/1 columns are rounded first. */
  private static final double GENERAL_INTEGER_PENALTY = 2;

  // A dive may take so many budgets, and at least so much work.
  private static final int BUDGETS = 8;
  private static final long LEAST_WORK = 5_000_000;

  /**
   * The relative gap between the best solution and the LP, below which a dive has little to gain.
   */
  private static final double SMALL_GAP = 0.03;

  // By column, how many rows its falling may violate, and how many its rising.
  private final int[] downLocks;
  private final int[] upLocks;

  private final double[] costs;
  private final List<Rule> rules;
  private int dives;

  Diving(Context context) {
    this(context, List.of(Rule.values()));
  }

  Diving(Context context, List<Rule> rules) {
    super("dive", context);
    this.rules = rules;
    downLocks = new int[columns.size()];
    upLocks = new int[columns.size()];
    costs = new double[columns.size()];
    columns
        .program
        .objective()
        .addends()
        .forEach(addend -> costs[addend.variable().index()] = addend.coefficient().doubleValue());
    relaxation.lp.rows().forEach(this::countLocks);
    relaxation.pool.inactive().forEach(this::countLocks);
  }

  private void countLocks(LpRow row) {
    int above = row.range().upper() == null ? 0 : 1;
    int below = row.range().lower() == null ? 0 : 1;
    for (int k = 0; k < row.columns().length; k++) {
      upLocks[row.columns()[k]] += row.coefficients()[k] > 0 ? above : below;
      downLocks[row.columns()[k]] += row.coefficients()[k] > 0 ? below : above;
    }
  }

  @Override
  public double share() {
    return hasUnboundedIntegers() ? 0 : options.diveTurns();
  }

  @Override
  void search(long budget) {
    Rule rule = rules.get(dives++ % rules.size());
    IntUnaryOperator best = runs.towardBest();
    long conflicts = best == null ? options.firstDiveConflicts() * dives : options.diveConflicts();
    long end = log.work() + Math.max(LEAST_WORK, BUDGETS * budget);
    Restarts limit = new Restarts().after(conflicts);
    runs.search(
        relaxation,
        new int[] {relaxation.clearImprovement},
        () -> decide(rule, best),
        hasLittleToGain() ? limit.strictlyUntil(end) : limit.until(end));
  }

  /** Otherwise a dive without conflicts goes on to its end, however long that takes. */
  private boolean hasLittleToGain() {
    double cutoff = relaxation.cost.cutoff();
    return cutoff - relaxation.objective()
        < SMALL_GAP * Math.abs(cutoff + relaxation.cost.constant().low());
  }

  /** Takes the rounding with the least penalty. */
  private int decide(Rule rule, @Nullable IntUnaryOperator best) {
    Split chosen = null;
    boolean up = false;
    double least = Double.POSITIVE_INFINITY;
    for (int j : branching.fractional()) {
      Split split = Split.at(j, relaxation.point[j]);
      double extra = Inequality.isLiteral(columns.term(j)) ? 0 : GENERAL_INTEGER_PENALTY;
      for (int side = 0; side < 2; side++) {
        double penalty = penalty(rule, split, side == 1, best) + extra;
        if (penalty < least) {
          least = penalty;
          chosen = split;
          up = side == 1;
        }
      }
    }
    return chosen == null ? branching.round() : branching.decide(chosen, up);
  }

  private double penalty(Rule rule, Split split, boolean up, @Nullable IntUnaryOperator best) {
    double distance = split.distance(up);
    int j = split.column();
    return switch (rule) {
      case UPWARD -> distance + (up ? 0 : 1);
      case VECTOR_LENGTH -> costPerRow(j, up, distance);
      case PSEUDOCOST ->
          branching.estimate(split, up)
              / (branching.estimate(split, up) + branching.estimate(split, !up));
      case GUIDED -> distance + (best == null || agrees(split, up, best) ? 0 : 1);
      case COEFFICIENT ->
          ((up ? upLocks[j] : downLocks[j]) + distance) / (upLocks[j] + downLocks[j] + 1);
      case FRACTIONAL -> distance;
    };
  }

  /** Below 1 for the direction that costs more, which is the one that covers rows, and else 1. */
  private double costPerRow(int j, boolean up, double distance) {
    double rise = Math.abs(costs[j]) * distance / (upLocks[j] + downLocks[j] + 1);
    return up == (costs[j] >= 0) ? rise / (1 + rise) : 1;
  }

  private boolean agrees(Split split, boolean up, IntUnaryOperator best) {
    int literal = branching.literal(split, up);
    return best.applyAsInt(literal) == literal;
  }
}
