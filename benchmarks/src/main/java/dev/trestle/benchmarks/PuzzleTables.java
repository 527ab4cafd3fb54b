package dev.trestle.benchmarks;

import dev.trestle.benchmarks.puzzles.Puzzle;
import dev.trestle.benchmarks.puzzles.Suites;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The classic integer problems, beside Choco and GNU Prolog. */
final class PuzzleTables {
  private static final int MAX_SECONDS = 60;
  private static final int MAX_FREE_SECONDS = 20;

  /** GNU Prolog's stacks do not grow. The sizes are in kilobytes. */
  private static final Map<String, String> STACKS =
      Map.of("GLOBALSZ", "500000", "CSTRSZ", "1000000", "TRAILSZ", "500000");

  private PuzzleTables() {}

  private static Launch java(String solver, String search, Puzzle puzzle) {
    return Launch.java("512m", Puzzle.class.getName(), solver, search, puzzle.name());
  }

  static void printFixed() {
    String prolog = Launch.isInstalled("gplc") ? Launch.scratch(".exe").toString() : null;
    if (prolog != null) {
      Launch.of("gplc", "--no-top-level", "-o", prolog, "benchmarks/programs/puzzle.pl")
          .run(MAX_SECONDS);
    }
    printFixed(Suites.PAIR, prolog);
    printFixed(Suites.CLASSICS, prolog)
        .draw(
            "classics", "Same constraints and search order: how many times as long the peer takes");
  }

  private static ResultTable printFixed(List<Puzzle> suite, @Nullable String prolog) {
    ResultTable table =
        new ResultTable(
            "Problem",
            "Trestle, s",
            "Choco, s",
            "GNU Prolog, s",
            "Ratio to Choco",
            "Ratio to GNU Prolog");
    for (Puzzle puzzle : suite) {
      List<Launch> solvers =
          new ArrayList<>(
              List.of(java("Trestle", "fixed", puzzle), java("Choco", "fixed", puzzle)));
      if (prolog != null) {
        solvers.add(new Launch(List.of(prolog), puzzle.inProlog(), STACKS));
      }
      List<Launch.Timed> runs = Launch.race(solvers, 1, MAX_SECONDS);
      Launch.requireAgreement(puzzle.name(), runs);
      Launch.Timed ours = runs.get(0);
      table.row(
          puzzle.name(),
          ours.cell(),
          runs.get(1).cell(),
          prolog == null ? "" : runs.get(2).cell(),
          runs.get(1).against(ours),
          prolog == null ? "" : runs.get(2).against(ours));
    }
    table.means();
    return table;
  }

  static void printFree() {
    ResultTable table = new ResultTable("Problem", "Trestle, s", "Choco, s", "Ratio to Choco");
    for (Puzzle puzzle : Suites.FREE) {
      List<Launch.Timed> runs =
          Launch.race(
              List.of(java("Trestle", "free", puzzle), java("Choco", "free", puzzle)),
              1,
              MAX_FREE_SECONDS);
      Launch.requireAgreement(puzzle.name(), runs);
      table.row(
          puzzle.name(), runs.get(0).cell(), runs.get(1).cell(), runs.get(1).against(runs.get(0)));
    }
    table.means();
  }
}
