package dev.trestle.search.routing;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Relation;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the objective as costs of arcs and as weights on dimensions, and finds the budgets. The
 * part of the objective that it cannot place is left out.
 */
final class CostReader {
  private static final int MAX_BUDGETS = 6;

  /** Definitions in the objective are expanded to this depth. */
  private static final int ROUNDS = 4;

  /** {@code bounded >= sign * variable + offset}, where the bounded variable has a cost. */
  private record Lateness(int bounded, int sign, double offset, boolean isPeak) {}

  private final Problem problem;
  private final Rows rows;
  private final Stops stops;
  private final ArcTerms terms;
  private final double[] weights;
  private final double[][] arcCosts;

  /** The variables that precedences mention. */
  private final BitSet cumulative = new BitSet();

  private final BitSet expandedRows = new BitSet();
  private final Map<Integer, Lateness> latenesses = new HashMap<>();

  CostReader(Problem problem, Stops stops, ArcTerms terms, Precedences precedences) {
    this.problem = problem;
    this.stops = stops;
    this.terms = terms;
    rows = problem.rows();
    for (int k = 0; k < precedences.size(); k++) {
      cumulative.set(Math.max(precedences.later.get(k), precedences.earlier.get(k)));
      if (precedences.later.get(k) >= 0 && precedences.earlier.get(k) >= 0) {
        cumulative.set(Math.min(precedences.later.get(k), precedences.earlier.get(k)));
      }
    }
    weights = new double[problem.variables().size()];
    Arrays.setAll(weights, problem::cost);
    for (int round = 0; round < ROUNDS; round++) {
      for (int variable = 0; variable < weights.length; variable++) {
        if (weights[variable] != 0 && terms.owner(variable) < 0 && !cumulative.get(variable)) {
          expand(variable);
        }
      }
    }
    arcCosts = new double[stops.size()][stops.size()];
    for (int variable = 0; variable < weights.length; variable++) {
      if (weights[variable] != 0 && terms.owner(variable) >= 0) {
        terms.addTo(arcCosts[terms.owner(variable)], weights[variable], variable);
      }
    }
  }

  /** By tail and head. */
  double[][] arcCosts() {
    return arcCosts;
  }

  /** Replaces a variable of the objective by what its rows say that it is, or is at least. */
  private void expand(int variable) {
    IntList bounding = new IntList();
    for (int row : problem.graph().constraintsOf(variable)) {
      if (row >= rows.size() || rows.guard(row) != Booleans.TRUE || expandedRows.get(row)) {
        continue;
      }
      if (rows.relation(row) == Relation.EQ) {
        substitute(variable, row);
        return;
      }
      if (rows.relation(row) != Relation.NE && coefficient(row, variable) * weights[variable] < 0) {
        bounding.add(row);
      }
    }
    boolean isLateness = false;
    for (int k = 0; k < bounding.size(); k++) {
      isLateness |= readLateness(variable, bounding.get(k), bounding.size() > 1);
    }
    if (!isLateness && bounding.size() == 1) {
      substitute(variable, bounding.get(0));
    }
  }

  private double coefficient(int row, int variable) {
    int k = rows.start(row);
    while (rows.column(k) != variable) {
      k++;
    }
    return rows.coefficient(k);
  }

  private void substitute(int variable, int row) {
    double factor = weights[variable] / coefficient(row, variable);
    for (int k = rows.start(row); k < rows.end(row); k++) {
      weights[rows.column(k)] -= factor * rows.coefficient(k);
    }
    weights[variable] = 0;
    expandedRows.set(row);
  }

  private boolean readLateness(int bounded, int row, boolean isPeak) {
    int other = rows.start(row) + (rows.column(rows.start(row)) == bounded ? 1 : 0);
    double scale = -coefficient(row, bounded);
    if (rows.length(row) != 2
        || !cumulative.get(rows.column(other))
        || Math.abs(rows.coefficient(other)) != scale) {
      return false;
    }
    int sign = rows.coefficient(other) > 0 ? 1 : -1;
    latenesses.put(
        rows.column(other), new Lateness(bounded, sign, -rows.limit(row) / scale, isPeak));
    return true;
  }

