package dev.trestle.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Times whole processes of Trestle and of a peer in turn, and checks that they print the same. */
final class Races {
  private static final int RUNS = 3;
  private static final String HEAP = "-Xmx256m";

  private record Race(String name, List<String> trestle, List<String> peer) {}

  private Races() {}

  static void againstChoco() {
    compare(
        "Choco",
        List.of(
            new Race(
                "14 queens",
                count("examples/queens.toy", "queens [] 14 == Q"),
                choco("queens", 14)),
            new Race(
                "Costas 11", count("examples/costas.toy", "costas 11 == L"), choco("costas", 11))),
        HEAP);
  }

  static void againstProlog() {
    compare(
        "SWI-Prolog",
        List.of(
            prolog(
                "Naive reverse of 16,000",
                "length (nrev [1 .. 16000])",
                "numlist(1, 16000, L), nrev(L, M), length(M, R)"),
            prolog("tak 33 16 8", "tak 33 16 8", "tak(33, 16, 8, R)"),
            prolog(
                "Sieve to 100,000",
                "length (sieve [2 .. 100000])",
                "numlist(2, 100000, L), sieve(L, M), length(M, R)"),
            prolog(
                "Permutation sort of 11",
                "last (permSort [11, 10 .. 1])",
                "numlist(1, 11, L), reverse(L, M), perm_sort(M, S), last(S, R)"),
            prolog(
                "All 10 queens, generate and test",
                "length (collect (queens 10))",
                "findall(Q, queens(10, Q), L), length(L, R)")),
        "");
  }

  private static List<String> count(String file, String goal) {
    return List.of("./trestle", file, "--count", "-g", goal);
  }

  private static List<String> choco(String problem, int size) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return List.of(
        java,
        HEAP,
        "-XX:+UseSerialGC",
        "-cp",
        System.getProperty("java.class.path"),
        ChocoModels.class.getName(),
        problem,
        Integer.toString(size));
  }

  private static Race prolog(String name, String goal, String query) {
    return new Race(
        name,
        List.of("./trestle", "benchmarks/programs/classics.toy", "-g", goal),
        List.of(
            "swipl",
            "-O",
            "-q",
            "-g",
            query + ", print(R), nl",
            "-t",
            "halt",
            "benchmarks/programs/classics.pl"));
  }

  private static void compare(String peer, List<Race> races, String javaOptions) {
    List<Double> ratios = new ArrayList<>();
    Timing.header("Problem", "Trestle, s", peer + ", s", "Ratio");
    try {
      for (Race race : races) {
        List<Double> ours = new ArrayList<>();
        List<Double> theirs = new ArrayList<>();
        for (int i = 0; i < RUNS; i++) {
          String expected = time(race.peer, "", theirs);
          String actual = time(race.trestle, javaOptions, ours);
          if (!expected.equals(actual)) {
            throw new IllegalStateException(
                race.name + ": " + peer + " printed " + expected + ", and Trestle " + actual);
          }
        }
        ratios.add(Timing.median(theirs) / Timing.median(ours));
        Timing.row(
            race.name, Timing.median(ours), Timing.median(theirs), ratios.get(ratios.size() - 1));
      }
      Timing.row("Geometric mean", "", "", Timing.geometricMean(ratios));
    } catch (IOException notInstalled) {
      System.out.println(
          "Skipped, since " + peer + " could not be run: " + notInstalled.getMessage());
    }
  }

  /** Adds the seconds that a command takes to a list, and returns what it printed. */
  private static String time(List<String> command, String javaOptions, List<Double> seconds)
      throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("TRESTLE_JAVA_OPTS", javaOptions);
    long start = System.nanoTime();
    Process process = builder.start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    process.onExit().join();
    seconds.add((double) (System.nanoTime() - start) / 1e9);
    return output.strip();
  }
}
