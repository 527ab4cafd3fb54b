package dev.trestle.benchmarks;

import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The time to a first answer, with projection off and on. */
final class ProjectionTable {
  private static final List<String> PROBLEMS =
      List.of("knapsack", "donald", "smm", "nlcsp", "wwr", "eq10", "eq20", "alpha", "ecircuit");
  private static final long BUDGET_NANOS = 400_000_000;
  private static final int LEAST_RUNS = 3;
  private static final Duration LIMIT = Duration.ofSeconds(15);

  private record Run(double millis, long nodes, String answer) {
    Launch.Timed timed() {
      return new Launch.Timed(millis, answer, millis >= LIMIT.toMillis());
    }
  }

  private record Pair(Run off, Run on) {
    void addTo(ResultTable table, String name) {
      table.row(
          name,
          off.timed().cell(),
          off.nodes,
          on.timed().cell(),
          on.nodes,
          off.timed().against(on.timed()));
    }
  }

  private ProjectionTable() {}

  /** Table 1 of the cooperation paper. */
  static void print() {
    PROBLEMS.forEach(problem -> measure(problem, "[ff]"));
    ResultTable table =
        new ResultTable("Problem", "Off, ms", "Off, nodes", "On, ms", "On, nodes", "Speed-up");
    for (String problem : PROBLEMS) {
      for (String options : List.of("[]", "[ff]")) {
        Pair pair = measure(problem, options);
        // With ff the first of several solutions depends on the domains, and so on projection.
        if (options.equals("[]")) {
          Launch.requireAgreement(problem, List.of(pair.off.timed(), pair.on.timed()));
        }
        pair.addTo(table, problem + (options.equals("[]") ? ", naive" : ", ff"));
      }
    }
    table.draw("projection", "How many times as fast the first answer comes with projection on");
  }

  /** The goal that each example suggests. */
  static void printExamples() {
    ResultTable table =
        new ResultTable("Example", "Off, ms", "Off, nodes", "On, ms", "On, nodes", "Speed-up");
    try (Stream<Path> files = Files.walk(Path.of("examples"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".toy")).sorted().toList()) {
        Matcher goal = Pattern.compile("Try: (.*)").matcher(Files.readString(file));
        if (goal.find()) {
          measure(Program.load(List.of(file)), goal.group(1))
              .addTo(table, Path.of("examples").relativize(file).toString());
        }
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static Pair measure(String problem, String options) {
    boolean circuit = problem.equals("ecircuit");
    Program program =
        Program.load(
            List.of(Path.of(circuit ? "examples" : "examples/cooperation", problem + ".toy")));
    return measure(
        program,
        circuit ? "capacitor " + options + " 0.001 == K" : problem + " " + options + " == L");
  }

  /** The two settings take turns, each until it has used its time. */
  private static Pair measure(Program program, String goal) {
    List<List<Run>> runs = List.of(new ArrayList<>(), new ArrayList<>());
    long[] spent = new long[2];
    while (runs.get(0).size() < LEAST_RUNS
        || runs.get(1).size() < LEAST_RUNS
        || Math.min(spent[0], spent[1]) < BUDGET_NANOS) {
      for (int side = 0; side < 2; side++) {
        long start = System.nanoTime();
        if (runs.get(side).size() < LEAST_RUNS || spent[side] < 2 * BUDGET_NANOS) {
          runs.get(side).add(run(program, goal, side == 1));
        }
        spent[side] += System.nanoTime() - start;
      }
    }
    return new Pair(median(runs.get(0)), median(runs.get(1)));
  }

  private static Run median(List<Run> runs) {
    return new Run(
        Timing.median(runs.stream().map(Run::millis).toList()),
        runs.get(0).nodes,
        runs.get(0).answer);
  }

  private static Run run(Program program, String goal, boolean projection) {
    Options options = Options.DEFAULT.withProjection(projection).withTimeLimit(LIMIT);
    long opened = System.nanoTime();
    try (Query query = program.query(goal, options, Surroundings.silent())) {
      long start = System.nanoTime();
      Query.Step step = query.next();
      double millis = (double) (System.nanoTime() - start) / 1e6;
      if (System.nanoTime() - opened >= LIMIT.toNanos()) {
        return new Run((double) LIMIT.toMillis(), query.progress().nodes(), "");
      }
      if (step != Query.Step.ANSWER) {
        throw new IllegalStateException("no answer to " + goal);
      }
      return new Run(millis, query.progress().nodes(), query.answer(true).toString());
    }
  }
}
