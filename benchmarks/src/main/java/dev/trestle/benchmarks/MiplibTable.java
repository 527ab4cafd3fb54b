package dev.trestle.benchmarks;

import java.io.File;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.integer.IntegerStrategy;

/** Files of MIPLIB 3 to a proved optimum, beside ojAlgo, CBC and GLPK. */
public final class MiplibTable {
  private static final int MAX_SECONDS = 20;
  static final List<String> NAMES =
      List.of(
          "bell3a",
          "dcmulti",
          "egout",
          "flugpl",
          "gt2",
          "khb05250",
          "lseu",
          "misc03",
          "p0033",
          "rgn");

  /** A solver's command for a file, and where it prints a proved optimum. */
  private record Solver(Function<String, Launch> command, String optimum) {}

  private MiplibTable() {}

  /** Solves a file with ojAlgo on one thread. */
  public static void main(String[] arguments) {
    System.setProperty("shut.up.ojAlgo", "true");
    ExpressionsBasedModel model = ExpressionsBasedModel.parse(new File(arguments[0]));
    model.options.integer(IntegerStrategy.DEFAULT.withParallelism(() -> 1));
    Optimisation.Result result = model.minimise();
    System.out.println(result.getState() + " " + result.getValue());
  }

  static void print() {
    Launch.folder("MIPLIB", "the unpacked files of MIPLIB 3, such as egout.mps")
        .ifPresent(MiplibTable::print);
  }

  private static void print(Path folder) {
    List<Optional<Solver>> solvers =
        List.of(
            Optional.of(
                new Solver(
                    file ->
                        new Launch(
                            List.of("./trestle", "solve", "-p", "1", file),
                            "",
                            Map.of("TRESTLE_JAVA_OPTS", "-Xmx256m")),
                    "status: +optimal\\s+objective: (?:\\S+ \\()?~?([^\\s)]+)")),
            Optional.of(
                new Solver(
                    file -> Launch.java("4g", MiplibTable.class.getName(), file),
                    "(?:OPTIMAL|DISTINCT) (\\S+)")),
            Optional.of(
                    new Solver(
                        file -> Launch.of("cbc", file, "-solve"),
                        "Optimal solution found\\s+Objective value: +(\\S+)"))
                .filter(unused -> Launch.isInstalled("cbc")),
            Optional.of(
                    new Solver(
                        file -> Launch.of("glpsol", "--mps", file),
                        "mip = +(\\S+) >= +tree is empty"))
                .filter(unused -> Launch.isInstalled("glpsol")));
    ResultTable table =
        new ResultTable(
            "File",
            "Trestle, s",
            "ojAlgo, s",
            "CBC, s",
            "GLPK, s",
            "Ratio to ojAlgo",
            "Ratio to CBC",
            "Ratio to GLPK");
    for (String name : NAMES) {
      Object[] cells = Collections.nCopies(2 * solvers.size(), "").toArray();
      cells[0] = name;
      Solver trestle = solvers.get(0).orElseThrow();
      String file = folder.resolve(name + ".mps").toString();
      Launch.Timed ours = trestle.command.apply(file).run(MAX_SECONDS);
      double optimum =
          Double.parseDouble(
              ours.find(trestle.optimum)
                  .orElseThrow(() -> new IllegalStateException(name + ": " + ours)));
      cells[1] = ours.cell();
      for (int k = 1; k < solvers.size(); k++) {
        if (solvers.get(k).isEmpty()) {
          continue;
        }
        Launch.Timed run = solvers.get(k).orElseThrow().command.apply(file).run(MAX_SECONDS);
        Optional<Double> theirs =
            run.find(solvers.get(k).orElseThrow().optimum).map(Double::parseDouble);
        // The peers stop at small gaps, so they are allowed to be a little off.
        boolean counts =
            run.stopped()
                || theirs
                    .filter(value -> Math.abs(value - optimum) <= 1e-4 * Math.abs(optimum))
                    .isPresent();
        cells[k + 1] =
            counts ? run.cell() : theirs.map(value -> "differs: " + value).orElse("fails");
        cells[k + solvers.size()] = counts ? run.against(ours) : "";
      }
      table.row(cells);
    }
    table.means();
  }
}
