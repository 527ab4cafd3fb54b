package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import dev.trestle.real.barrier.Barrier;
import dev.trestle.real.barrier.IterativeMethod;
import dev.trestle.real.barrier.Pdhg;
import dev.trestle.real.barrier.StandardForm;
import org.jspecify.annotations.Nullable;

/**
 * One solve by an {@link IterativeMethod} and crossover, in slices. That is the barrier method, but
 * where it would be very dear the first-order method has a try before it. It has its own copy of
 * the bounds and costs, so the simplex may go on meanwhile, and its result is only a basis to start
 * from.
 */
final class IterativeRun {
  /** The barrier may take one part in so many of the heap. */
  private static final int HEAP_DIVISOR = 4;

  /** The first-order method may take one part in so many of the barrier's predicted work. */
  private static final int FIRST_ORDER_DIVISOR = 5;

  /** The limit of the slice is looked at after so many pushes of the crossover. */
  private static final int PUSHES_PER_SLICE = 64;

  private final Engine engine;
  private final SparseMatrix byRow;
  private final double[] cost;
  private final double[] lower;
  private final double[] upper;

  private final Barrier barrier;
  private final @Nullable Pdhg firstOrder;
  private IterativeMethod method;
  private IterativeMethod.State state = IterativeMethod.State.RUNNING;
  private @Nullable Vertex vertex;
  private @Nullable BasisCrossover crossover;

  private boolean isOver;
  private boolean isPointTaken;

  /** How many units of the methods' work have been put on the clock of the limits. */
  private long clocked;

  /** Analyses the programme of a vertex, with some costs. */
  IterativeRun(Vertex lp, double[] cost, Engine engine) {
    this.engine = engine;
    this.cost = cost;
    byRow = lp.byRow;
    lower = lp.lower.clone();
    upper = lp.upper.clone();
    StandardForm form = formOf(lp, cost);
    barrier = new Barrier(form, engine.limits());
    double allowed = barrierWork() / FIRST_ORDER_DIVISOR;
    firstOrder =
        allowed > 2 * Pdhg.predictedWork(form) ? new Pdhg(form, allowed, engine.limits()) : null;
    method = firstOrder != null ? firstOrder : barrier;
  }

  private static StandardForm formOf(Vertex lp, double[] cost) {
    SparseMatrix columns = lp.byColumn;
    return new StandardForm(
        new StandardForm.Matrix(lp.byRow.lines(), columns.start, columns.index, columns.value),
        cost,
        lp.lower,
        lp.upper);
  }

  /** Infinite if its factors would not fit in memory. */
  private double barrierWork() {
    long room = Math.min(Runtime.getRuntime().maxMemory() / HEAP_DIVISOR, 1L << 32);
    return barrier.predictedBytes() < room ? barrier.predictedWork() : Double.POSITIVE_INFINITY;
  }

  /** That of the method whose turn it is. */
  double predictedWork() {
    return method instanceof Pdhg ? method.predictedWork() : barrierWork();
  }

  private long methodWork() {
    return barrier.work() + (firstOrder == null ? 0 : firstOrder.work());
  }

  long work() {
    return methodWork() + (vertex == null ? 0 : vertex.totalWork());
  }

  /** Goes on for about so much work, and returns whether it is over. */
  boolean advance(long slice) {
    for (long start = work(); !isOver && work() - start < slice; ) {
      if (state == IterativeMethod.State.RUNNING) {
        iterate();
        if (state == IterativeMethod.State.FAILED && method instanceof Pdhg) {
          // The simplex has its part of the new prediction first.
          method = barrier;
          state = IterativeMethod.State.RUNNING;
          break;
        }
        isOver = state == IterativeMethod.State.FAILED;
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
    state = method.iterate();
    engine.limits().clock().charge(methodWork() / FloatSimplex.STEPS_PER_UNIT - clocked);
    clocked = methodWork() / FloatSimplex.STEPS_PER_UNIT;
    if (state != IterativeMethod.State.RUNNING) {
      String outcome = hasConverged() ? "near the optimum" : "no optimum";
      engine
          .statistics()
          .note(method.name() + ": " + outcome + " after " + method.iterations() + " iterations");
    }
  }

  private BasisCrossover startCrossover() {
    Vertex own = new Vertex(byRow, cost.length);
    System.arraycopy(cost, 0, own.cost, 0, cost.length);
    System.arraycopy(lower, 0, own.lower, 0, cost.length);
    System.arraycopy(upper, 0, own.upper, 0, cost.length);
    vertex = own;
    return new BasisCrossover(own, method.values(), method.duals(), method.sides(), engine);
  }

  boolean hasConverged() {
    return state == IterativeMethod.State.CONVERGED;
  }

  double[] duals() {
    return method.duals();
  }

  /** The method's values at the first call after it has converged, and otherwise null. */
  double @Nullable [] takePoint() {
    boolean isNew = hasConverged() && !isPointTaken;
    isPointTaken |= isNew;
    return isNew ? method.values() : null;
  }

  /** Once it is over, the vertex that it has reached, or null if the barrier has failed. */
  @Nullable Vertex result() {
    return vertex;
  }
}
