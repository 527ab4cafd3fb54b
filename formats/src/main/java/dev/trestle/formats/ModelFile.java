package dev.trestle.formats;

import static java.util.Objects.requireNonNull;

import dev.trestle.IntExpr;
import dev.trestle.Model;
import dev.trestle.Objective;
import dev.trestle.RealExpr;
import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.flatzinc.FlatZincReader;
import dev.trestle.formats.linear.LargeBounds;
import dev.trestle.formats.linear.LinearFile;
import dev.trestle.formats.linear.LpReader;
import dev.trestle.formats.linear.MpsReader;
import dev.trestle.formats.nl.NlModel;
import dev.trestle.formats.nl.NlReader;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.formats.write.ModelWriter;
import dev.trestle.mediator.access.ModelAccess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An MPS, CPLEX LP, FlatZinc or AMPL {@code .nl} file, read into a {@link Model}.
 *
 * <pre>{@code
 * ModelFile file = ModelFile.read(Path.of("diet.mps.gz"));
 * file.model().setTimeLimit(Duration.ofMinutes(1));
 * Result result = file.solve();
 * }</pre>
 *
 * <p>A row is posted with its name as its label, so {@link Model#why} names rows.
 */
public final class ModelFile {
  private final Contents contents;
  private final @Nullable IntExpr integerObjective;
  private final @Nullable LargeBounds largeBounds;
  private volatile @Nullable String answerWarning;

  private ModelFile(LinearFile file) {
    contents = file.build();
    integerObjective = null;
    largeBounds = new LargeBounds(file);
  }

  private ModelFile(NlModel file) {
    contents = file.contents();
    integerObjective = null;
    largeBounds = null;
  }

  private ModelFile(FlatZinc file) {
    contents = file.contents();
    integerObjective = file.integerObjective();
    largeBounds = null;
  }

  /**
   * Reads a file, which may be gzipped. It may have 256 MB, or a sixteenth of the heap up to 2,000
   * MB. Its name tells the format if it can, and otherwise its content does. The model of a
   * FlatZinc file has the file's search. If its warm start has floats, a search of up to ten
   * seconds completes that to a hint.
   *
   * @throws FormatException if it is malformed, cut short or too large, or uses what is not
   *     supported
   */
  public static ModelFile read(Path path) throws IOException {
    Source source = new Source(path);
    return switch (Format.of(source)) {
      case MPS -> new ModelFile(MpsReader.read(source));
      case LP -> new ModelFile(LpReader.read(source));
      case NL -> new ModelFile(new NlModel(NlReader.read(source), FlatZinc.TOLERANCE, false, null));
      case FLATZINC -> {
        FlatZinc file = FlatZincReader.read(source, FlatZinc.TOLERANCE, false);
        file.useWarmStart(null);
        file.useSearch(false);
        yield new ModelFile(file);
      }
    };
  }

  /**
   * Writes a model as LP or MPS, as the name of the file says, and gzipped if that ends in {@code
   * .gz}. The file is written whole or not at all. Numbers stay exact, and a name that the format
   * cannot hold is replaced.
   *
   * @param objective null for none
   * @throws IllegalArgumentException if the model has more than linear and quadratic rows,
   *     indicators and special ordered sets; the message names the first such constraint
   */
  public static void write(Model model, @Nullable Objective objective, Path path)
      throws IOException {
    requireNonNull(model);
    try {
      ModelWriter.write(ModelAccess.get().matrix(model, objective), path);
    } catch (IllegalArgumentException misfit) {
      throw new IllegalArgumentException(
          "cannot write " + path + ": " + misfit.getMessage(), misfit);
    }
  }

  /**
   * Writes the model as it now is, with the file's objective. See {@link #write(Model, Objective,
   * Path)}.
   */
  public void write(Path path) throws IOException {
    if (contents.objectives().size() > 1) {
      throw new IllegalArgumentException("cannot write " + path + ": there are several objectives");
    }
    write(
        model(),
        objective()
            .map(goal -> maximizes() ? Objective.maximize(goal) : Objective.minimize(goal))
            .orElse(null),
        path);
  }

  /** Returns the model, which can be extended like any other. */
  public Model model() {
    return contents.model();
  }

  /** Returns the columns, or the output variables of FlatZinc, by name and in the file's order. */
  public Map<String, RealExpr> variables() {
    return Collections.unmodifiableMap(contents.variables());
  }

  /**
   * Returns the objective, or of several the weighted sum of those with the highest priority. Only
   * FlatZinc and {@code .nl} can be without one.
   */
  public Optional<RealExpr> objective() {
    return Optional.ofNullable(contents.objective());
  }

  /** Returns whether the objective is to be as great as possible. */
  public boolean maximizes() {
    return contents.maximize();
  }

  /**
   * Returns a message for each part of the file that has no effect, or an unexpected one. After
   * {@link #solve} there is one more if its solution reaches a bound that other solvers take for
   * infinite.
   */
  public List<String> warnings() {
    return Stream.concat(contents.warnings().stream(), Stream.ofNullable(answerWarning)).toList();
  }

  /** Solves the model for the file's objective, or for several in the order of their priorities. */
  public Result solve() {
    Result result = contents.solve(integerObjective);
    answerWarning =
        largeBounds == null || result.status() == Status.UNBOUNDED
            ? null
            : result.solution().flatMap(largeBounds::warning).orElse(null);
    return result;
  }
}
