package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.IntList;

/**
 * Turns the point of the barrier method into a basis (Megiddo, 1991; Bixby and Saltzman, 1994). It
 * starts from as many of the columns between their bounds as are independent. Dual pushes then take
 * the reduced costs of the basic columns to zero, and primal pushes take the other columns to
 * bounds. Each push keeps the point optimal, and ends in at most one pivot.
 *
 * <p>The point is only nearly optimal, so the simplex must finish from the basis.
 */
final class BasisCrossover {
  /** A smaller entry does not stop a push. */
  private static final double LEAST_PIVOT = 1e-6;

  /** How far a push may take a value past its bound for the sake of a larger pivot. */
  private static final double PRIMAL_SLACK = 1e-8;

  private static final double DUAL_SLACK = 1e-9;

  /** The primal simplex gives way after so many steps. */
  private static final int CLEANING_STEPS = 500;

  private final Vertex lp;
  private final PivotRow row;
  private final SparseVector scratch;
  private final Engine engine;

  /** Counts through the columns twice: for the dual pushes, and then for the primal ones. */
  private int next;

  private int cleanings;

  /**
   * Takes a vertex with its bounds and costs, and the barrier's point.
   *
   * @param sides for each column, -1 if it belongs at its lower bound, 1 at its upper, and else 0
   */
  BasisCrossover(Vertex lp, double[] values, double[] duals, byte[] sides, Engine engine) {
    this.lp = lp;
    this.engine = engine;
    lp.basis.stopAt(engine.limits());
    row = new PivotRow(lp);
    scratch = lp.basis.newVector();
    IntList inside = new IntList();
    int firstSlack = values.length - duals.length;
    for (int j = 0; j < values.length; j++) {
      if (j >= firstSlack) {
        values[j] += lp.byRow.dot(j - firstSlack, values);
      }
      double value = Math.max(lp.lower[j], Math.min(lp.upper[j], values[j]));
      lp.put(j, sides[j] == 0 ? value : lp.restingPlace(j, sides[j] > 0));
      double reduced = lp.cost[j] - lp.byColumn.dot(j, duals);
      boolean isFixed = lp.ways[j] == 0;
      lp.reduced[j] = isFixed || sides[j] * reduced < 0 ? reduced : 0;
      if (sides[j] == 0 && !isFixed) {
        inside.add(j);
      }
    }
    lp.work += 2L * lp.byRow.entries() + 20L * values.length;
    lp.basis.chooseAmong(inside);
    refactor();
  }

  private void refactor() {
    lp.basis.refactor();
    for (int j = 0; j < lp.x.length; j++) {
      if (lp.basis.slots[j] >= 0) {
        lp.ways[j] = 0;
      } else if (lp.ways[j] == 0) {
        lp.put(j, lp.x[j]);
      }
    }
    lp.work += 2L * lp.x.length;
  }

  /** Makes at most so many pushes, and returns whether none is left. */
  boolean run(int maxPushes) {
    if (lp.basis.isInterrupted) {
      refactor();
    }
    int size = lp.x.length;
    for (int pushes = 0; next < 2 * size && pushes < maxPushes; next++) {
      int j = next % size;
      boolean isDue =
          next < size
              ? lp.basis.slots[j] >= 0 && Math.abs(lp.reduced[j]) > DUAL_SLACK
              : lp.ways[j] == Vertex.EITHER_WAY && lp.x[j] != lp.nearestRest(j);
      if (!isDue) {
        continue;
      }
      if (pushes++ % 16 == 0) {
        lp.check(engine.limits());
      }
      if (next < size) {
        pushDual(j);
      } else {
        pushPrimal(j);
      }
      if (lp.basis.isWorn()) {
        refactor();
      }
    }
    return next == 2 * size && cleanUp();
  }

  /** The pushes keep the basis feasible, so the primal simplex mends its small dual errors best. */
  private boolean cleanUp() {
    if (cleanings == 0) {
      lp.basis.refactor();
      lp.placeNonbasics();
    }
    cleanings++;
    return cleanings > 1 + lp.duals.length / CLEANING_STEPS
        || !lp.isFeasible()
        || new PrimalSimplex(lp, row, engine).run(CLEANING_STEPS) != Ending.UNFINISHED;
  }

  /** Moves the duals until a basic column's reduced cost is zero, or another's is and it enters. */
  private void pushDual(int j) {
    int slot = lp.basis.slots[j];
    row.compute(slot);
    double sign = Math.signum(lp.reduced[j]);
    double whole = Math.abs(lp.reduced[j]);
    double limit = whole;
    for (int k = 0; k < row.size; k++) {
      double size = Math.abs(row.values[k]);
      if (size > LEAST_PIVOT) {
        limit = Math.min(limit, (dualRoom(k, sign) + DUAL_SLACK) / size);
      }
    }
    int best = -1;
    double largest = LEAST_PIVOT;
    for (int k = 0; limit < whole && k < row.size; k++) {
      double size = Math.abs(row.values[k]);
      if (size > largest && dualRoom(k, sign) <= limit * size) {
        best = k;
        largest = size;
      }
    }
    if (best < 0) {
      row.takeDualStep(lp.reduced[j]);
      lp.reduced[j] = 0;
      return;
    }
    int entering = row.columns[best];
    lp.basis.prepareToEnter(entering, scratch);
    double step = sign * dualRoom(best, sign) / largest;
    row.takeDualStep(step);
    lp.reduced[j] -= step;
    lp.reduced[entering] = 0;
    exchange(slot, entering, row.values[best], lp.x[j]);
  }

  /** How far the reduced cost of an entry of the pivot row may go, in the way that a step takes. */
  private double dualRoom(int k, double sign) {
    int j = row.columns[k];
    if (lp.ways[j] == Vertex.EITHER_WAY) {
      return 0;
    }
    return lp.ways[j] * sign * row.values[k] > 0
        ? Math.max(0, lp.ways[j] * lp.reduced[j])
        : Double.POSITIVE_INFINITY;
  }

  /** Moves a column to a bound, or until a basic one reaches a bound and it enters. */
  private void pushPrimal(int j) {
    double distance = lp.nearestRest(j) - lp.x[j];
    double sign = Math.signum(distance);
    lp.computeColumn(j);
    int slot = lp.blocking(sign, Math.abs(distance), LEAST_PIVOT, PRIMAL_SLACK);
    if (slot < 0) {
      lp.moveBasics(lp.column, distance);
      lp.put(j, lp.nearestRest(j));
      return;
    }
    lp.basis.prepareToLeave(slot, scratch);
    double rate = -sign * lp.column.value[slot];
    double step = sign * lp.room(slot, rate) / Math.abs(rate);
    lp.moveBasics(lp.column, step);
    lp.x[j] += step;
    exchange(slot, j, lp.column.value[slot], lp.restingPlace(lp.basis.columns[slot], rate > 0));
  }

  private void exchange(int slot, int entering, double pivot, double bound) {
    engine.statistics().countPivot();
    lp.put(lp.basis.columns[slot], bound);
    lp.ways[entering] = 0;
    lp.basis.replace(slot, entering, pivot);
  }
}
