package dev.trestle.real.lp;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import java.util.Arrays;

/**
 * The state that the dual and the primal simplex share: a scaled programme {@code A x - s = 0} with
 * bounds on {@code x} and {@code s}, a basis, and its basic solution. After a change of bounds it
 * recomputes only what that changes.
 */
final class Vertex {

  /** Updated factors are renewed if a pivot differs by this part between its row and its column. */
  private static final double PIVOT_AGREEMENT = 1e-7;

  /** How far a scaled value may be outside its bounds and still count as feasible. */
  static final double PRIMAL_TOLERANCE = 1e-8;

  /** How far a scaled reduced cost may have the wrong sign and still count as optimal. */
  static final double DUAL_TOLERANCE = 1e-9;

  /** The way that a column without bounds can move. Others have 1, -1 or 0. */
  static final byte EITHER_WAY = 2;

  final SparseMatrix byRow;
  final SparseMatrix byColumn;
  final Basis basis;
  final double[] lower;
  final double[] upper;

  /** The dual simplex shifts these, and whoever calls it puts them back. */
  final double[] cost;

  final double[] x;

  /** Those of fixed columns are not kept up to date. */
  final double[] reduced;

  final double[] duals;

  /** The direction in which a column can leave its bound. Zero if it is basic or fixed. */
  final byte[] ways;

  double objective;

  /** The entering column in terms of the basis. */
  final SparseVector column;

  /** The basic columns that are out of bounds, and some that no longer are. */
  final int[] infeasible;

  final boolean[] isListed;
  int infeasibleCount;
  final Shortlist shortlist;

  /** Those of the dual simplex, by which the shortlist ranks the columns. */
  final double[] weights;

  /** Whether some column has become fixed or free since the pivot row last looked. */
  boolean fixingsChanged = true;

  long work;

  /** How many units of {@link #work} have been put on the clock of the limits. */
  private long clocked;

  /** A run of the simplex ends unfinished once the total work is past this. */
  long workLimit = Long.MAX_VALUE;

  /** The columns outside the basis whose bounds have changed. */
  private final IntList moved = new IntList();

  /** The slots that may stop the entering column first. */
  private final IntList near = new IntList();

  private final SparseVector change;
  private final SparseVector whole;

  Vertex(SparseMatrix byRow, int size) {
    this.byRow = byRow;
    byColumn = byRow.transpose(size);
    basis = new Basis(byColumn, byRow.lines());
    lower = new double[size];
    upper = new double[size];
    cost = new double[size];
    x = new double[size];
    reduced = new double[size];
    ways = new byte[size];
    infeasible = new int[size];
    isListed = new boolean[size];
    weights = new double[size];
    Arrays.fill(weights, 1);
    shortlist = new Shortlist(this, weights);
    duals = new double[byRow.lines()];
    column = basis.newVector();
    change = basis.newVector();
    whole = basis.newVector();
  }

  long totalWork() {
    return work + basis.work();
  }

  boolean isOutOfWork() {
    return totalWork() > workLimit;
  }

  /** Whether the basic values are within their bounds, or very nearly. */
  boolean isFeasible() {
    for (int k = 0; k < infeasibleCount; k++) {
      if (Math.abs(excess(infeasible[k])) > 10 * PRIMAL_TOLERANCE) {
        return false;
      }
    }
    return true;
  }

  void setBounds(int j, double low, double high) {
    if (low == lower[j] && high == upper[j]) {
      return;
    }
    fixingsChanged |= (low == high) != (lower[j] == upper[j]);
    lower[j] = low;
    upper[j] = high;
    if (basis.slots[j] >= 0) {
      check(j);
    } else {
      moved.add(j);
    }
  }

  /** Takes out a column whose bounds have changed and gives it its reduced cost, or returns -1. */
  int nextMoved() {
    int j = moved.isEmpty() ? -1 : moved.removeLast();
    if (j >= 0 && ways[j] == 0 && lower[j] != upper[j]) {
      reduced[j] = cost[j] - byColumn.dot(j, duals);
    }
    return j;
  }

