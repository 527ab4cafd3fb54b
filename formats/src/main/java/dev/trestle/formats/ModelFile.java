package dev.trestle.formats;

import static java.util.Objects.requireNonNull;

import dev.trestle.IntExpr;
import dev.trestle.Model;
import dev.trestle.Objective;
import dev.trestle.RealExpr;
import dev.trestle.Result;
import dev.trestle.access.ModelAccess;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.flatzinc.FlatZincReader;
import dev.trestle.formats.linear.LpReader;
import dev.trestle.formats.linear.MpsReader;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.formats.write.ModelWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An MPS, CPLEX LP or FlatZinc file, read into a {@link Model}.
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

  private ModelFile(Contents contents, @Nullable IntExpr integerObjective) {
    this.contents = contents;
    this.integerObjective = integerObjective;
  }

  /**
   * Reads a file of at most 256 MB, which may be gzipped. Its name tells the format if it can, and
   * otherwise its content does. The model of a FlatZinc file has the file's search.
   *
   * @throws FormatException if it is malformed, cut short or too large, or uses what is not
   *     supported
   */
  public static ModelFile read(Path path) throws IOException {
    Source source = new Source(path);
    return switch (Format.of(source)) {
      case MPS -> new ModelFile(MpsReader.read(source).build(), null);
      case LP -> new ModelFile(LpReader.read(source).build(), null);
      case FLATZINC -> {
        FlatZinc file = FlatZincReader.read(source, FlatZinc.TOLERANCE, false);
        file.useSearch(false);
        yield new ModelFile(file.contents(), file.integerObjective());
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

  /** Returns the objective. Only FlatZinc can be without one. */
  public Optional<RealExpr> objective() {
    return Optional.ofNullable(contents.objective());
  }

  /** Returns whether the objective is to be as great as possible. */
  public boolean maximizes() {
    return contents.maximize();
  }

  /** Returns a message for each part of the file that has no effect, or an unexpected one. */
  public List<String> warnings() {
    return List.copyOf(contents.warnings());
  }

  /** Solves the model for the file's objective. */
  public Result solve() {
    return contents.solve(integerObjective);
  }
}
