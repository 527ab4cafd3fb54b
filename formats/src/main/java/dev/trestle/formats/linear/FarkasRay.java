package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNullElse;

import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.solution.Certificate;
import dev.trestle.formats.text.Contents;
import dev.trestle.number.Rational;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Finds multipliers that add the rows of a file up to a contradiction. They are the dual values of
 * the linear programme that minimises the sum of the misses, as in phase 1 of the simplex.
 */
public final class FarkasRay {
  private FarkasRay() {}

  /** Nothing if the linear relaxation has a solution, or at a limit. It rewrites the file. */
  public static Optional<Certificate> find(LinearFile file, Function<Contents, Result> solver) {
    if (DualBound.hasCrossedBounds(file)) {
      return Optional.of(new Certificate(true, Map.of()));
    }
    relax(file);
    int count = 0;
    for (Row row : file.rows) {
      for (int side = -1; side <= 1; side += 2) {
        if (DualBound.end(row, side) != null) {
          // No name from a file has a line break in it.
          Column miss = file.column("miss\n" + count++);
          row.add(miss, Rational.of(-side));
          file.objective.add(miss, Rational.ONE);
        }
      }
    }
    Result least = solver.apply(file.build());
    return least.status() == Status.OPTIMAL && least.objective().orElseThrow().signum() > 0
        ? Optional.of(new Certificate(true, least.duals().values()))
        : Optional.empty();
  }

  private static void relax(LinearFile file) {
    for (Column column : file.columns.values()) {
      column.lower = requireNonNullElse(DualBound.end(column, -1), column.lower);
      column.upper = requireNonNullElse(DualBound.end(column, 1), column.upper);
      column.whole = false;
      column.semicontinuous = false;
    }
    file.rows.removeIf(row -> !row.isPlain());
    file.sets.clear();
    file.objectives.clear();
    file.objective = new Row("");
    file.constant = Rational.ZERO;
    file.maximize = false;
  }
}
