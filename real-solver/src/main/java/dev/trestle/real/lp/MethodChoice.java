package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between the simplex and the barrier method, by counted work. Only its progress hints at
 * the work of the simplex, but an analysis of the matrix predicts that of the barrier. So each
 * solve starts with the simplex. If that takes long the matrix is analysed, and the barrier takes
 * over once the simplex has spent a part of the prediction. A solve may be spread over many calls.
 */
final class MethodChoice {
  /** The simplex always gets so much work, and so much for each entry of the matrix. */
  private static final long FREE_WORK = 20_000_000;

  private static final long WORK_PER_ENTRY = 200;

  private static final long UNLIMITED = 1L << 62;

  /** The part of the prediction that the simplex gets from scratch, and from an optimal basis. */
  private static final double COLD_PART = 1.0 / 12;

  private static final double WARM_PART = 1.5;

  /** The part that it gets from scratch while it seems likely to finish within that. */
  private static final double PROMISING_PART = 0.5;

  /** What is left of its work from scratch, in an LP that is solved only once. */
  private static final double IMPATIENCE = 0.25;

  LpMethod method = LpMethod.AUTOMATIC;

  private final Engine engine;
  private @Nullable IterativeRun run;

  /** The simplex's work on the present solve. */
  private long spent;

  /** The work of the barrier with its crossover: as predicted, or as it was the last time. */
  private double expected;

  private boolean isWarm;

  /** The most basic columns that have been out of bounds after a turn of the present solve. */
  private int mostInfeasible;

  /** A guess at all the work that the simplex needs for the present solve. */
  private double projected = Double.POSITIVE_INFINITY;

  /** Whether the barrier has had its turn in the present solve. */
  private boolean hasRun;

  /** The work of all analyses, barriers and crossovers. */
  long work;

  MethodChoice(Engine engine) {
    this.engine = engine;
  }

  /** How much more work the simplex may do on the present solve before it asks again. */
  long allowance(Vertex lp) {
    boolean isEager = method == LpMethod.BARRIER && Double.isFinite(expected);
    double patience = method == LpMethod.AUTOMATIC || isWarm ? 1 : IMPATIENCE;
    // The guess may not hold, so it asks again each time that its work has grown by half.
    double promised =
        projected < PROMISING_PART * expected
            ? Math.min(PROMISING_PART * expected, 1.5 * (double) spent)
            : 0;
    double cold = Math.max(patience * COLD_PART * expected, promised);
    double share = isWarm ? WARM_PART * expected : isEager ? 0 : cold;
    double least = patience * (double) (FREE_WORK + WORK_PER_ENTRY * lp.byRow.entries());
    return hasRun || method == LpMethod.SIMPLEX
        ? UNLIMITED
        : (long) Math.min(Math.max(least, share), (double) UNLIMITED) - spent;
  }

  /** Takes over what is known from the same columns under other rows. */
  void inherit(MethodChoice older) {
    method = older.method;
    expected = older.expected;
    isWarm = older.isWarm;
  }

  /** The barrier's duals while its crossover is due, and otherwise those given. */
  double[] dualsOr(double[] others) {
    IterativeRun own = run;
    return own != null && own.hasConverged() ? own.duals() : others;
  }

  double @Nullable [] takePoint() {
    IterativeRun own = run;
    return own == null ? null : own.takePoint();
  }

  /** Takes note of a turn of the simplex. */
  void record(Vertex lp, long simplexWork, Ending ending) {
    spent += simplexWork;
    mostInfeasible = Math.max(mostInfeasible, lp.infeasibleCount);
    // Later pivots cost more, so the work grows about with the square of the part that is done.
    double done = 1 - (lp.infeasibleCount + 1.0) / (mostInfeasible + 1.0);
    projected = (double) (spent + 1) / (done * done);
    if (ending != Ending.UNFINISHED) {
      spent = 0;
      mostInfeasible = 0;
      isWarm = true;
      hasRun = false;
      run = null;
    }
  }

  /** Forgets a run for costs that have changed. */
  void dropRun() {
    run = null;
  }

  /**
   * Once the allowance is spent, analyses the matrix or gives the barrier a slice of work. Returns
   * the barrier's vertex if it has just reached one.
   */
  @Nullable Vertex takeTurn(Vertex lp, Supplier<double[]> costs, int maxSteps) {
    IterativeRun own = run;
    if (own == null) {
      own = new IterativeRun(lp, costs.get(), engine);
      run = own;
      work += own.work();
      expected = Math.max(expected, own.predictedWork());
      if (allowance(lp) > 0) {
        return null;
      }
    }
    long before = own.work();
    // A caller that allows a step for each column wants the solve finished.
    int size = lp.x.length;
    try {
      hasRun = own.advance(maxSteps > size ? Long.MAX_VALUE : (long) maxSteps * size);
    } finally {
      work += own.work() - before;
    }
    if (!hasRun) {
      // The first-order method may have failed, and left the solve to the barrier.
      expected = Math.max(expected, own.predictedWork());
      return maxSteps > size && allowance(lp) < 0 ? takeTurn(lp, costs, maxSteps) : null;
    }
    expected = own.work();
    run = null;
    return own.result();
  }
}
