package dev.trestle.search.quadratic;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The constraints over the free variables of a {@link Subcube}, which are numbered anew. It bounds
 * a linear function there by Lagrangian relaxation, with one exact line search for each row. That
 * solves a knapsack or disjoint one-hot rows as an LP would, and reduces the rows and columns of an
 * assignment.
 *
 * <p>Any multipliers give a bound. A result is a sum of far fewer than 100,000 rounded steps, so it
 * is off by less than {@link #ROUNDING} times the sum of the sizes of its terms, which is taken
 * off.
 */
final class RowRelaxation {
  static final double ROUNDING = 1e-10;

  /** By their new numbers, the free variables. */
  int[] free = {};

  // Row i has the entries from starts[i] up to starts[i + 1], and is at most or equal to its limit.
  int rows;
  final int[] starts;
  final int[] columns;
  final double[] coefficients;
  final double[] limits;
  final boolean[] isEquation;
  final boolean[] isOneHot;

  /** By how much any reduced cost of the last solve may be off. */
  double error;

  private final List<QuadraticFunction> constraints;
  private final int[] places;

  // The breakpoints of a line search, and their entries.
  private final double[] ratios;
  private final int[] entries;

  /** The part of the last breakpoint that the last selection needed. */
  private double lastPart;

  RowRelaxation(BinaryQuadratic program) {
    constraints = program.constraints;
    int size = constraints.stream().mapToInt(QuadraticFunction::terms).sum();
    starts = new int[constraints.size() + 1];
    columns = new int[size];
    coefficients = new double[size];
    limits = new double[constraints.size()];
    isEquation = new boolean[limits.length];
    isOneHot = new boolean[limits.length];
    places = new int[program.size()];
    ratios = new double[program.size()];
    entries = new int[program.size()];
  }

  /** Takes the rows that a propagated node does not satisfy throughout. */
  void load(Subcube node) {
    free = node.variablesAt(Subcube.FREE);
    for (int k = 0; k < free.length; k++) {
      places[free[k]] = k;
    }
    rows = 0;
    constraints.forEach(row -> load(row, node.values));
  }

  private void load(QuadraticFunction row, byte[] values) {
    int end = starts[rows];
    double limit = -row.constant;
    double greatest = 0;
    for (int k = 0; k < row.variables.length; k++) {
      byte value = values[row.variables[k]];
      limit -= value == 1 ? row.coefficients[k] : 0;
      if (value == Subcube.FREE) {
        columns[end] = places[row.variables[k]];
        coefficients[end++] = row.coefficients[k];
        greatest += Math.max(0, row.coefficients[k]);
      }
    }
    if (end > starts[rows] && (row.isEquation || greatest > limit)) {
      boolean isUniform = row.isEquation;
      for (int k = starts[rows]; k < end && isUniform; k++) {
        isUniform = coefficients[k] == limit;
      }
      limits[rows] = limit;
      isEquation[rows] = row.isEquation;
      isOneHot[rows] = isUniform;
      starts[++rows] = end;
    }
  }

  /** How many steps a solve takes. */
  int size() {
    return free.length + starts[rows];
  }

  /**
   * A safe lower bound on a linear function, or infinity if the rows cannot hold.
   *
   * @param costs become the reduced costs. An infinite one holds its variable at 0.
   * @param forced a variable with an infinite cost that counts as 1 in the rows, or -1
   * @param point gets about where the least is, unless it is null
   */
  double minimize(double[] costs, int forced, double @Nullable [] point) {
    double bound = 0;
    double magnitude = 0;
    for (int k = 0; k < free.length; k++) {
      magnitude += costs[k] < Double.POSITIVE_INFINITY ? Math.abs(costs[k]) : 0;
    }
    if (point != null) {
      Arrays.fill(point, 0, free.length, Double.NaN);
    }
    for (int i = 0; i < rows; i++) {
      double limit = limits[i];
      for (int k = starts[i]; k < starts[i + 1] && columns[k] <= forced; k++) {
        limit -= columns[k] == forced ? coefficients[k] : 0;
      }
      double multiplier =
          isOneHot[i] && limit != 0 ? reduce(i, costs, point) : search(i, limit, costs, point);
      if (Double.isInfinite(multiplier)) {
        return Double.POSITIVE_INFINITY;
      }
      for (int k = starts[i]; k < starts[i + 1] && multiplier != 0; k++) {
        costs[columns[k]] += multiplier * coefficients[k];
        magnitude += Math.abs(multiplier * coefficients[k]);
      }
      bound -= multiplier * limit;
      magnitude += Math.abs(multiplier * limit);
    }
    for (int k = 0; k < free.length; k++) {
      bound += costs[k] < 0 ? costs[k] : 0;
      if (point != null && Double.isNaN(point[k])) {
        point[k] = costs[k] < 0 ? 1 : 0;
      }
    }
    error = ROUNDING * magnitude;
    return bound - error;
  }

  /** The multiplier of a one-hot row that makes its least cost zero. */
  private double reduce(int row, double[] costs, double @Nullable [] point) {
    int best = starts[row];
    for (int k = best + 1; k < starts[row + 1]; k++) {
      best = costs[columns[k]] < costs[columns[best]] ? k : best;
    }
    for (int k = starts[row]; point != null && k < starts[row + 1]; k++) {
      suggest(point, columns[k], k == best ? 1 : 0);
    }
    return -costs[columns[best]] / limits[row];
  }

  private static void suggest(double[] point, int column, double value) {
    point[column] = Double.isNaN(point[column]) ? value : point[column];
  }

  /** The best multiplier of a row: where enough variables have changed sides for it to hold. */
  private double search(int row, double limit, double[] costs, double @Nullable [] point) {
    double excess = -limit;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      excess += costs[columns[k]] < 0 ? coefficients[k] : 0;
    }
    if (excess == 0 || (excess < 0 && !isEquation[row])) {
      return 0;
    }
    double sign = Math.signum(excess);
    int count = 0;
    double room = 0;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      double cost = costs[columns[k]];
      if (cost < 0 == sign * coefficients[k] > 0 && cost < Double.POSITIVE_INFINITY) {
        ratios[count] = Math.abs(cost / coefficients[k]);
        entries[count++] = k;
        room += Math.abs(coefficients[k]);
      }
    }
    if (room < Math.abs(excess)) {
      return Double.POSITIVE_INFINITY;
    }
    int critical = select(count, Math.abs(excess));
    if (point != null) {
      int column = columns[entries[critical]];
      suggest(point, column, costs[column] < 0 ? 1 - lastPart : lastPart);
    }
    return sign * ratios[critical];
  }

  /** Weighted quickselect: the place of the least ratio at which the coefficients reach a sum. */
  private int select(int count, double sum) {
    double needed = sum;
    for (int low = 0, high = count - 1; ; ) {
      swap((low + high) >>> 1, high);
      int middle = low;
      double below = 0;
      for (int k = low; k < high; k++) {
        // Ties go to both sides, or many equal ratios would take quadratic time.
        if (ratios[k] < ratios[high] || (ratios[k] == ratios[high] && k % 2 == 0)) {
          below += Math.abs(coefficients[entries[k]]);
          swap(k, middle++);
        }
      }
      swap(middle, high);
      double own = Math.abs(coefficients[entries[middle]]);
      if (below >= needed) {
        high = middle - 1;
      } else if (below + own < needed) {
        needed -= below + own;
        low = middle + 1;
      } else {
        lastPart = (needed - below) / own;
        return middle;
      }
    }
  }

  private void swap(int a, int b) {
    double ratio = ratios[a];
    ratios[a] = ratios[b];
    ratios[b] = ratio;
    int entry = entries[a];
    entries[a] = entries[b];
    entries[b] = entry;
  }
}
