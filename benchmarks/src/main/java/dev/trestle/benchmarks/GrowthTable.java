package dev.trestle.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.Result;
import dev.trestle.formats.ModelFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How time and memory grow when a problem is ten times as large. */
final class GrowthTable {
  private static final int SAMPLES = 12;

  private GrowthTable() {}

  static void print() {
    ResultTable table =
        new ResultTable(
            "Problem", "Size", "Seconds", "Live heap, MB", "Ten times: seconds", "Live heap, MB");
    row(
        table,
        "Sparse linear programme, rows",
        1000,
        size -> () -> MixedTable.model(LinearProblem.inventory(size), true, null));
    row(table, "Colouring a sparse graph, nodes", 20_000, size -> () -> colour(size));
    row(
        table,
        "Reading FlatZinc, constraints",
        60_000,
        size ->
            reader(
                ".fzn",
                size,
                "",
                i ->
                    "var 0..99: variable_"
                        + i
                        + ";\nconstraint int_lin_le([1,2,-3],[variable_"
                        + i
                        + ",variable_"
                        + i / 2
                        + ",variable_"
                        + i / 3
                        + "],"
                        + i
                        + ");\n",
                "solve satisfy;"));
    row(
        table,
        "Reading MPS, columns",
        80_000,
        size ->
            reader(
                ".mps",
                size,
                IntStream.range(0, size / 4)
                    .mapToObj(i -> " L  R" + i + "\n")
                    .collect(Collectors.joining("", "ROWS\n N  COST\n", "COLUMNS\n")),
                i ->
                    String.format(
                        Locale.ROOT,
                        "    C%-7d  COST      %12.3f   R%-7d  %12d\n",
                        i,
                        -i / 1e3,
                        i / 4,
                        1 + i % 97),
                "ENDATA"));
  }

  private static Result colour(int size) {
    Model model = new Model();
    List<IntVar> colours = model.intVars("colour", size, 1, 5);
    for (int node = 2; node < size; node++) {
      for (int other : new int[] {node - 1, node / 2, node / 3}) {
        model.post(colours.get(node).ne(colours.get(other)));
      }
    }
    model.branchOn(colours);
    return model.solve();
  }

  private static Supplier<Object> reader(
      String suffix, int size, String start, IntFunction<String> item, String end) {
    Path file = Launch.scratch(suffix);
    try {
      Files.writeString(
          file,
          IntStream.range(0, size).mapToObj(item).collect(Collectors.joining("", start, end)));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
    return () -> {
      try {
        return ModelFile.read(file);
      } catch (IOException problem) {
        throw new UncheckedIOException(problem);
      }
    };
  }

  private static void row(
      ResultTable table, String name, int size, IntFunction<Supplier<Object>> problem) {
    List<Object> cells = new ArrayList<>(List.of(name, size));
    requireNonNull(problem.apply(2 * size).get());
    for (Supplier<Object> work : List.of(problem.apply(size), problem.apply(10 * size))) {
      long before = liveBytes();
      long start = System.nanoTime();
      requireNonNull(work.get());
      long nanos = System.nanoTime() - start;
      // Sampling forces collections, so it gets a run of its own.
      CompletableFuture<Object> running = CompletableFuture.supplyAsync(work);
      long peak = before;
      for (boolean done = false; !done; LockSupport.parkNanos(nanos / SAMPLES)) {
        done = running.isDone();
        peak = Math.max(peak, liveBytes());
      }
      cells.addAll(List.of((double) nanos / 1e9, (double) (peak - before) / 1e6));
    }
    table.row(cells.toArray());
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
