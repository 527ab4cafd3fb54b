package dev.trestle.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/**
 * A model file, or a MiniZinc model with its data, from a list in {@code benchmarks/races}.
 *
 * @param best the best objective known, or NaN
 */
record RaceCase(String name, double best, List<String> arguments) {
  static final String TRESTLE = "formats/minizinc/trestle.msc";
  static final Path OWN_MODELS = Path.of("benchmarks/races/mixed");
  private static final int FLATTENING_SECONDS = 300;

  /** The folder that has other people's problems, each repository under its owner's name. */
  static Optional<Path> publicProblems() {
    return Launch.folder("PROBLEMS", "the repositories that the list names, as OWNER/NAME");
  }

  /** The files that the list names are looked for in a folder. */
  static List<RaceCase> read(String list, Path folder) {
    try {
      return Files.readAllLines(Path.of("benchmarks/races", list + ".txt")).stream()
          .filter(line -> !line.startsWith("#"))
          .map(line -> of(List.of(line.split(" ", -1)), folder))
          .toList();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static RaceCase of(List<String> words, Path folder) {
    return new RaceCase(
        words.get(0),
        words.get(1).equals("-") ? Double.NaN : Double.parseDouble(words.get(1)),
        words.stream()
            .skip(2)
            .map(
                word ->
                    word.startsWith("-") || word.contains("=")
                        ? word
                        : folder.resolve(word).toString())
            .toList());
  }

  boolean isMiniZinc() {
    return arguments.get(0).endsWith(".mzn");
  }

  /** The path of the model file, unpacked. */
  String file() {
    if (!arguments.get(0).endsWith(".gz")) {
      return arguments.get(0);
    }
    Path plain = Launch.scratch(".mps");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(Path.of(arguments.get(0))))) {
      Files.copy(in, plain, StandardCopyOption.REPLACE_EXISTING);
      return plain.toString();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  /** Makes FlatZinc with the library of a solver, and gives its path. */
  String flatten(String solver) {
    String flat = Launch.scratch(".fzn").toString();
    List<String> words =
        new ArrayList<>(
            List.of(
                "minizinc",
                "-c",
                "--solver",
                solver,
                "--no-output-ozn",
                "--output-mode",
                "dzn",
                "--output-objective",
                "--fzn",
                flat));
    words.addAll(arguments);
    Launch.of(words.toArray(String[]::new)).run(FLATTENING_SECONDS);
    return flat;
  }
}
