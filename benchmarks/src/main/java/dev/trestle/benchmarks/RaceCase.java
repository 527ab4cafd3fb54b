package dev.trestle.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A MiniZinc model with its data, from a list in {@code benchmarks/races}. */
record RaceCase(String name, List<String> arguments) {
  static final String TRESTLE = "formats/minizinc/trestle.msc";

  private static final int FLATTENING_SECONDS = 300;

  /** The files that the list names are looked for in a folder. */
  static List<RaceCase> read(String list, Path folder) {
    try {
      return Files.readAllLines(Path.of("benchmarks/races", list + ".txt")).stream()
          .filter(line -> !line.startsWith("#"))
          .map(line -> List.of(line.split(" ", -1)))
          .map(
              words ->
                  new RaceCase(
                      words.get(0),
                      words.stream()
                          .skip(1)
                          .map(
                              word ->
                                  word.endsWith("zn") || word.endsWith(".json")
                                      ? folder.resolve(word).toString()
                                      : word)
                          .toList()))
          .toList();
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
