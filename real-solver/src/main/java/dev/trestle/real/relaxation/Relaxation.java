package dev.trestle.real.relaxation;

import dev.trestle.kernel.LinearForm;
import dev.trestle.real.LinearConstraint;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.simplex.Bound;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A floating-point LP of the linear constraints that a store has now, which is solved again as
 * bounds change. Only the results of the methods that say "safe" may be pruned on.
 */
public final class Relaxation {
  /**
   * The simplex goes this far past the cutoff, relatively, so that the safe bound is past it too.
   */
  private static final double CUTOFF_MARGIN = 1e-7;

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

  private final List<RealVariable> variables;

  /** The number that the simplex has for each variable. */
  private final int[] columns;

  private final FloatSimplex lp;
  private final Interval offset;

  // The exact bounds last seen, and their outward roundings.
  private final @Nullable Bound[] seen;
  private final double[] rounded;
  private double bound = Double.NEGATIVE_INFINITY;

  private Relaxation(
      RealStore store,
      List<LinearForm<RealVariable>> sums,
      List<LinearConstraint> extra,
      LinearForm<RealVariable> objective) {

    variables = store.variables().snapshot();
    columns = new int[variables.size()];
    int firstSlack = columns.length - sums.size();
    for (int j = 0, column = 0, slack = firstSlack; j < columns.length; j++) {
      columns[j] = variables.get(j).definition() == null ? column++ : slack++;
    }
    SparseMatrix rows = new SparseMatrix();
    for (LinearForm<RealVariable> sum :
        Stream.concat(sums.stream(), extra.stream().map(LinearConstraint::form)).toList()) {
      sum.addends()
          .forEach(
              addend -> rows.add(column(addend.variable()), addend.coefficient().doubleValue()));
      rows.endLine();
    }
    lp = new FloatSimplex(rows, firstSlack, store.engine());
    for (int k = 0; k < extra.size(); k++) {
      Interval range =
          Interval.satisfying(extra.get(k).relation(), extra.get(k).form().constant().negate());
      lp.setBounds(columns.length + k, range.low(), range.high());
    }
    double[] cost = new double[firstSlack];
    objective
        .addends()
        .forEach(addend -> cost[column(addend.variable())] = addend.coefficient().doubleValue());
    lp.setCosts(cost);
    offset = Interval.enclosing(objective.constant());
    seen = new Bound[2 * columns.length];
    rounded = new double[2 * columns.length];
  }

  /** Returns null if there are no rows, or if the numbers do not suit floating point. */
  public static @Nullable Relaxation of(RealStore store, LinearForm<RealVariable> objective) {
    return of(store, List.of(), objective);
  }

  /** With more inequalities, of which those that do not suit floating point are left out. */
  public static @Nullable Relaxation of(
      RealStore store, List<LinearConstraint> more, LinearForm<RealVariable> objective) {
    List<LinearForm<RealVariable>> sums =
        store.variables().snapshot().stream()
            .map(RealVariable::definition)
            .filter(Objects::nonNull)
            .toList();
    List<LinearConstraint> extra =
        more.stream().filter(inequality -> isOrdinary(inequality.form())).toList();
    boolean suits = isOrdinary(objective) && sums.stream().allMatch(Relaxation::isOrdinary);
    return (sums.isEmpty() && extra.isEmpty()) || !suits
        ? null
        : new Relaxation(store, sums, extra, objective);
  }

  private static boolean isOrdinary(LinearForm<RealVariable> form) {
    return form.addends().stream()
        .allMatch(addend -> FloatSimplex.isOrdinary(addend.coefficient()));
  }

  private int column(RealVariable variable) {
    return columns[variable.index()];
  }

  /** Gives a variable its bounds in the store, narrowed to a range. */
  public void restrict(RealVariable variable, double from, double to) {
    int j = column(variable);
    double low = Math.max(from, round(2 * j, variable.lower(), Double.NEGATIVE_INFINITY));
    double high = Math.min(to, round(2 * j + 1, variable.upper(), Double.POSITIVE_INFINITY));
    lp.setBounds(j, low, high);
    // The intervals are redundant, but they make more safe bounds finite.
    lp.setSafeBounds(
        j, Math.max(low, variable.interval().low()), Math.min(high, variable.interval().high()));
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

  /** Solves for solutions whose objective is at most the cutoff. */
  public Result solve(double cutoff) {
    double limit = cutoff - offset.low();
    double margin = Double.isFinite(limit) ? CUTOFF_MARGIN * (1 + Math.abs(limit)) : 0;
    lp.setPerturbed(true);
    Ending ending = lp.solve(limit + margin);
    bound = Double.NEGATIVE_INFINITY;
    if (ending == Ending.UNFINISHED || ending == Ending.UNBOUNDED) {
      return Result.FAILED;
    }
    if (ending == Ending.INFEASIBLE) {
      return lp.safeInfeasibility() > 0 ? Result.PRUNED : Result.DOUBTFUL;
    }
    bound = Rounding.addDown(lp.safeBound(), offset.low());
    if (bound > cutoff) {
      return Result.PRUNED;
    }
    return lp.objective() > limit - margin / 100 ? Result.DOUBTFUL : Result.SOLVED;
  }

  /** After solving, a safe lower bound on the objective. It may be minus infinity. */
  public double safeBound() {
    return bound;
  }

  public double objective() {
    return lp.objective() + offset.low();
  }

  public double value(RealVariable variable) {
    return lp.value(column(variable));
  }
}
