package dev.trestle.real.relaxation;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.simplex.Bound;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A floating-point copy of the linear constraints that a store has now, for solving again and again
 * as bounds change. What it says can be trusted only where a method calls it safe.
 */
public final class Relaxation {
  /** What came of solving. */
  public enum Result {
    /** It is safe to say that no solution is below the cutoff. */
    PRUNED,
    /** It seems so, but only exact arithmetic can tell. */
    DOUBTFUL,
    SOLVED,
    /** It may be unbounded, or too hard for floating point. */
    FAILED
  }

  /** Makes the reduced cost of a basic column with one bound point safely toward that bound. */
  private static final double TILT = 1e-11;

  /** Numbers beyond this range of magnitudes could underflow or overflow in a safe bound. */
  private static final double EXTREME = 1e60;

  private final RealStore store;
  private final List<RealVariable> variables;
  private final DualSimplex lp;
  private final SafeBound safe;

  // The program has each variable times its scale, and the objective times its own: powers of two.
  private final double[] scales;
  private final double costScale;
  private final double[] cost;
  private final double[] noCost;
  private final Interval offset;

  // The exact bounds last seen, and their outward roundings.
  private final @Nullable Bound[] seen;
  private final double[] rounded;

  // The bounds with the intervals added, which are redundant but make more safe bounds finite.
  private final double[] safeLower;
  private final double[] safeUpper;
  private double bound = Double.NEGATIVE_INFINITY;

  private Relaxation(
      RealStore store, List<RealVariable> slackVariables, LinearForm<RealVariable> objective) {
    this.store = store;
    variables = store.variables().snapshot();
    int size = variables.size();
    scales = new double[size];
    Arrays.fill(scales, 1);
    costScale = scaleOf(objective);
    cost = new double[size];
    objective
        .addends()
        .forEach(
            addend ->
                cost[addend.variable().index()] = costScale * addend.coefficient().doubleValue());
    offset = Interval.enclosing(objective.constant());
    double[] tilted = cost.clone();
    variables.forEach(
        variable ->
            tilted[variable.index()] +=
                variable.definition() != null
                    ? 0
                    : (variable.lower() == null ? TILT : 0)
                        - (variable.upper() == null ? TILT : 0));
    int[] slacks = slackVariables.stream().mapToInt(RealVariable::index).toArray();
    lp = new DualSimplex(rows(slackVariables), slacks, tilted, store.engine().limits());
    safe = new SafeBound(lp.byColumn, slacks);
    noCost = new double[size];
    safeLower = new double[size];
    safeUpper = new double[size];
    seen = new Bound[2 * size];
    rounded = new double[2 * size];
  }

  /** Returns null if there are no rows, or if the numbers do not suit floating point. */
  public static @Nullable Relaxation of(RealStore store, LinearForm<RealVariable> objective) {
    List<RealVariable> slacks =
        store.variables().snapshot().stream()
            .filter(variable -> variable.definition() != null)
            .toList();
    boolean ordinary =
        Stream.concat(
                slacks.stream().map(slack -> requireNonNull(slack.definition())),
                Stream.of(objective))
            .flatMap(form -> form.addends().stream())
            .mapToDouble(addend -> Math.abs(addend.coefficient().doubleValue()))
            .allMatch(size -> size > 1 / EXTREME && size < EXTREME);
    return slacks.isEmpty() || !ordinary ? null : new Relaxation(store, slacks, objective);
  }

  private static double scaleOf(LinearForm<RealVariable> form) {
    return Math.scalb(
        1.0,
        -Math.getExponent(
            form.addends().stream()
                .mapToDouble(addend -> Math.abs(addend.coefficient().doubleValue()))
                .max()
                .orElse(1)));
  }

  private SparseMatrix rows(List<RealVariable> slacks) {
    SparseMatrix rows =
        new SparseMatrix(
            slacks.size(),
            slacks.stream().mapToInt(slack -> requireNonNull(slack.definition()).size() + 1).sum());
    int entry = 0;
    for (int i = 0; i < slacks.size(); i++) {
      int slack = slacks.get(i).index();
      LinearForm<RealVariable> sum = requireNonNull(slacks.get(i).definition());
      // Halfway between the largest and the smallest coefficient keeps big-M rows well scaled.
      scales[slack] =
          Math.scalb(
              1.0,
              (int)
                  -Math.round(
                      sum.addends().stream()
                          .mapToInt(addend -> Math.getExponent(addend.coefficient().doubleValue()))
                          .average()
                          .orElse(0)));
      for (LinearForm.Addend<RealVariable> addend : sum.addends()) {
        rows.index[entry] = addend.variable().index();
        rows.value[entry++] = scales[slack] * addend.coefficient().doubleValue();
      }
      rows.index[entry] = slack;
      rows.value[entry++] = -1;
      rows.start[i + 1] = entry;
    }
    return rows;
  }

