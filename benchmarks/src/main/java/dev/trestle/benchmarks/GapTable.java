package dev.trestle.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How soon the large mixed models get their solutions, on two threads, read from the log. */
final class GapTable {
  private static final int SECONDS = 20;
  private static final int STEPS_PER_SECOND = 10;
  private static final Pattern LINE =
      Pattern.compile("(?m)^ *([\\d.]+)s +(\\S+) +\\S+ +\\S+ +\\d+ *(.*)$");

  /** The best objective from each time on. A proof that there is no solution counts as one. */
  private record History(NavigableMap<Double, Double> best) {
    static History of(String log) {
      NavigableMap<Double, Double> best = new TreeMap<>();
      for (Matcher line = LINE.matcher(log); line.find(); ) {
        if (!line.group(2).equals("-") || line.group(3).equals("infeasible")) {
          double value = line.group(2).equals("-") ? 0 : Double.parseDouble(line.group(2));
          best.put(Double.parseDouble(line.group(1)), value);
        }
      }
      return new History(best);
    }

    /** Berthold's primal gap to the run's last solution, in per cent. */
    double gapAt(double seconds) {
      if (best.floorKey(seconds) == null) {
        return 100;
      }
      double now = best.floorEntry(seconds).getValue();
      double last = best.lastEntry().getValue();
      return now == last
          ? 0
          : Math.min(100, 100 * Math.abs(now - last) / Math.max(Math.abs(now), Math.abs(last)));
    }
  }

  private GapTable() {}

  static void print() {
    if (!Launch.isInstalled("minizinc")) {
      return;
    }
    ResultTable table =
        new ResultTable("Problem", "First solution, s", "Gap at 2 s, %", "At 5 s", "At 10 s");
    List<History> histories = new ArrayList<>();
    for (RaceCase problem : RaceCase.read("large-mixed", RaceCase.OWN_MODELS)) {
      History history = History.of(log(problem));
      histories.add(history);
      Object first = history.best.isEmpty() ? "" : history.best.firstKey();
      table.row(problem.name(), first, history.gapAt(2), history.gapAt(5), history.gapAt(10));
    }
    draw(histories);
  }

  /** The log of a new run, or the one that the folder in {@code LOGS} has of an earlier run. */
  private static String log(RaceCase problem) {
    Optional<Path> kept =
        Optional.ofNullable(System.getenv("LOGS"))
            .map(logs -> Path.of(logs, problem.name() + ".log"));
    try {
      return kept.isPresent()
          ? Files.readString(kept.get())
          : Launch.of(
                  "./trestle",
                  "solve",
                  "-f",
                  "-p",
                  "2",
                  "--log",
                  "-t",
                  SECONDS + "000",
                  problem.flatten(RaceCase.TRESTLE))
              .run(2 * SECONDS)
              .output();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static int x(double seconds) {
    return (int) Math.round(50 + 34 * seconds);
  }

  private static int y(double gap) {
    return (int) Math.round(240 - 2 * gap);
  }

  private static void draw(List<History> histories) {
    StringBuilder svg =
        new StringBuilder(
            """
            <svg xmlns='http://www.w3.org/2000/svg' width='760' height='280' \
            font-family='sans-serif' font-size='11' fill='#222'>
            <rect width='760' height='280' fill='#fff'/>
            <text x='10' y='18'>Large mixed models on two threads: the mean gap to the solution \
            at 20 s, counting 100% before the first</text>
            """);
    for (int gap = 0; gap <= 100; gap += 20) {
      svg.append("<path d='M%d %dH%d' stroke='#ddd'/>".formatted(x(0), y(gap), x(SECONDS)))
          .append("<text x='44' y='%d' text-anchor='end'>%d%%</text>\n".formatted(y(gap) + 4, gap));
    }
    for (int second = 0; second <= SECONDS; second += 2) {
      svg.append(
          "<text x='%d' y='258' text-anchor='middle'>%d s</text>\n".formatted(x(second), second));
    }
    svg.append("<polyline fill='none' stroke='#2a78c8' stroke-width='2' points='");
    for (int step = 0; step <= SECONDS * STEPS_PER_SECOND; step++) {
      double time = (double) step / STEPS_PER_SECOND;
      double mean = histories.stream().mapToDouble(each -> each.gapAt(time)).average().orElse(100);
      svg.append(x(time)).append(',').append(y(mean)).append(' ');
    }
    try {
      Files.writeString(Path.of("docs", "charts", "gap.svg"), svg.append("'/>\n</svg>\n"));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
