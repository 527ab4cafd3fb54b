package dev.trestle.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Races Trestle against its peers on the lists of {@code benchmarks/races}. */
final class RaceTables {
  /** Proved optima that differ by more than this part contradict each other. */
  private static final double AGREEMENT = 1e-4;

  /**
   * A list, with the limit and the threads of each run, and whether its models are the project's.
   */
  private record Race(String list, int seconds, int threads, boolean isOwn) {}

  private static final List<Race> RACES =
      List.of(
          new Race("mixed", 10, 1, true),
          new Race("held-out", 10, 1, true),
          new Race("challenge", 10, 1, false),
          new Race("miplib", 10, 1, false),
          new Race("public-mixed", 10, 1, false),
          new Race("quadratic", 10, 1, false),
          new Race("minlplib", 10, 1, false),
          new Race("netlib", 30, 1, false),
          new Race("large-mixed", 20, 2, true),
          new Race("large-cp", 20, 2, false),
          new Race("large-mip", 20, 2, false));

  /** The runs of one solver, and their gaps. */
  private record Column(List<Racer.Finish> runs, List<Double> gaps) {
    /** Geometric and shifted by a second, with twice the limit for what was not proved. */
    double meanTime(int limit) {
      return Timing.geometricMean(
              runs.stream().map(run -> 1 + (run.isProved() ? run.seconds() : 2.0 * limit)).toList())
          - 1;
    }
  }

  private RaceTables() {}

  /** Each race by the name of its benchmark. */
  static Map<String, Runnable> all() {
    Map<String, Runnable> all = new LinkedHashMap<>();
    RACES.forEach(race -> all.put("race-" + race.list, () -> print(race)));
    return all;
  }

  private static void print(Race race) {
    if (race.isOwn) {
      print(race, RaceCase.OWN_MODELS);
    } else {
      RaceCase.publicProblems().ifPresent(folder -> print(race, folder));
    }
  }

  private static void print(Race race, Path folder) {
    List<RaceCase> cases = RaceCase.read(race.list, folder);
    if (cases.stream().anyMatch(RaceCase::isMiniZinc) && !Launch.isInstalled("minizinc")) {
      return;
    }
    List<Racer> racers =
        Racer.all().stream().filter(racer -> cases.stream().allMatch(racer::takes)).toList();
    ResultTable table =
        new ResultTable(
            Stream.concat(Stream.of("Problem"), racers.stream().map(Racer::title))
                .toArray(String[]::new));
    List<Column> columns =
        racers.stream().map(racer -> new Column(new ArrayList<>(), new ArrayList<>())).toList();
    for (RaceCase problem : cases) {
      List<Racer.Finish> runs =
          racers.stream().map(racer -> racer.run(problem, race.seconds, race.threads)).toList();
      requireAgreement(problem, runs);
      double best =
          Stream.concat(
                  Stream.of(runs.get(0).sign() * problem.best()),
                  runs.stream().map(Racer.Finish::cost))
              .filter(cost -> !cost.isNaN())
              .min(Double::compare)
              .orElse(Double.NaN);
      for (int k = 0; k < runs.size(); k++) {
        columns.get(k).runs.add(runs.get(k));
        columns.get(k).gaps.add(runs.get(k).gap(best));
      }
      row(table, problem.name(), runs, Racer.Finish::cell);
    }
    row(
        table,
        "Proved",
        columns,
        column -> column.runs.stream().filter(Racer.Finish::isProved).count());
    row(
        table,
        "Ratio",
        columns,
        column -> column.meanTime(race.seconds) / columns.get(0).meanTime(race.seconds));
    row(
        table,
        "Mean gap, %",
        columns,
        column -> column.gaps.stream().mapToDouble(gap -> gap).average().orElseThrow());
  }

  private static void requireAgreement(RaceCase problem, List<Racer.Finish> runs) {
    List<Double> optima =
        runs.stream().filter(Racer.Finish::isProved).map(Racer.Finish::cost).toList();
    for (double optimum : optima) {
      double first = optima.get(0);
      if (Double.isNaN(optimum) != Double.isNaN(first)
          || Math.abs(optimum - first) > AGREEMENT * (1 + Math.abs(first))) {
        throw new IllegalStateException("the solvers differ on " + problem.name() + ": " + runs);
      }
    }
  }

  private static <T> void row(
      ResultTable table, String label, List<T> items, Function<T, Object> cell) {
    table.row(Stream.concat(Stream.of(label), items.stream().map(cell)).toArray());
  }
}
