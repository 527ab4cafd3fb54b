package dev.trestle.benchmarks;

import dev.trestle.Globals;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.IntervalVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How near classic routing problems and job shops come to their records, each in a new JVM. */
public final class RecordTable {
  private static final int SECONDS = 20;

  private RecordTable() {}

  /** Prints the cost for a file of VRPLIB, or for a job shop in the format of the OR-Library. */
  public static void main(String[] arguments) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(arguments[0]));
    Model model = new Model();
    model.setTimeLimit(Duration.ofSeconds(SECONDS));
    model.setThreads(2);
    RealExpr cost =
        arguments[0].endsWith(".vrp") ? new VrpFile(lines).post(model) : shop(lines, model);
    System.out.println(
        model.minimize(cost).objective().map(Number::doubleValue).orElse(Double.NaN));
  }

  static double[] numbers(String line) {
    return Arrays.stream(line.strip().split("\\s+", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private static RealExpr shop(List<String> lines, Model model) {
    List<double[]> jobs =
        lines.stream()
            .filter(line -> line.matches("\\s*\\d.*"))
            .skip(1)
            .map(RecordTable::numbers)
            .toList();
    long horizon = (long) jobs.stream().flatMapToDouble(Arrays::stream).sum();
    IntVar span = model.intVar("span", 0, horizon);
    Map<Double, List<IntervalVar>> machines = new TreeMap<>();
    for (double[] job : jobs) {
      IntExpr ready = IntExpr.of(0);
      for (int k = 0; k < job.length; k += 2) {
        IntVar start = model.intVar("start", 0, horizon);
        model.post(start.ge(ready));
        machines
            .computeIfAbsent(job[k], machine -> new ArrayList<>())
            .add(IntervalVar.of(start, (long) job[k + 1]));
        ready = start.plus((long) job[k + 1]);
      }
      model.post(span.ge(ready));
    }
    machines.values().forEach(tasks -> model.post(Globals.noOverlap(tasks)));
    return span.toReal();
  }

  static void print() {
    RaceCase.publicProblems().ifPresent(RecordTable::print);
  }

  private static void print(Path folder) {
    ResultTable table = new ResultTable("Problem", "Trestle", "Record", "Excess, %");
    for (RaceCase problem : RaceCase.read("records", folder)) {
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      Launch launch =
          Launch.of(
              java,
              "-cp",
              System.getProperty("java.class.path"),
              RecordTable.class.getName(),
              problem.file());
      double cost = Double.parseDouble(launch.run(3 * SECONDS).output());
      table.row(
          problem.name(),
          String.valueOf(cost),
          String.valueOf(problem.best()),
          100 * (cost / problem.best() - 1));
    }
  }
}
