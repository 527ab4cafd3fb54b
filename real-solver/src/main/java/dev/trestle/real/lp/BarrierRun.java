package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import dev.trestle.real.barrier.Barrier;
import dev.trestle.real.barrier.StandardForm;
import org.jspecify.annotations.Nullable;

/**
 * One solve by the barrier method and crossover, in slices. It has its own copy of the bounds and
 * costs, so the simplex may go on meanwhile, and its result is only a basis to start from.
 */
final class BarrierRun {
  /** The barrier may take one part in so many of the heap. */
  private static final int HEAP_DIVISOR = 4;

  /** The limit of the slice is looked at after so many pushes of the crossover. */
  private static final int PUSHES_PER_SLICE = 64;

  private final Engine engine;
  private final SparseMatrix byRow;
  private final double[] cost;
  private final double[] lower;
  private final double[] upper;
  private final Barrier barrier;
  private Barrier.State state = Barrier.State.RUNNING;
  private @Nullable Vertex vertex;
  private @Nullable BasisCrossover crossover;

  private boolean isOver;
  private boolean isPointTaken;

  /** How many units of the barrier's work have been put on the clock of the limits. */
  private long clocked;

  /** Analyses the programme of a vertex, with some costs. */
  BarrierRun(Vertex lp, double[] cost, Engine engine) {
    this.engine = engine;
    this.cost = cost;
    byRow = lp.byRow;
    lower = lp.lower.clone();
    upper = lp.upper.clone();
    SparseMatrix columns = lp.byColumn;
    StandardForm.Matrix matrix =
        new StandardForm.Matrix(byRow.lines(), columns.start, columns.index, columns.value);
    barrier = new Barrier(new StandardForm(matrix, cost, lower, upper), engine.limits());
  }

  /** Infinite if its factors would not fit in memory. */
  double predictedWork() {
    long room = Math.min(Runtime.getRuntime().maxMemory() / HEAP_DIVISOR, 1L << 32);
    return barrier.predictedBytes() < room ? barrier.predictedWork() : Double.POSITIVE_INFINITY;
  }

  long work() {
    return barrier.work() + (vertex == null ? 0 : vertex.totalWork());
  }

  /** Goes on for about so much work, and returns whether it is over. */
  boolean advance(long slice) {
    for (long start = work(); !isOver && work() - start < slice; ) {
      if (state == Barrier.State.RUNNING) {
        iterate();
        if (hasConverged() && slice < Long.MAX_VALUE) {
          // The caller may have a use for the point before the basis is there.
          break;
        }
      } else if (crossover == null) {
        crossover = startCrossover();
      } else {
        isOver = crossover.run(PUSHES_PER_SLICE);
      }
    }
    return isOver;
  }

  private void iterate() {
    state = barrier.iterate();
    engine.limits().clock().charge(barrier.work() / Vertex.STEPS_PER_UNIT - clocked);
    clocked = barrier.work() / Vertex.STEPS_PER_UNIT;
    isOver = state == Barrier.State.FAILED;
    if (state != Barrier.State.RUNNING) {
      String outcome = isOver ? "no optimum" : "near the optimum";
      engine
          .statistics()
          .note("barrier: " + outcome + " after " + barrier.iterations() + " iterations");
    }
  }

  private BasisCrossover startCrossover() {
    Vertex own = new Vertex(byRow, cost.length);
    System.arraycopy(cost, 0, own.cost, 0, cost.length);
    System.arraycopy(lower, 0, own.lower, 0, cost.length);
    System.arraycopy(upper, 0, own.upper, 0, cost.length);
    vertex = own;
    return new BasisCrossover(own, barrier.values(), barrier.duals(), barrier.sides(), engine);
  }

  boolean hasConverged() {
    return state == Barrier.State.CONVERGED;
  }

  double[] duals() {
    return barrier.duals();
  }

  /** The barrier's values at the first call after it has converged, and otherwise null. */
  double @Nullable [] takePoint() {
    boolean isNew = hasConverged() && !isPointTaken;
    isPointTaken |= isNew;
    return isNew ? barrier.values() : null;
  }

  /** Once it is over, the vertex that it has reached, or null if the barrier has failed. */
  @Nullable Vertex result() {
    return vertex;
  }
}
