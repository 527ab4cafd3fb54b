package dev.trestle.formats.job;

import static java.util.Objects.requireNonNull;

import dev.trestle.IntExpr;
import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.flatzinc.FlatZincReader;
import dev.trestle.formats.linear.DualBound;
import dev.trestle.formats.linear.LinearFile;
import dev.trestle.formats.linear.Misses;
import dev.trestle.formats.nl.NlModel;
import dev.trestle.formats.nl.NlReader;
import dev.trestle.formats.solution.Certificate;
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
 * @param status OPTIMAL if dual values prove that, FEASIBLE, INFEASIBLE, or UNKNOWN if a search for
 *     missing values did not decide it. For a Farkas ray it is that of the model.
 * @param misses for MPS and LP, the greatest first
 * @param conflict after such a search, values and constraints that cannot hold together
 * @param unlisted how many variables the solution leaves out, which are taken to be 0
 * @param proof what follows from the certificate in the file, if it has one
 */
public record Check(
    Status status,
    @Nullable Rational objective,
    List<Miss> misses,
    List<String> conflict,
    int unlisted,
    List<String> warnings,
    @Nullable DualBound proof) {
  /**
   * Tests a solution.
   *
   * @param tolerance for MPS and LP the greatest miss that passes, and null for the format's
   *     default
   * @param maximize the sense of an MPS or LP file, or null for its own
   */
  public static Check of(
      Path model,
      Path solution,
      @Nullable Rational tolerance,
      @Nullable Duration timeLimit,
      @Nullable Boolean maximize)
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
    if (maximize != null) {
      file.overrideSense(maximize);
    }
    return ofLinear(file, new Source(solution), tolerance, timeLimit);
  }

  private static Check ofLinear(
      LinearFile file, Source solution, @Nullable Rational tolerance, @Nullable Duration timeLimit)
      throws IOException {
    Certificate certificate = Certificate.read(solution, file::rowNames);
    DualBound proof = certificate == null ? null : DualBound.of(file, certificate);
    if (proof != null && proof.isRay()) {
      Status status = proof.refutes() ? Status.INFEASIBLE : Status.UNKNOWN;
      return new Check(status, null, List.of(), List.of(), 0, file.warnings(), proof);
    }
    SolutionValues values = SolutionReader.read(solution, file.columnNames(), file::rowNames);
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
    Rational objective = test.objective();
    boolean isOptimal = misses.isEmpty() && proof != null && objective.equals(proof.bound());
    return new Check(
        isOptimal ? Status.OPTIMAL : passes ? Status.FEASIBLE : Status.INFEASIBLE,
        objective,
        misses,
        List.of(),
        unlisted,
        file.warnings(),
        proof);
  }

  /** The search for unknown values is exact, so its failure says nothing about a tolerance. */
  private Check withoutRefutation() {
    if (status != Status.INFEASIBLE) {
      return this;
    }
    List<String> notes = new ArrayList<>(warnings);
    notes.add(
        "warning: no exact solution has these values, and a tolerance needs a value for each variable");
    return new Check(Status.UNKNOWN, null, misses, conflict, unlisted, notes, proof);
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
        contents.warnings(),
        null);
  }
}