  void computeObjective() {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += cost[j] * x[j];
    }
    objective = sum;
    work += x.length;
  }

  void computeReducedCosts() {
    whole.clear();
    for (int slot = 0; slot < basis.end; slot++) {
      if (cost[basis.columns[slot]] != 0 && basis.isInUse(slot)) {
        whole.add(slot, cost[basis.columns[slot]]);
      }
    }
    basis.solveTransposed(whole, -1);
    System.arraycopy(cost, 0, reduced, 0, cost.length);
    Arrays.fill(duals, 0);
    for (int k = 0; k < whole.size; k++) {
      int row = basis.rowOfSlot[whole.index[k]];
      duals[row] = whole.value[whole.index[k]];
      byRow.addTo(reduced, row, -duals[row]);
      work += byRow.length(row);
    }
    for (int slot = 0; slot < basis.end; slot++) {
      if (basis.isInUse(slot)) {
        reduced[basis.columns[slot]] = 0;
      }
    }
  }

  /** Computes the basic values from the others. */
  void computeValues() {
    whole.clear();
    for (int j = 0; j < x.length; j++) {
      if (x[j] != 0 && basis.slots[j] < 0) {
        basis.addColumn(whole, j, -x[j]);
      }
    }
    basis.solve(whole, false);
    for (int slot = 0; slot < basis.end; slot++) {
      if (basis.isInUse(slot)) {
        int j = basis.columns[slot];
        x[j] = whole.value[slot];
        ways[j] = 0;
        check(j);
      }
    }
    moved.clear();
    work += 4L * x.length;
    computeObjective();
  }

  /** The bound that a column outside the basis is at or should go to, or zero if it has none. */
  double restingPlace(int j, boolean prefersUpper) {
    if (upper[j] < Double.POSITIVE_INFINITY
        && (prefersUpper || lower[j] == Double.NEGATIVE_INFINITY)) {
      return upper[j];
    }
    return lower[j] > Double.NEGATIVE_INFINITY ? lower[j] : 0;
  }

  /** Puts a column outside the basis at a resting place, and leaves the basic values alone. */
  void put(int j, double value) {
    x[j] = value;
    ways[j] =
        lower[j] == upper[j] ? 0 : value == lower[j] ? 1 : value == upper[j] ? -1 : EITHER_WAY;
  }

  /** Puts each column outside the basis at its nearest resting place, and computes the others. */
  void placeNonbasics() {
    for (int j = 0; j < x.length; j++) {
      if (basis.slots[j] < 0) {
        put(j, nearestRest(j));
      }
    }
    computeValues();
  }

  double nearestRest(int j) {
    return restingPlace(j, upper[j] - x[j] < x[j] - lower[j]);
  }

  /** Like {@link #put}, for the basic values to follow at the next {@link #settle}. */
  void move(int j, double value) {
    if (value != x[j]) {
      objective += reduced[j] * (value - x[j]);
      basis.addColumn(change, j, value - x[j]);
    }
    put(j, value);
  }

  void settle() {
    basis.solve(change, false);
    moveBasics(change, 1);
    change.clear();
  }

  /** Whether moving a column outside the basis would lower the objective. */
  boolean canImprove(int j) {
    return (ways[j] == EITHER_WAY ? -Math.abs(reduced[j]) : ways[j] * reduced[j]) < -DUAL_TOLERANCE;
  }

  /** How far a value is above its bounds, or below them if negative. */
  double excess(int j) {
    return x[j] > upper[j] ? x[j] - upper[j] : x[j] < lower[j] ? x[j] - lower[j] : 0;
  }

  private void check(int j) {
    if (x[j] > upper[j] + PRIMAL_TOLERANCE || x[j] < lower[j] - PRIMAL_TOLERANCE) {
      if (!isListed[j]) {
        isListed[j] = true;
        infeasible[infeasibleCount++] = j;
      }
      if (shortlist.threshold > 0) {
        shortlist.offer(j);
      }
    }
  }

  void computeColumn(int entering) {
    column.clear();
    basis.addColumn(column, entering, 1);
    basis.solve(column, true);
  }

  /** Whether the pivot is the same by row and by column, as it is while the factors are sound. */
  boolean pivotsAgree(int slot, double byItsRow) {
    return Math.abs(column.value[slot] - byItsRow)
        < (basis.updates() == 0 ? 0.5 : PIVOT_AGREEMENT) * Math.abs(column.value[slot]);
  }

  /** How far a basic value can go before it meets a bound. */
  double room(int slot, double rate) {
    int j = basis.columns[slot];
    double room = rate > 0 ? upper[j] - x[j] : x[j] - lower[j];
    return room > 0 ? room : 0;
  }

  /**
   * The primal ratio test (Harris, 1973): the largest pivot among the slots that stop the entering
   * column first, give or take some slack. It is -1 if none does within a range.
   */
  int blocking(double direction, double range, double leastPivot, double slack) {
    double limit = range;
    near.clear();
    for (int k = 0; k < column.size; k++) {
      int slot = column.index[k];
      double rate = -direction * column.value[slot];
      double size = Math.abs(rate);
      double room = size > leastPivot ? room(slot, rate) : Double.POSITIVE_INFINITY;
      if (room < limit * size) {
        near.add(slot);
        limit = room + slack < limit * size ? (room + slack) / size : limit;
      }
    }
    int best = -1;
    double largest = leastPivot;
    for (int k = 0; limit < range && k < near.size(); k++) {
      double rate = -direction * column.value[near.get(k)];
      if (Math.abs(rate) > largest && room(near.get(k), rate) / Math.abs(rate) <= limit) {
        best = near.get(k);
        largest = Math.abs(rate);
      }
    }
    work += 4L * (column.size + near.size());
    return best;
  }

  void moveBasics(SparseVector direction, double step) {
    for (int k = 0; k < direction.size; k++) {
      int slot = direction.index[k];
      int j = basis.columns[slot];
      x[j] -= step * direction.value[slot];
      check(j);
    }
    work += 4L * direction.size;
  }

  /** Pivots, and leaves the old column at a bound. */
  void exchange(PivotRow row, int slot, int entering, double bound) {
    int leaving = basis.columns[slot];
    double pivot = column.value[slot];
    double step = (x[leaving] - bound) / pivot;
    double dualStep = reduced[entering] / pivot;
    objective += step * reduced[entering];
    row.takeDualStep(dualStep);
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;
    moveBasics(column, step);
    x[entering] += step;
    ways[entering] = 0;
    check(entering);
    put(leaving, bound);
    basis.replace(slot, entering, pivot);
  }

  /** Counts the work so far, so that a long solve too can stop at a limit on work. */
  void check(Limits limits) {
    long units = totalWork() / FloatSimplex.STEPS_PER_UNIT;
    limits.clock().charge(Math.max(0, units - clocked));
    clocked = units;
    limits.poll();
  }
}
