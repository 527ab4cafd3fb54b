package dev.trestle.benchmarks;

import dev.trestle.Branching;
import dev.trestle.Representation;
import dev.trestle.examples.GlassBoxQueens;
import dev.trestle.examples.SortedArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Figure 5 of the Ciao paper: a first solution of queens, at each level and representation. */
final class GlassBoxTable {
  private static final int RUNS = 31;

  private GlassBoxTable() {}

  static void print() {
    ResultTable table =
        new ResultTable("Queens, ms", "Default", "Bitset", "Chunks", "Sorted array");
    // The first round only warms the JVM.
    for (boolean shown : List.of(false, true)) {
      for (int size : List.of(16, 90)) {
        for (GlassBoxQueens.Level level : GlassBoxQueens.Level.values()) {
          List<Object> cells =
              new ArrayList<>(
                  List.of(
                      size
                          + (size == 16 ? ", leftmost, " : ", ff, ")
                          + level.name().toLowerCase(Locale.ROOT)));
          Arrays.asList(
                  null, Representation.BITSET, Representation.CHUNKS, SortedArray.REPRESENTATION)
              .forEach(representation -> cells.add(millis(size, level, representation)));
          if (shown) {
            table.row(cells.toArray());
          }
        }
      }
    }
  }

  private static double millis(
      int size, GlassBoxQueens.Level level, @Nullable Representation representation) {
    List<Double> times = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      GlassBoxQueens.solve(
          size, level, representation, size == 16 ? Branching.LEFTMOST : Branching.FIRST_FAIL);
      times.add((double) (System.nanoTime() - start) / 1e6);
    }
    return Timing.median(times);
  }
}
