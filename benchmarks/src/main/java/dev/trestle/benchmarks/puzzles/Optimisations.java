package dev.trestle.benchmarks.puzzles;

import dev.trestle.benchmarks.puzzles.Builder.Sign;
import dev.trestle.benchmarks.puzzles.Puzzle.Goal;
import dev.trestle.benchmarks.puzzles.Puzzle.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The classic problems whose optimum is to be proved. Their data are seeded. */
final class Optimisations {
  private Optimisations() {}

  static Puzzle golomb(int size) {
    return new Puzzle(
        "Golomb " + size,
        b -> {
          int[] marks = Puzzle.join(b.variables(1, 0, 0), b.variables(size - 1, 1, size * size));
          List<Integer> gaps = new ArrayList<>();
          for (int j = 1; j < size; j++) {
            for (int i = 0; i < j; i++) {
              gaps.add(
                  b.total(
                      new int[] {1, -1},
                      new int[] {marks[j], marks[i]},
                      (j - i) * (j - i + 1) / 2,
                      size * size));
            }
          }
          b.allDifferent(gaps.stream().mapToInt(Integer::intValue).toArray());
          b.difference(gaps.get(0), gaps.get(gaps.size() - 1), Sign.AT_MOST, -1);
          return new Goal(Task.MINIMIZE, marks, marks[size - 1]);
        });
  }

  /** The search orders each two tasks of a machine, and then takes the earliest starts. */
  static Puzzle jobShop(int jobs, int machines) {
    return new Puzzle(
        "Job shop " + jobs + " by " + machines,
        b -> {
          Random random = new Random(1);
          int[][] lengths =
              IntStream.range(0, jobs)
                  .mapToObj(job -> random.ints(machines, 1, 50).toArray())
                  .toArray(int[][]::new);
          int horizon = IntStream.of(Puzzle.join(lengths)).sum() / 2;
          int[][] starts =
              IntStream.range(0, jobs)
                  .mapToObj(job -> b.variables(machines, 0, horizon))
                  .toArray(int[][]::new);
          int end = b.variable(0, horizon);
          for (int job = 0; job < jobs; job++) {
            int[] route = random.ints(0, machines).distinct().limit(machines).toArray();
            for (int k = 0; k < machines; k++) {
              b.difference(
                  starts[job][route[k]],
                  k + 1 < machines ? starts[job][route[k + 1]] : end,
                  Sign.AT_MOST,
                  -lengths[job][route[k]]);
            }
          }
          IntStream.Builder orders = IntStream.builder();
          for (int machine = 0; machine < machines; machine++) {
            for (int j = 0; j < jobs; j++) {
              for (int i = 0; i < j; i++) {
                int[] first = b.variables(2, 0, 1);
                b.precedes(starts[i][machine], lengths[i][machine], starts[j][machine], first[0]);
                b.precedes(starts[j][machine], lengths[j][machine], starts[i][machine], first[1]);
                b.sum(first, Sign.EQUAL, 1);
                orders.add(first[0]);
              }
            }
          }
          return new Goal(
              Task.MINIMIZE,
              Puzzle.join(orders.build().toArray(), Puzzle.join(starts), new int[] {end}),
              end);
        });
  }

  /** Leaves out the items of least value that make the rest fit in each of three dimensions. */
  static Puzzle knapsack(int items) {
    return new Puzzle(
        "Knapsack " + items,
        b -> {
          Random random = new Random(1);
          int[] leftOut = b.variables(items, 0, 1);
          for (int dimension = 0; dimension < 3; dimension++) {
            int[] sizes = random.ints(items, -99, -9).toArray();
            b.linear(sizes, leftOut, Sign.AT_MOST, IntStream.of(sizes).sum() / 2);
          }
          return new Goal(
              Task.MINIMIZE,
              leftOut,
              b.total(random.ints(items, 10, 100).toArray(), leftOut, 0, 100 * items));
        });
  }

  /** Each worker gets a job of their own, at the least cost in all. */
  static Puzzle assignment(int size) {
    return new Puzzle(
        "Assignment " + size,
        b -> {
          Random random = new Random(1);
          int[] jobs = b.variables(size, 1, size);
          int[] costs = b.variables(size, 1, 99);
          b.allDifferent(jobs);
          for (int worker = 0; worker < size; worker++) {
            b.element(jobs[worker], random.ints(size, 1, 100).toArray(), costs[worker]);
          }
          return new Goal(
              Task.MINIMIZE,
              jobs,
              b.total(IntStream.of(costs).map(unused -> 1).toArray(), costs, 0, 99 * size));
        });
  }

  /** Colours a graph that has each edge with a chance of a half. */
  static Puzzle colouring(int nodes) {
    return new Puzzle(
        "Colouring " + nodes,
        b -> {
          Random random = new Random(1);
          int[] colours = IntStream.range(0, nodes).map(node -> b.variable(1, node + 1)).toArray();
          int used = b.variable(1, nodes);
          for (int j = 0; j < nodes; j++) {
            b.difference(colours[j], used, Sign.AT_MOST, 0);
            for (int i = 0; i < j; i++) {
              if (random.nextBoolean()) {
                b.difference(colours[i], colours[j], Sign.DIFFERENT, 0);
              }
            }
          }
          return new Goal(Task.MINIMIZE, Puzzle.join(colours, new int[] {used}), used);
        });
  }
}
