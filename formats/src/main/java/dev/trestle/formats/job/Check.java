package dev.trestle.formats.job;

import static java.util.Objects.requireNonNull;

import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.flatzinc.FlatZincReader;
import dev.trestle.formats.linear.LinearFile;
import dev.trestle.formats.linear.Misses;
import dev.trestle.formats.solution.Assignment;
import dev.trestle.formats.solution.SolutionReader;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What comes of testing a solution file against a model's file.
 *
 * @param status FEASIBLE, INFEASIBLE, or UNKNOWN if FlatZinc could not be decided
 * @param misses for MPS and LP, the greatest first
 * @param conflict for FlatZinc, values and constraints that cannot hold together
 * @param unlisted how many variables the solution has no value for
 */
public record Check(
    Status status,
    @Nullable Rational objective,
    List<Miss> misses,
    List<String> conflict,
    int unlisted,
    List<String> warnings) {
  /**
   * Tests a solution.
   *
   * @param tolerance for MPS and LP the greatest miss that passes, and null for the format's
   *     default
   */
  public static Check of(
      Path model, Path solution, @Nullable Rational tolerance, @Nullable Duration timeLimit)
      throws IOException {
    Source source = new Source(model);
    Format format = Format.of(source);
    if (format == Format.FLATZINC) {
      FlatZinc file =
          FlatZincReader.read(source, tolerance == null ? FlatZinc.TOLERANCE : tolerance, true);
      file.contents().model().setTimeLimit(timeLimit);
      return complete(file, new Source(solution));
    }
    LinearFile file = Reading.linear(source, format);
    Assignment values = SolutionReader.read(new Source(solution), file.columnNames());
    Misses test = new Misses(file, values);
    List<Miss> misses =
        test.all().stream().sorted(Comparator.comparing(Miss::amount).reversed()).toList();
    boolean passes =
        misses.isEmpty() || (tolerance != null && misses.get(0).amount().compareTo(tolerance) <= 0);
    return new Check(
        passes ? Status.FEASIBLE : Status.INFEASIBLE,
        test.objective(),
        misses,
        List.of(),
        file.columnNames().size() - values.values().size(),
        file.warnings());
  }

  /** A solution of FlatZinc shows only some variables, so the others must be searched for. */
  private static Check complete(FlatZinc file, Source solution) throws IOException {
    Contents contents = file.contents();
    Assignment values = SolutionReader.read(solution, contents.variables().keySet());
    values
        .values()
        .forEach(
            (name, value) ->
                contents
                    .model()
                    .post(
                        name + " = " + value.number(),
                        requireNonNull(contents.variables().get(name)).eq(value.number())));
    Result result = contents.solve(file.integerObjective());
    return new Check(
        result.solution().isPresent() ? Status.FEASIBLE : result.status(),
        result.status() == Status.OPTIMAL ? result.objective().orElse(null) : null,
        List.of(),
        result.status() == Status.INFEASIBLE ? contents.model().why() : List.of(),
        0,
        contents.warnings());
  }
}
