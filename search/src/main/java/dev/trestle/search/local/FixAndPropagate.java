package dev.trestle.search.local;

import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a first solution of a linear problem by fixing one integer after another at a bound,
 * and propagating (Gamrath, Berthold, Heinz and Winkler, 2019). Its attempts differ in the order
 * and in the bound. Where one fails, local search repairs its point (Salvagnin, Roberti and
 * Fischetti, 2024).
 */
final class FixAndPropagate implements Worker {
  /** Which bound an integer gets. */
  private enum Side {
    /** The one toward which it can violate fewer rows. */
    FEWER_LOCKS,
    CHEAPER,

    /** With everything switched on, a model often describes what exists today. */
    UPPER,

    /** What costs more is mostly what makes the rest feasible. */
    DEARER
  }

  private static final int MAX_CONFLICTS = 50;
  private static final int ATTEMPTS = 2 * Side.values().length;

  /** It tries each side once before the slower heuristics get much work. */
  private static final double STARTING_SHARE = 50;

  private final HeuristicContext context;
  private final Consumer<double[]> repair;
  private @Nullable BoundPropagation propagation;
  private List<Cell> order = List.of();
  private double[] point = {};
  private int attempt;
  private int fixed;
  private int conflicts;

  /**
   * The points of failed attempts are given to {@code repair}.
   *
   * @param opens whether it starts with the attempts that have no randomness
   */
  FixAndPropagate(HeuristicContext context, Consumer<double[]> repair, boolean opens) {
    attempt = opens ? 0 : Side.values().length;
    this.context = context;
    this.repair = repair;
  }

  static boolean suits(Problem problem) {
    return problem.globals().isEmpty() && problem.formulas().isEmpty();
  }

  @Override
  public String name() {
    return "fix and propagate";
  }

  @Override
  public double share() {
    if (attempt >= ATTEMPTS || context.best() != null) {
      propagation = null;
      order = List.of();
      return 0;
    }
    return attempt < Side.values().length ? STARTING_SHARE : Math.scalb(2.0, -attempt);
  }

  @Override
  public boolean step(long budget) {
    long start = context.work();
    BoundPropagation bounds =
        propagation != null
            ? propagation
            : new BoundPropagation(context.problem(), context::charge);
    propagation = bounds;
    if (fixed == 0) {
      begin(bounds);
    }
    while (fixed < order.size() && (fixed == 0 || context.work() - start < budget)) {
      while (fixed < order.size() && bounds.steps < Round.BATCH) {
        fix(bounds, order.get(fixed++));
      }
      context.charge(bounds.takeWork());
    }
    if (fixed < order.size()) {
      return false;
    }
    attempt++;
    fixed = 0;
    if (conflicts == 0 && context.offer(point)) {
      return true;
    }
    repair.accept(point);
    return false;
  }

  /** Reals come last. They only complete the point, since an LP gives them their values. */
  private void begin(BoundPropagation bounds) {
    bounds.reset();
    conflicts = 0;
    point = new double[context.problem().variables().size()];
    order = new ArrayList<>(bounds.cells.subList(0, point.length));
    if (attempt >= Side.values().length) {
      Collections.shuffle(order, new Random(context.random().nextLong()));
    }
    order.sort(Comparator.comparingInt(cell -> !cell.isInteger ? 2 : cell.isDecision() ? 0 : 1));
  }

  private void fix(BoundPropagation bounds, Cell cell) {
    bounds.steps += 4;
    int direction = direction(cell);
    double end = direction > 0 ? bounds.high(cell) : bounds.low(cell);
    double value = bounds.nearest(cell, Math.abs(end) < 1e9 && cell.isInteger ? end : 0);
    // After many conflicts the point is only filled in.
    if (cell.isInteger && conflicts < MAX_CONFLICTS && !bounds.tryNarrow(cell, value, value)) {
      double next = bounds.nearest(cell, value - direction);
      double other = direction > 0 ? bounds.low(cell) : bounds.high(cell);
      double far = bounds.nearest(cell, Math.abs(other) < 1e9 ? other : value + direction);
      if (bounds.tryNarrow(cell, next, next)) {
        value = next;
      } else if (far != next && bounds.tryNarrow(cell, far, far)) {
        value = far;
      } else {
        conflicts++;
      }
    }
    point[cell.id] = value;
  }

  private int direction(Cell cell) {
    Side side = Side.values()[attempt % Side.values().length];
    if (side == Side.UPPER) {
      return 1;
    }
    if (side != Side.FEWER_LOCKS && cell.cost != 0) {
      return (cell.cost > 0) == (side == Side.DEARER) ? 1 : -1;
    }
    int locks = 0;
    for (int k = 0; k < cell.constraints.length; k++) {
      SoftRow row = cell.constraints[k];
      int sign = cell.coefficients[k] > 0 ? 1 : -1;
      locks += (Double.isFinite(row.high) ? sign : 0) - (Double.isFinite(row.low) ? sign : 0);
    }
    for (SoftRow row : cell.guarded) {
      locks += row.guardValue > 0 ? 1 : -1;
    }
    return locks < 0 || (locks == 0 && (side == Side.DEARER || cell.cost < 0)) ? 1 : -1;
  }
}
