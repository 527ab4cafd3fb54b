package dev.trestle.formats.job;

import static java.util.Objects.requireNonNull;

import dev.trestle.IntExpr;
import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.flatzinc.FlatZincReader;
import dev.trestle.formats.linear.LinearFile;
import dev.trestle.formats.linear.Misses;
import dev.trestle.formats.nl.NlModel;
import dev.trestle.formats.nl.NlReader;
import dev.trestle.formats.solution.Miss;
import dev.trestle.formats.solution.SolutionReader;
import dev.trestle.formats.solution.SolutionValues;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What comes of testing a solution file against a model's file.
 *
 * @param status FEASIBLE, INFEASIBLE, or UNKNOWN if a search for missing values did not decide it
 * @param misses for MPS and LP, the greatest first
 * @param conflict after such a search, values and constraints that cannot hold together
 * @param unlisted how many variables the solution leaves out, which are taken to be 0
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
      Set<String> names = file.contents().variables().keySet();
      SolutionValues values = SolutionReader.read(new Source(solution), names, Set::of);
      return complete(
          file.contents(), file.integerObjective(), values, values.values().keySet(), 0);
    }
    if (format == Format.NL) {
      Rational allowed = tolerance == null ? FlatZinc.TOLERANCE : tolerance;
      Contents contents = new NlModel(NlReader.read(source), allowed, true, null).contents();
      contents.model().setTimeLimit(timeLimit);
      SolutionValues values =
          SolutionReader.read(new Source(solution), contents.variables().keySet(), Set::of);
      return complete(contents, null, values, values.values().keySet(), 0);
    }
    LinearFile file = Reading.linear(source, format);
    SolutionValues values =
        SolutionReader.read(new Source(solution), file.columnNames(), file::rowNames);
    int unlisted = file.columnNames().size() - values.values().size() - values.unknown().size();
    if (!values.unknown().isEmpty()) {
      Contents contents = file.build();
      contents.model().setTimeLimit(timeLimit);
      List<String> fixed =
          file.columnNames().stream().filter(name -> !values.unknown().contains(name)).toList();
      Check exact = complete(contents, null, values, fixed, unlisted);
      return tolerance != null && tolerance.signum() > 0 ? exact.withoutRefutation() : exact;
    }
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
        unlisted,
        file.warnings());
  }

  /** The search for unknown values is exact, so its failure says nothing about a tolerance. */
  private Check withoutRefutation() {
    if (status != Status.INFEASIBLE) {
      return this;
    }
    List<String> notes = new ArrayList<>(warnings);
    notes.add(
        "warning: no exact solution has these values, and a tolerance needs a value for each variable");
    return new Check(Status.UNKNOWN, null, misses, conflict, unlisted, notes);
  }

  /** Fixes some variables, and searches for the others. */
  private static Check complete(
      Contents contents,
      @Nullable IntExpr integerObjective,
      SolutionValues values,
      Collection<String> fixed,
      int unlisted) {
    for (String name : fixed) {
      Rational value = values.valueOf(name);
      contents
          .model()
          .post(name + " = " + value, requireNonNull(contents.variables().get(name)).eq(value));
    }
    Result result = contents.solve(integerObjective);
    return new Check(
        result.solution().isPresent() ? Status.FEASIBLE : result.status(),
        result.status() == Status.OPTIMAL ? result.objective().orElse(null) : null,
        List.of(),
        result.status() == Status.INFEASIBLE ? contents.model().why() : List.of(),
        unlisted,
        contents.warnings());
  }
}
