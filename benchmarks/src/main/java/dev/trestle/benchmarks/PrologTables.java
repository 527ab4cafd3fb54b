package dev.trestle.benchmarks;

import java.util.List;

/** Plain programs and the time to start, beside SWI-Prolog. */
final class PrologTables {
  private static final int MAX_SECONDS = 60;

  private PrologTables() {}

  static void printPrograms() {
    if (!Launch.isInstalled("swipl")) {
      return;
    }
    ResultTable table = new ResultTable("Problem", "Trestle, s", "SWI-Prolog, s", "Ratio");
    race(
        table,
        "Naive reverse of 16,000",
        "length (nrev [1 .. 16000])",
        "numlist(1, 16000, L), nrev(L, M), length(M, R)");
    race(table, "tak 33 16 8", "tak 33 16 8", "tak(33, 16, 8, R)");
    race(
        table,
        "Sieve to 100,000",
        "length (sieve [2 .. 100000])",
        "numlist(2, 100000, L), sieve(L, M), length(M, R)");
    race(
        table,
        "Permutation sort of 11",
        "last (permSort [11, 10 .. 1])",
        "numlist(1, 11, L), reverse(L, M), perm_sort(M, S), last(S, R)");
    race(
        table,
        "All 10 queens, generate and test",
        "length (collect (queens 10))",
        "findall(Q, queens(10, Q), L), length(L, R)");
    table.means();
  }

  private static void race(ResultTable table, String name, String goal, String query) {
    List<Launch.Timed> runs =
        Launch.race(
            List.of(
                Launch.of("./trestle", "benchmarks/programs/classics.toy", "-g", goal),
                Launch.of(
                    "swipl",
                    "-O",
                    "-q",
                    "-g",
                    query + ", print(R), nl",
                    "-t",
                    "halt",
                    "benchmarks/programs/classics.pl")),
            3,
            MAX_SECONDS);
    Launch.requireAgreement(name, runs);
    table.row(name, runs.get(0).cell(), runs.get(1).cell(), runs.get(1).against(runs.get(0)));
  }

  static void printStartUp() {
    if (!Launch.isInstalled("swipl")) {
      return;
    }
    List<Launch.Timed> runs =
        Launch.race(
            List.of(
                Launch.of("./trestle", "examples/ecircuit.toy", "-g", "ecircuit 0.001 == K"),
                Launch.of(
                    "swipl",
                    "-q",
                    "-g",
                    "use_module(library(clpfd)), use_module(library(clpr))",
                    "-t",
                    "halt")),
            21,
            MAX_SECONDS);
    if (!runs.get(0).output().equals("{ K -> 25 }") || !runs.get(1).output().isEmpty()) {
      throw new IllegalStateException("a run went wrong: " + runs);
    }
    new ResultTable("Whole process", "Trestle, s", "SWI-Prolog, s", "Ratio")
        .row(
            "The circuit, against loading `clpfd` and `clpr`",
            runs.get(0).cell(),
            runs.get(1).cell(),
            runs.get(1).against(runs.get(0)));
  }
}
