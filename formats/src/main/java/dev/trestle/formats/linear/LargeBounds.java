package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNull;

import dev.trestle.RealExpr;
import dev.trestle.Solution;
import dev.trestle.formats.linear.LinearFile.Bounded;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The bounds of a file's columns and rows that are finite here, and infinite in other solvers. */
public final class LargeBounds {
  /** Other solvers compare a double with this. */
  private static final double THEIR_INFINITY = 1e20;

  /** The value can be asked for once the file has been built. */
  private record Bound(
      String label, Rational number, Supplier<RealExpr> value, LinearFile.@Nullable Indicator on) {
    /** An integer may have to stop short of a bound, so half of the way counts. */
    boolean isReachedBy(Solution solution) {
      if (on != null && solution.value(requireNonNull(on.column().integer)) != on.value()) {
        return false;
      }
      return solution.value(value.get()).divide(number).compareTo(Rational.of(1, 2)) >= 0;
    }
  }

  private final Source source;
  private final List<Bound> bounds = new ArrayList<>();
  private final boolean isLinearProgram;

  public LargeBounds(LinearFile file) {
    source = file.source;
    for (Column column : file.columns.values()) {
      if (isLarge(column.lower) || isLarge(column.upper)) {
        add(column, column.name, () -> requireNonNull(column.value), null);
      }
    }
    for (Row row : file.rows) {
      add(row, row.name, row::sum, row.indicator);
    }
    isLinearProgram =
        file.sets.isEmpty()
            && file.objectives.isEmpty()
            && file.objective.isPlain()
            && file.rows.stream().allMatch(Row::isPlain)
            && file.columns.values().stream()
                .noneMatch(column -> column.whole || column.semicontinuous);
  }

  private void add(
      Bounded bounded, String label, Supplier<RealExpr> value, LinearFile.@Nullable Indicator on) {
    if (isLarge(bounded.lower)) {
      bounds.add(new Bound(label, bounded.lower, value, on));
    }
    if (isLarge(bounded.upper) && !bounded.upper.equals(bounded.lower)) {
      bounds.add(new Bound(label, bounded.upper, value, on));
    }
  }

  private static boolean isLarge(Rational bound) {
    return !bound.isLong()
        && bound.abs().compareTo(LinearFile.INFINITY) < 0
        && Math.abs(bound.doubleValue()) >= THEIR_INFINITY;
  }

  /** Rewrites a file, so that such a bound holds nothing back. */
  public static void remove(LinearFile file) {
    List<Bounded> all = new ArrayList<>(file.columns.values());
    all.addAll(file.rows);
    for (Bounded bounded : all) {
      if (isLarge(bounded.lower) && bounded.lower.signum() < 0) {
        bounded.lower = LinearFile.MINUS_INFINITY;
      }
      if (isLarge(bounded.upper) && bounded.upper.signum() > 0) {
        bounded.upper = LinearFile.INFINITY;
      }
    }
  }

  public boolean isEmpty() {
    return bounds.isEmpty();
  }

  /** In a linear programme, an optimum stays one without the bounds that it does not reach. */
  public boolean matterOnlyIfReached() {
    return isLinearProgram;
  }

  /** A warning, if a solution reaches or passes one of them. */
  public Optional<String> warning(Solution solution) {
    List<Bound> reached = bounds.stream().filter(bound -> bound.isReachedBy(solution)).toList();
    return reached.isEmpty() ? Optional.empty() : Optional.of(warning(reached));
  }

  /** A warning for an answer that is known to rest on some of them. */
  public String warning() {
    return warning(bounds);
  }

  private String warning(List<Bound> suspects) {
    Bound first = suspects.get(0);
    String number =
        Double.toString(first.number.doubleValue()).replace(".0E", "E").replace('E', 'e');
    return source.warning(
        "the answer rests on the bound "
            + number
            + " of "
            + first.label
            + (suspects.size() > 1 ? " or on others like it" : "")
            + ". HiGHS, SCIP and CPLEX take 1e20 or more for infinity; here that starts at 1e30");
  }
}
