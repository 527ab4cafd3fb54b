package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The roles of threads, the limit on work, and searches that talk only between rounds. */
class PortfolioTest {
  /** A knapsack of several dimensions, in which each item takes room in a few of them. */
  private static final class Knapsack {
    final Model model = new Model();
    final List<String> log = new CopyOnWriteArrayList<>();
    final List<IntVar> taken;
    final IntExpr worth;

    Knapsack(int items, int dimensions, int width, SearchExecutor executor) {
      Random random = new Random(1);
      taken = model.intVars("taken", items, 0, 1);
      List<IntExpr> loads = new ArrayList<>();
      for (int row = 0; row < dimensions; row++) {
        int first = random.nextInt(items);
        List<IntVar> some =
            IntStream.range(first, first + width).mapToObj(j -> taken.get(j % items)).toList();
        loads.add(weighted(some, random));
        model.post(loads.get(row).le(25L * width));
      }
      // A worth that goes with the loads makes the proof hard.
      worth = IntExpr.sum(loads).plus(weighted(taken, random));
      model.setLog(log::add);
      ModelAccess.get().setExecutor(model, executor);
    }

    private static IntExpr weighted(List<IntVar> items, Random random) {
      return IntExpr.sum(items.stream().map(item -> item.times(40 + random.nextInt(60))).toList());
    }

    /** All that a caller can see of a run, but for its time. */
    List<Object> run(long work) {
      model.setWorkLimit(work);
      List<Object> seen = new ArrayList<>();
      model.setListener(solution -> seen.add(taken.stream().map(solution::value).toList()));
      Result result = model.maximize(worth);
      assertEquals(Optional.of(Limit.WORK), result.stoppedBy());
      assertEquals(List.of(), model.violations(result.solution().orElseThrow()));
      seen.addAll(List.of(result.objective(), result.bound(), result.nodes(), result.failures()));
      return seen;
    }

    long threadsThatRun(String what) {
      return log.stream().filter(line -> line.startsWith("thread ") && line.contains(what)).count();
    }

    long movedNodes() {
      return ModelAccess.get().counters(model.progress()).getOrDefault("movedNodes", 0L);
    }
  }

  private static Threads atOnce(int threads) {
    return new Threads(threads, Duration.ZERO);
  }

  @Test
  void aLimitOnWorkGivesTheSameRunOnAnyNumberOfThreads() {
    for (int threads : new int[] {1, 2, 4, 8, 64}) {
      long work = 50_000 + 400_000 / threads;
      Knapsack first = new Knapsack(60, 8, 60, atOnce(threads));
      Knapsack second = new Knapsack(60, 8, 60, atOnce(threads));
      assertEquals(first.run(work), second.run(work), threads + " threads");
      assertEquals(threads == 1 ? 0 : threads, first.threadsThatRun(""));
    }
  }

  @Test
  void anotherSeedGivesAnotherRun() {
    Knapsack other = new Knapsack(60, 8, 60, atOnce(2));
    other.model.setSeed(1);
    assertNotEquals(new Knapsack(60, 8, 60, atOnce(2)).run(300_000), other.run(300_000));
  }

  @Test
  void mostThreadsOfALargeProblemRunOnlyHeuristics() {
    Knapsack large = new Knapsack(500, 100, 200, atOnce(8));
    assertEquals(new Knapsack(500, 100, 200, atOnce(8)).run(1_000_000), large.run(1_000_000));
    assertEquals(3, large.threadsThatRun(": LNS"));
    assertEquals(1, large.threadsThatRun(": local search"));
  }

  @Test
  void everyPlanProvesTheSameOptimum() {
    Knapsack alone = new Knapsack(16, 4, 16, Threads.ONE);
    String expected = alone.model.maximize(alone.worth).toString();
    for (int threads : new int[] {2, 4, 8, 64}) {
      Knapsack shared = new Knapsack(16, 4, 16, atOnce(threads));
      assertEquals(expected, shared.model.maximize(shared.worth).toString());
    }
  }

  @Test
  void openNodesMoveBetweenRoundsAndTheProofStaysRight() {
    Knapsack alone = new Knapsack(24, 5, 24, Threads.ONE);
    String expected = alone.model.maximize(alone.worth).toString();
    Knapsack repeatable = new Knapsack(24, 5, 24, atOnce(3));
    repeatable.model.setWorkLimit(Long.MAX_VALUE - 1);
    assertEquals(expected, repeatable.model.maximize(repeatable.worth).toString());
    assertTrue(repeatable.movedNodes() > 0);
    InRounds cluster = new InRounds(1);
    Knapsack withLosses = new Knapsack(24, 5, 24, cluster);
    assertEquals(expected, withLosses.model.maximize(withLosses.worth).toString());
    assertEquals(1, cluster.shipments);
  }

  @Test
  void aLimitOnWorkEndsACountAndAListing() {
    Model model = new Model();
    model.post(Globals.allDifferent(model.intVars("x", 20, 1, 20)));
    model.setThreads(2);
    model.setWorkLimit(20_000);
    assertThrows(SearchStoppedException.class, model::count);
    List<List<String>> runs = List.of(new ArrayList<>(), new ArrayList<>());
    for (List<String> run : runs) {
      assertThrows(
          SearchStoppedException.class,
          () -> model.solutions().forEach(solution -> run.add(solution.toString())));
    }
    assertTrue(runs.get(0).size() > 1);
    assertEquals(runs.get(0), runs.get(1));
    assertThrows(IllegalArgumentException.class, () -> model.setWorkLimit(0));
  }

  @Test
  void whatAListenerThrowsStopsARepeatableRun() {
    Knapsack knapsack = new Knapsack(60, 8, 60, atOnce(4));
    knapsack.model.setWorkLimit(Long.MAX_VALUE - 1);
    knapsack.model.setListener(
        solution -> {
          throw new UnsupportedOperationException();
        });
    assertThrows(
        UnsupportedOperationException.class, () -> knapsack.model.maximize(knapsack.worth));
  }
}
