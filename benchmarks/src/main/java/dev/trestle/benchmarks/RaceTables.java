package dev.trestle.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Races on MiniZinc models: each solver is started cold, on one thread, with a search of its own.
 */
final class RaceTables {
  private static final int SECONDS = 10;

  private RaceTables() {}

  static void printChallenge() {
    Launch.folder("MZN_CHALLENGE", "a clone of the MiniZinc Challenge's problems")
        .ifPresent(folder -> print(RaceCase.read("challenge", folder)));
  }

  static void printMixed() {
    for (String list : List.of("mixed", "held-out")) {
      print(RaceCase.read(list, Path.of("benchmarks/races/mixed")));
    }
  }

  /** The command that runs FlatZinc, by the name that MiniZinc knows the solver by. */
  private static Map<String, String> solvers() {
    Map<String, String> solvers = new LinkedHashMap<>();
    solvers.put(RaceCase.TRESTLE, "./trestle solve -p 1");
    for (String peer : System.getenv().getOrDefault("PEERS", "").split(",", -1)) {
      String[] parts = peer.split("=", 2);
      if (!peer.isEmpty()) {
        solvers.put(parts[0], parts.length > 1 ? parts[1] : "minizinc --solver " + peer);
      }
    }
    return solvers;
  }

  private static void print(List<RaceCase> cases) {
    if (!Launch.isInstalled("minizinc")) {
      return;
    }
    Map<String, String> solvers = solvers();
    ResultTable table =
        new ResultTable(
            Stream.concat(
                    Stream.of("Problem", "Trestle, s"),
                    solvers.keySet().stream().skip(1).map(peer -> peer + ", s"))
                .toArray(String[]::new));
    List<List<Launch.Timed>> columns =
        Stream.<List<Launch.Timed>>generate(ArrayList::new).limit(solvers.size()).toList();
    for (RaceCase problem : cases) {
      List<Launch.Timed> runs =
          solvers.entrySet().stream()
              .map(solver -> run(solver.getValue(), problem.flatten(solver.getKey())))
              .toList();
      Launch.requireAgreement(problem.name(), runs);
      table.row(
          Stream.concat(
                  Stream.of(problem.name()),
                  runs.stream().map(run -> run.stopped() ? "" : run.cell()))
              .toArray());
      for (int k = 0; k < runs.size(); k++) {
        columns.get(k).add(runs.get(k));
      }
    }
    summarize(
        table, "Proved", columns, runs -> runs.stream().filter(run -> !run.stopped()).count());
    summarize(table, "Ratio", columns, runs -> mean(runs) / mean(columns.get(0)));
  }

  private static void summarize(
      ResultTable table,
      String label,
      List<List<Launch.Timed>> columns,
      Function<List<Launch.Timed>, Object> summary) {
    table.row(Stream.concat(Stream.of(label), columns.stream().map(summary)).toArray());
  }

  /** Geometric and shifted by a second, with twice the limit for what was not proved. */
  private static double mean(List<Launch.Timed> runs) {
    return Timing.geometricMean(
            runs.stream().map(run -> 1 + (run.stopped() ? 2.0 * SECONDS : run.seconds())).toList())
        - 1;
  }

  /** A run counts as stopped unless it has proved its result, which is then its output. */
  private static Launch.Timed run(String command, String flat) {
    Launch.Timed run =
        Launch.of(
                Stream.concat(
                        Stream.of(command.split(" ", -1)),
                        Stream.of("-f", "-t", SECONDS + "000", flat))
                    .toArray(String[]::new))
            .run(2 * SECONDS);
    String objective = objective(flat);
    if (run.output().contains("=====UNSATISFIABLE=====")) {
      return new Launch.Timed(run.seconds(), "none", false);
    }
    String value =
        run.find("(?m)^(?:_objective|" + objective + ") = (\\S+);")
            .map(text -> "%.6g".formatted(Double.parseDouble(text)))
            .orElse("some");
    return new Launch.Timed(
        run.seconds(),
        value,
        !run.output().contains(objective.isEmpty() ? "----------" : "=========="));
  }

  /** Empty if any solution will do. */
  private static String objective(String flat) {
    try {
      return new Launch.Timed(0, Files.readString(Path.of(flat)), false)
          .find("m..imize (\\w+);")
          .orElse("");
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
