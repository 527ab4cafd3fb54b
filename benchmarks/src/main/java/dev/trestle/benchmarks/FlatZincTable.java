package dev.trestle.benchmarks;

import dev.trestle.Result;
import dev.trestle.formats.ModelFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * Models of the MiniZinc benchmarks on the same FlatZinc and their own search, beside two peers.
 */
public final class FlatZincTable {
  private static final int MAX_SECONDS = 15;
  private static final int WARM_SECONDS = 2;
  private static final List<String> MODELS =
      List.of(
          "bibd/bibd.mzn 15_03_01.dzn",
          "costas-array/CostasArray.mzn 14.dzn",
          "fast-food/fastfood.mzn ff2.dzn",
          "flexible-jobshop/fjsp.mzn easy01.dzn",
          "golomb/golomb.mzn 09.dzn",
          "nonogram/non.mzn dom_06.dzn",
          "on-call-rostering/oc-roster.mzn 4s-10d.dzn",
          "p1f/p1f.mzn 8.dzn",
          "quasigroup7/quasigroup7.mzn 08.dzn",
          "rcpsp/rcpsp.mzn data_bl/Bl2001.dzn",
          "rectangle-packing/rect_packing.mzn data_square/rpp12_true.dzn");

  private FlatZincTable() {}

  /**
   * Takes a solver of the JVM and a file. It solves that again and again for a few seconds, and
   * prints the last output and the time of the first and of the quickest solve.
   */
  public static void main(String[] arguments) throws IOException {
    PrintStream console = System.out;
    List<Double> times = new ArrayList<>();
    String output;
    long start = System.nanoTime();
    do {
      output = arguments[0].equals("JaCoP") ? jacop(arguments[1]) : trestle(arguments[1]);
      times.add(solveTime(new Launch.Timed(0, output, false)));
    } while (System.nanoTime() - start < WARM_SECONDS * 1_000_000_000L);
    console.println(output + "\nfirst=" + times.get(0) + "\nquickest=" + Collections.min(times));
  }

  private static String trestle(String path) throws IOException {
    ModelFile file = ModelFile.read(Path.of(path));
    Result result = file.solve();
    StringJoiner lines = new StringJoiner("\n");
    result
        .solution()
        .ifPresentOrElse(
            solution ->
                file.variables()
                    .forEach(
                        (name, variable) ->
                            lines.add(name + " = " + solution.value(variable) + ";")),
            () -> lines.add("=====UNSATISFIABLE====="));
    return lines + "\nsolveTime=" + (double) result.elapsed().toNanos() / 1e9;
  }

  private static String jacop(String path) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
    org.jacop.fz.Fz2jacop.main(new String[] {"-s", path});
    return output.toString(StandardCharsets.UTF_8);
  }

  private static double solveTime(Launch.Timed run) {
    return seconds(run, "solveTime");
  }

  /** The peers report whole milliseconds at best. */
  private static double seconds(Launch.Timed run, String name) {
    return run.stopped()
        ? MAX_SECONDS
        : Math.max(
            0.001,
            Double.parseDouble(
                run.find(name + "=(\\S+)")
                    .orElseThrow(() -> new IllegalStateException("no " + name + " in " + run))));
  }

  static void print() {
    if (Launch.isInstalled("minizinc") && Launch.isInstalled("fzn-gecode")) {
      Launch.folder("MINIZINC_BENCHMARKS", "a clone of the MiniZinc benchmarks")
          .ifPresent(FlatZincTable::print);
    }
  }

  private static void print(Path folder) {
    Table table =
        new Table(
            "Model",
            "Trestle, first, ms",
            "Trestle, warm, ms",
            "Gecode, ms",
            "JaCoP, first, ms",
            "JaCoP, warm, ms",
            "Gecode to warm",
            "JaCoP, both warm",
            "JaCoP, both first");
    for (String entry : MODELS) {
      String name = entry.substring(0, entry.indexOf('/'));
      String flat = flatten(folder, entry);
      List<Launch.Timed> runs =
          Launch.race(
              List.of(
                  Launch.java("2g", FlatZincTable.class.getName(), "Trestle", flat),
                  Launch.of("fzn-gecode", "-s", flat),
                  Launch.java("2g", FlatZincTable.class.getName(), "JaCoP", flat)),
              1,
              MAX_SECONDS);
      String optimum = "(?m)^" + objective(flat) + " = (\\S+);";
      Launch.requireAgreement(
          name,
          runs,
          run ->
              run.output().contains("UNSATISFIABLE") ? "none" : run.find(optimum).orElse("some"));
      List<Launch.Timed> times =
          List.of(
              time(runs.get(0), "first"),
              time(runs.get(0), "quickest"),
              time(runs.get(1), "solveTime"),
              time(runs.get(2), "first"),
              time(runs.get(2), "quickest"));
      table.row(
          name,
          times.get(0).cell(),
          times.get(1).cell(),
          times.get(2).cell(),
          times.get(3).cell(),
          times.get(4).cell(),
          times.get(2).against(times.get(1)),
          times.get(4).against(times.get(1)),
          times.get(3).against(times.get(0)));
    }
    table.means();
    table.draw(
        "flatzinc", "The same FlatZinc and search: how many times as long the peer takes to solve");
  }

  /** With the standard library alone, so that every solver can read it. */
  private static String flatten(Path folder, String entry) {
    Path model = folder.resolve(entry.substring(0, entry.indexOf(' ')));
    Path data = model.resolveSibling(entry.substring(entry.indexOf(' ') + 1));
    String flat = Launch.scratch(".fzn").toString();
    Launch.of(
            "minizinc",
            "--solver",
            "gecode",
            "-G",
            "std",
            "-c",
            "--output-mode",
            "dzn",
            "--output-objective",
            "-O-",
            "--fzn",
            flat,
            model.toString(),
            data.toString())
        .run(MAX_SECONDS);
    return flat;
  }

  private static Launch.Timed time(Launch.Timed run, String name) {
    return new Launch.Timed(1000 * seconds(run, name), "", run.stopped());
  }

  private static String objective(String flat) {
    try {
      return Pattern.quote(
          new Launch.Timed(0, Files.readString(Path.of(flat)), false)
              .find("m..imize (\\w+);")
              .orElse("no objective"));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
