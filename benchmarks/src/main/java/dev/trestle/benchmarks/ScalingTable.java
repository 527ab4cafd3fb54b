package dev.trestle.benchmarks;

import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Threads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Simulates many cores. The search is split as it would be for them, each subproblem is timed on
 * one thread, and those times are dealt out in order to whichever core would be free first.
 */
final class ScalingTable implements SearchExecutor {
  /** How many times as long the subproblems of a hard search are taken to be. */
  private static final List<Double> SCALES = List.of(1.0, 1e3, 1e5);

  private final int cores;
  private final List<Double> seconds = new ArrayList<>();
  private double splitting;

  private ScalingTable(int cores) {
    this.cores = cores;
  }

  static void print() {
    Program program = Program.load(List.of(Path.of("examples/queens.toy")));
    ResultTable table =
        new ResultTable(
            "Cores",
            "Subproblems",
            "Splitting, s",
            "Searching, s",
            "Longest, ms",
            "As measured",
            "1,000 times as long",
            "100,000 times as long");
    new ScalingTable(1).measure(program, 13);
    for (int cores : List.of(16, 256, 4096)) {
      ScalingTable run = new ScalingTable(cores);
      run.measure(program, 15);
      List<Object> cells =
          new ArrayList<>(
              List.of(
                  cores,
                  run.seconds.size(),
                  run.splitting,
                  run.total(),
                  1000 * Collections.max(run.seconds)));
      SCALES.forEach(scale -> cells.add(Timing.rounded(100 * run.efficiency(scale)) + "%"));
      table.row(cells.toArray());
    }
  }

  private void measure(Program program, int queens) {
    try (Query query =
        program.query("queens [ff] " + queens + " == _Q", Options.DEFAULT, Surroundings.silent())) {
      query.share(this, true);
      query.next();
    }
  }

  @Override
  public int parts() {
    return Threads.PARTS_PER_WORKER * cores;
  }

  @Override
  public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
    long start = System.nanoTime();
    List<Prefix> parts = own.split(Prefix.ROOT, parts());
    splitting = since(start);
    // The less of two times leaves out the collector's pauses, which belong to no subproblem.
    parts.forEach(part -> seconds.add(Math.min(time(own, part), time(own, part))));
  }

  private static double time(Explorer explorer, Prefix part) {
    long start = System.nanoTime();
    explorer.explore(part);
    return since(start);
  }

  private static double since(long start) {
    return (double) (System.nanoTime() - start) / 1e9;
  }

  private double total() {
    return seconds.stream().mapToDouble(Double::doubleValue).sum();
  }

  /** The part of all the cores' time that goes into searching. */
  private double efficiency(double scale) {
    PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(cores, splitting));
    seconds.forEach(time -> free.add(free.remove() + scale * time));
    return scale * total() / (cores * Collections.max(free));
  }
}