  /** Takes the bounds that the store has now. */
  public void readBounds() {
    for (int j = 0; j < scales.length; j++) {
      RealVariable variable = variables.get(j);
      lp.lower[j] = scaled(j, round(2 * j, variable.lower(), Double.NEGATIVE_INFINITY), -1);
      lp.upper[j] = scaled(j, round(2 * j + 1, variable.upper(), Double.POSITIVE_INFINITY), 1);
      safeLower[j] = Math.max(lp.lower[j], scaled(j, variable.interval().low(), -1));
      safeUpper[j] = Math.min(lp.upper[j], scaled(j, variable.interval().high(), 1));
    }
  }

  private double scaled(int j, double end, int direction) {
    return scales[j] == 1 ? end : -direction * Rounding.multiplyDown(scales[j], -direction * end);
  }

  private double round(int slot, @Nullable Bound exact, double missing) {
    if (exact == null) {
      return missing;
    }
    if (!exact.equals(seen[slot])) {
      seen[slot] = exact;
      rounded[slot] =
          missing < 0
              ? Interval.enclosing(exact.value()).low()
              : Interval.enclosing(exact.value()).high();
    }
    return rounded[slot];
  }

  /** Narrows a variable that is not a slack, until the bounds are next read. */
  public void restrict(RealVariable variable, double low, double high) {
    int j = variable.index();
    lp.lower[j] = Math.max(lp.lower[j], low);
    lp.upper[j] = Math.min(lp.upper[j], high);
    safeLower[j] = Math.max(safeLower[j], low);
    safeUpper[j] = Math.min(safeUpper[j], high);
  }

  /** Solves for solutions whose objective is at most the cutoff. */
  public Result solve(double cutoff) {
    double limit = (cutoff - offset.low()) * costScale;
    double margin = Double.isFinite(limit) ? 1e-7 * (1 + Math.abs(limit)) : 0;
    DualSimplex.Result result = lp.solve(limit + margin, 1000 + 20 * scales.length);
    bound = Double.NEGATIVE_INFINITY;
    if (result == DualSimplex.Result.UNFINISHED) {
      return Result.FAILED;
    }
    if (result == DualSimplex.Result.INFEASIBLE) {
      return safe.compute(noCost, lp.multipliers, safeLower, safeUpper) > 0
          ? Result.PRUNED
          : Result.DOUBTFUL;
    }
    bound =
        Rounding.addDown(
            Rounding.multiplyDown(
                safe.compute(cost, lp.multipliers, safeLower, safeUpper), 1 / costScale),
            offset.low());
    if (bound > cutoff) {
      return Result.PRUNED;
    }
    return lp.objective() > limit - margin / 100 ? Result.DOUBTFUL : Result.SOLVED;
  }

  /** After solving, a safe lower bound on the objective. It may be minus infinity. */
  public double safeBound() {
    return bound;
  }

  /** After solving, the values of a variable that it is safe to keep under the cutoff. */
  public Interval safeRange(RealVariable variable, double cutoff) {
    int j = variable.index();
    double least = safe.leastReduced[j];
    double greatest = safe.greatestReduced[j];
    double room = (cutoff - bound) * costScale / (least > 0 ? least : -greatest) * (1 + 1e-12);
    if (!(least > 0 || greatest < 0) || !Double.isFinite(room)) {
      return Interval.ALL;
    }
    return least > 0
        ? Interval.atMost(Math.nextUp(safeLower[j] + room))
        : Interval.atLeast(Math.nextDown(safeUpper[j] - room));
  }

  public double objective() {
    return lp.objective() / costScale + offset.low();
  }

  public double value(RealVariable variable) {
    return lp.x[variable.index()];
  }

  /** Estimates the objective with one variable narrowed, in a few steps. Infinite if hopeless. */
  public double probe(RealVariable variable, double low, double high, int steps) {
    int j = variable.index();
    double oldLow = lp.lower[j];
    double oldHigh = lp.upper[j];
    lp.lower[j] = Math.max(oldLow, low);
    lp.upper[j] = Math.min(oldHigh, high);
    boolean hopeless = lp.solve(Double.POSITIVE_INFINITY, steps) == DualSimplex.Result.INFEASIBLE;
    lp.lower[j] = oldLow;
    lp.upper[j] = oldHigh;
    return hopeless ? Double.POSITIVE_INFINITY : objective();
  }

  /** Lets the exact simplex start its next check from the basis that was found here. */
  public void suggestBasis() {
    store.suggestBasis(
        variables,
        IntStream.range(0, scales.length)
            .map(j -> lp.basis.positions[j] >= 0 ? 0 : lp.x[j] >= lp.upper[j] ? 1 : -1)
            .toArray());
  }
}
