package dev.trestle.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.DeepStack;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs benchmarks by name, from the repository's root, and prints their tables in Markdown. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] names) {
    Map<String, Runnable> all = new LinkedHashMap<>();
    all.put("classics", PuzzleTables::printFixed);
    all.put("free", PuzzleTables::printFree);
    all.putAll(RaceTables.all());
    all.put("records", RecordTable::print);
    all.put("gap-over-time", GapTable::print);
    all.put("cliffs", CliffTable::print);
    all.put("miplib", MiplibTable::print);
    all.put("quadratic", QuadraticTable::print);
    all.put("nonlinear", NonlinearTable::print);
    all.put("mixed", MixedTable::print);
    all.put("start-up", PrologTables::printStartUp);
    all.put("prolog", PrologTables::printPrograms);
    all.put("projection", ProjectionTable::print);
    all.put("examples", ProjectionTable::printExamples);
    all.put("threads", ThreadsTable::print);
    all.put("scaling", ScalingTable::print);
    all.put("seeds", SeedTable::print);
    all.put("growth", GrowthTable::print);
    all.put("glass-box", GlassBoxTable::print);
    if (names.length == 0 || !all.keySet().containsAll(List.of(names))) {
      System.err.println("usage: benchmarks/run NAME...\nnames: " + String.join(" ", all.keySet()));
      System.exit(2);
    }
    for (String name : names) {
      DeepStack.call(
          () -> {
            requireNonNull(all.get(name)).run();
            return name;
          });
    }
  }
}
