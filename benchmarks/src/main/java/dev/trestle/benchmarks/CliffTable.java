package dev.trestle.benchmarks;

import dev.trestle.Globals;
import dev.trestle.Model;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.formats.ModelFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * What one harmless constraint of a foreign kind costs a pure model. It should be next to nothing.
 */
public final class CliffTable {
  private static final int MAX_SECONDS = 20;

  private CliffTable() {}

  /** Solves a file: as it is, or with {@code global} or {@code real} as a second argument. */
  public static void main(String[] arguments) throws IOException {
    ModelFile file = ModelFile.read(Path.of(arguments[0]));
    Model model = file.model();
    if (arguments[1].equals("global")) {
      model.post(Globals.allDifferent(model.intVars("foreign", 3, 1, 3)));
    } else if (arguments[1].equals("real")) {
      RealVar foreign = model.realVar("foreign", 0, 1);
      model.post(foreign.le(0.25).or(foreign.ge(0.5)));
    }
    model.setFreeSearch(true);
    Result result = file.solve();
    System.out.println(result.status() + " " + result.objective());
  }

  static void print() {
    ResultTable table =
        new ResultTable("Problem", "Plain, s", "With a foreign constraint, s", "Ratio");
    Launch.folder("MIPLIB", "files of MIPLIB 3")
        .ifPresent(
            folder ->
                MiplibTable.NAMES.forEach(
                    name -> row(table, name, folder.resolve(name + ".mps").toString(), "global")));
    RaceCase.publicProblems()
        .ifPresent(
            folder ->
                RaceCase.read("challenge", folder)
                    .forEach(
                        problem ->
                            row(table, problem.name(), problem.flatten(RaceCase.TRESTLE), "real")));
    table.means();
  }

  private static void row(ResultTable table, String name, String file, String foreign) {
    List<Launch.Timed> runs =
        Launch.race(List.of(launch(file, "plain"), launch(file, foreign)), 1, MAX_SECONDS);
    Launch.requireAgreement(name, runs);
    table.row(name, runs.get(0).cell(), runs.get(1).cell(), runs.get(1).against(runs.get(0)));
  }

  private static Launch launch(String file, String foreign) {
    return Launch.java("2g", CliffTable.class.getName(), file, foreign);
  }
}