  /** Gives a stop the cost of its variable, which times the sign is its value in the dimension. */
  void weigh(Dimension dimension, int stop, int variable, int sign) {
    dimension.weight[stop] = Math.max(0, sign * weights[variable]);
    dimension.due[stop] = dimension.low[stop];
    Lateness lateness = latenesses.get(variable);
    if (lateness == null || lateness.sign != sign) {
      return;
    }
    double least = Math.max(problem.variables().low(lateness.bounded), -Dimension.UNLIMITED);
    if (lateness.isPeak) {
      dimension.peakWeight = weights[lateness.bounded];
      dimension.peakOffset[stop] = lateness.offset;
      dimension.leastPeak = least;
    } else {
      dimension.weight[stop] += weights[lateness.bounded];
      dimension.due[stop] = Math.max(dimension.low[stop], least - lateness.offset);
    }
  }

  /** Charges an arc for the bound that it puts on a variable of no dimension. */
  void chargeBound(Precedences precedences, int k) {
    int sign = precedences.later.get(k) >= 0 ? 1 : -1;
    int variable = Math.max(precedences.later.get(k), precedences.earlier.get(k));
    double least = sign > 0 ? precedences.lows[variable] : -precedences.highs[variable];
    if (sign * weights[variable] > 0) {
      arcCosts[precedences.tails.get(k)][precedences.heads.get(k)] +=
          sign * weights[variable] * (precedences.gap(k) - (Double.isFinite(least) ? least : 0));
    }
  }

  /** The rows that limit a sum over the arcs of several stops. */
  List<Budget> budgets() {
    List<Budget> budgets = new ArrayList<>();
    int tried = 0;
    for (int row = 0; row < rows.size() && tried < MAX_BUDGETS; row++) {
      if (isSumOverArcs(row)) {
        tried++;
        addBudget(budgets, row, 1);
        if (rows.relation(row) == Relation.EQ) {
          addBudget(budgets, row, -1);
        }
      }
    }
    return budgets;
  }

  /** One other variable may name the sum. Its bounds are then the limits. */
  private boolean isSumOverArcs(int row) {
    int others = 0;
    for (int k = rows.start(row); k < rows.end(row); k++) {
      others += terms.isConstantOnArcs(rows.column(k)) ? 0 : 1;
    }
    return others <= 1
        && rows.guard(row) == Booleans.TRUE
        && rows.relation(row) != Relation.NE
        && terms.ownerOfRow(row) == ArcTerms.MANY;
  }

  private void addBudget(List<Budget> budgets, int row, int sign) {
    Variables variables = problem.variables();
    double[][] use = new double[stops.size()][stops.size()];
    double limit = sign * rows.limit(row);
    for (int k = rows.start(row); k < rows.end(row); k++) {
      int variable = rows.column(k);
      double factor = sign * rows.coefficient(k);
      if (terms.isConstantOnArcs(variable)) {
        terms.addTo(use[terms.owner(variable)], factor, variable);
      } else {
        limit -= factor * (factor > 0 ? variables.low(variable) : variables.high(variable));
      }
    }
    double most = 0;
    for (int tail = 0; tail < use.length; tail++) {
      limit -= countFromLoop(use[tail], tail);
      double greatest = Double.NEGATIVE_INFINITY;
      for (int head = 0; head < use.length; head++) {
        greatest = stops.allows(tail, head) ? Math.max(greatest, use[tail][head]) : greatest;
      }
      most += greatest;
    }
    if (Dimension.exceeds(most, limit)) {
      budgets.add(new Budget(use, Dimension.widened(limit)));
    }
  }

  /** Shifts the values of a stop's arcs, so that leaving it out has none. Returns the shift. */
  double countFromLoop(double[] arcs, int tail) {
    double loop = stops.allows(tail, tail) ? arcs[tail] : 0;
    Arrays.setAll(arcs, head -> arcs[head] - loop);
    return loop;
  }
}
