package dev.trestle.benchmarks;

import java.util.List;
import java.util.stream.Stream;

/** One thread beside two, as whole processes. */
final class ThreadsTable {
  private static final int ROUNDS = 3;
  private static final int MAX_SECONDS = 180;
  private static final List<String> MIPLIB = List.of("stein45", "misc07", "mas76");

  private ThreadsTable() {}

  static void print() {
    ResultTable table = new ResultTable("Problem", "One thread, s", "Two threads, s", "Ratio");
    row(
        table,
        "Counting 15 queens",
        ".+",
        "examples/queens.toy",
        "-g",
        "queens [ff] 15 == _Q",
        "--count");
    row(
        table,
        "Shipyard: cumulative with a real cost",
        ".+",
        "benchmarks/programs/shipyard.toy",
        "-g",
        "cost");
    Launch.folder("MIPLIB3", "all of MIPLIB 3, gzipped")
        .ifPresent(
            folder ->
                MIPLIB.forEach(
                    name ->
                        row(
                            table,
                            name,
                            "objective.*",
                            "solve",
                            folder.resolve(name + ".gz").toString())));
  }

  private static void row(ResultTable table, String name, String result, String... arguments) {
    List<Launch> launches =
        Stream.of("1", "2")
            .map(
                threads ->
                    Launch.of(
                        Stream.of(
                                Stream.of("./trestle"),
                                Stream.of(arguments),
                                Stream.of("--threads", threads))
                            .flatMap(words -> words)
                            .toArray(String[]::new)))
            .toList();
    List<Launch.Timed> runs = Launch.race(launches, ROUNDS, MAX_SECONDS);
    Launch.requireAgreement(name, runs, run -> run.find("(?i)(" + result + ")").orElseThrow());
    table.row(name, runs.get(0).cell(), runs.get(1).cell(), runs.get(0).against(runs.get(1)));
  }
}
