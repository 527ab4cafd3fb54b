package dev.trestle.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/** The small convex quadratic programmes of Maros and Mészáros, beside ojAlgo. */
public final class QuadraticTable {
  private static final int MAX_SECONDS = 20;

  /** The files of the set that are smaller than this are solved. */
  private static final long MAX_BYTES = 100_000;

  private QuadraticTable() {}

  static void print() {
    Launch.folder("MAROS_MESZAROS", "the QPS files of Maros and Mészáros, such as HS118.QPS")
        .ifPresent(QuadraticTable::print);
  }

  private static List<Path> smallFiles(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".QPS") && file.toFile().length() < MAX_BYTES)
          .sorted()
          .toList();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static void print(Path folder) {
    ResultTable table =
        new ResultTable("File", "Optimum", "Trestle, s", "ojAlgo, s", "Ratio to ojAlgo");
    for (Path file : smallFiles(folder)) {
      Launch.Timed ours =
          Launch.of("./trestle", "solve", "-p", "1", file.toString()).run(MAX_SECONDS);
      Optional<Double> optimum =
          ours.find("status: +optimal\\s+objective: (?:\\S+ \\()?~?([^\\s)]+)")
              .map(Double::valueOf);
      Launch.Timed peer =
          Launch.java("4g", QuadraticTable.class.getName(), file.toString()).run(MAX_SECONDS);
      Optional<Double> theirs = peer.find("(?:OPTIMAL|DISTINCT) (\\S+)").map(Double::valueOf);
      boolean agrees =
          optimum.isPresent()
              && theirs.isPresent()
              && Math.abs(theirs.get() - optimum.get()) <= 1e-4 * (1 + Math.abs(optimum.get()));
      boolean counts = agrees || peer.stopped();
      table.row(
          file.toFile().getName().replace(".QPS", ""),
          optimum.map(value -> String.format(Locale.ROOT, "%.8g", value)).orElse(""),
          optimum.isPresent() || ours.stopped() ? ours.cell() : "fails",
          counts
              ? peer.cell()
              : theirs
                  .map(value -> "ends at " + String.format(Locale.ROOT, "%.8g", value))
                  .orElse("fails"),
          counts && (optimum.isPresent() || ours.stopped()) ? peer.against(ours) : "");
    }
    table.means();
  }

  /** Solves a file with ojAlgo. */
  public static void main(String[] arguments) throws IOException {
    System.setProperty("shut.up.ojAlgo", "true");
    try (InputStream input = Files.newInputStream(Path.of(arguments[0]))) {
      Optimisation.Result result =
          ExpressionsBasedModel.parse(input, ExpressionsBasedModel.FileFormat.MPS).minimise();
      System.out.println(result.getState() + " " + result.getValue());
    }
  }
}
