package dev.trestle.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A solver in a race. It is started cold, as a process, with a search of its own.
 *
 * @param name what MiniZinc knows it by
 * @param command runs FlatZinc
 */
record Racer(String name, String command) {
  private static final Pattern MAXIMIZES =
      Pattern.compile(
          "(?im)maximize \\S+;\\s*\\z|^O0 1|^OBJSENSE\\s+MAX|^\\s*max(imi[sz]e|imum)?\\s*$");

  /**
   * How a run has ended.
   *
   * @param cost the objective, negated if it is maximised; NaN without a solution
   * @param sign -1 if it is maximised, and otherwise 1
   */
  record Finish(double seconds, boolean isProved, double cost, int sign) {
    /** Berthold's primal gap to a cost, in per cent. */
    double gap(double best) {
      if (isProved || cost <= best) {
        return 0;
      }
      return Double.isNaN(cost)
          ? 100
          : Math.min(100, 100 * (cost - best) / Math.max(Math.abs(cost), Math.abs(best)));
    }

    String cell() {
      String value = Double.isNaN(cost) ? "none" : "%.10g".formatted(sign * cost);
      return isProved ? Timing.rounded(seconds) + " s" : value;
    }
  }

  /** Trestle, and then those that {@code PEERS} names. */
  static List<Racer> all() {
    List<Racer> racers = new ArrayList<>(List.of(new Racer(RaceCase.TRESTLE, "./trestle solve")));
    for (String peer : System.getenv().getOrDefault("PEERS", "").split(",", -1)) {
      String[] parts = peer.split("=", 2);
      if (!peer.isEmpty()) {
        racers.add(new Racer(parts[0], parts.length > 1 ? parts[1] : "minizinc --solver " + peer));
      }
    }
    return racers;
  }

  String title() {
    return name.equals(RaceCase.TRESTLE) ? "Trestle" : name;
  }

  /** Of the peers, only HiGHS is given model files. */
  boolean takes(RaceCase problem) {
    return problem.isMiniZinc() || name.equals(RaceCase.TRESTLE) || name.equals("highs");
  }

  Finish run(RaceCase problem, int seconds, int threads) {
    try {
      String file = problem.isMiniZinc() ? problem.flatten(name) : problem.file();
      String text = Files.readString(Path.of(file), StandardCharsets.ISO_8859_1);
      int sign = MAXIMIZES.matcher(text).find() ? -1 : 1;
      if (!problem.isMiniZinc() && name.equals("highs")) {
        return runHighs(file, seconds, threads, sign);
      }
      Stream<String> options =
          Stream.of(
              "-p",
              "" + threads,
              "-t",
              seconds + "000",
              problem.isMiniZinc() ? "-f" : "--json",
              file);
      Launch.Timed run =
          Launch.of(
                  Stream.concat(Stream.of(command.split(" ", -1)), options).toArray(String[]::new))
              .run(2 * seconds);
      return problem.isMiniZinc() ? readFlatZinc(run, text, sign) : readJson(run, sign);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Finish readFlatZinc(Launch.Timed run, String model, int sign) {
    String objective = new Launch.Timed(0, model, false).find("m..imize (\\w+);").orElse("");
    boolean isSolved = run.output().contains("----------");
    boolean isProved =
        run.output().contains("=====UNSATISFIABLE=====")
            || (objective.isEmpty() ? isSolved : run.output().contains("=========="));
    double value =
        run.find("(?m)^(?:_objective|" + objective + ") = (\\S+);")
            .map(Double::parseDouble)
            .orElse(isSolved ? 0 : Double.NaN);
    return new Finish(run.seconds(), isProved, sign * value, sign);
  }

  private static Finish readJson(Launch.Timed run, int sign) {
    boolean isProved = run.find("\"status\": ?\"(optimal|infeasible)\"").isPresent();
    double value =
        run.find("\"objective\": ?\"~?([^\"]+)\"").map(Racer::fraction).orElse(Double.NaN);
    return new Finish(run.seconds(), isProved, sign * value, sign);
  }

  private static double fraction(String text) {
    String[] parts = (text + "/1").split("/", -1);
    return new BigDecimal(parts[0])
        .divide(new BigDecimal(parts[1]), MathContext.DECIMAL64)
        .doubleValue();
  }

  private static Finish runHighs(String file, int seconds, int threads, int sign)
      throws IOException {
    Path options =
        Files.writeString(
            Launch.scratch(".options"),
            "mip_rel_gap = 0\nlog_file = /dev/null\nthreads = "
                + threads
                + "\ntime_limit = "
                + seconds
                + "\n");
    Launch.Timed run =
        Launch.of("highs", "--options_file", options.toString(), file).run(2 * seconds);
    boolean isProved =
        run.find("(?m)^(?:  Status|Model status) +:? *(Optimal|Infeasible)").isPresent();
    String line = isProved ? "  Primal bound|Objective value +:" : "  Primal bound";
    double value =
        run.find("(?m)^(?:" + line + ") +(-?\\d[\\d.e+-]*)$")
            .map(Double::parseDouble)
            .orElse(Double.NaN);
    return new Finish(run.seconds(), isProved, sign * value, sign);
  }
}
