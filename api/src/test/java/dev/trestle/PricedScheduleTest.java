package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tasks on one resource that pay by the hour of their start, against brute force. */
class PricedScheduleTest {
  private static final int TASKS = 6;
  private static final int HOURS = 9;
  private static final int NONE = 1_000_000;

  private record Instance(int[] lengths, int[] demands, int capacity, int[][] prices) {
    int cheapest(int task, int[] loads) {
      int best = task == TASKS ? 0 : NONE;
      for (int hour = 0; task < TASKS && hour < HOURS; hour++) {
        int[] more = loads.clone();
        IntStream.range(hour, hour + lengths[task]).forEach(time -> more[time] += demands[task]);
        if (IntStream.of(more).allMatch(load -> load <= capacity)) {
          best = Math.min(best, prices[task][hour] + cheapest(task + 1, more));
        }
      }
      return best;
    }
  }

  private static List<IntExpr> constants(int[] values) {
    return IntStream.of(values).mapToObj(IntExpr::of).toList();
  }

  @Test
  void theOptimumIsThatOfBruteForce() {
    for (int seed = 0; seed < Integer.getInteger("seeds", 40); seed++) {
      Random random = new Random(seed);
      int capacity = 1 + seed % 3;
      Instance instance =
          new Instance(
              random.ints(TASKS, 1, 3 + seed % 2).toArray(),
              random.ints(TASKS, 1, capacity + 1).toArray(),
              capacity,
              IntStream.range(0, TASKS)
                  .mapToObj(task -> random.ints(HOURS, 1, 99).toArray())
                  .toArray(int[][]::new));
      Model model = new Model();
      List<IntVar> starts = model.intVars("start", TASKS, 1, HOURS);
      model.post(
          Globals.cumulative(
              starts,
              constants(instance.lengths),
              constants(instance.demands),
              IntExpr.of(capacity)));
      List<RealExpr> costs = new ArrayList<>();
      for (int task = 0; task < TASKS; task++) {
        RealVar cost = model.realVar("cost", 0, 99);
        model.post(
            Globals.element(
                starts.get(task),
                IntStream.of(instance.prices[task])
                    .mapToObj(price -> RealExpr.of(Rational.of(price, 4)))
                    .toList(),
                cost));
        costs.add(cost);
      }
      int cheapest = instance.cheapest(0, new int[HOURS + 3]);
      assertEquals(
          cheapest == NONE ? Optional.empty() : Optional.of(Rational.of(cheapest, 4)),
          model.minimize(RealExpr.sum(costs)).objective(),
          "seed " + seed);
    }
  }
}
