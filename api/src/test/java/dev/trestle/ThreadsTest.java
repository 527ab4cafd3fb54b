package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Limits;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Attempt;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.mediator.parallel.Threads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ThreadsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 80);

  /** What is asked of a random model. */
  private record Draw(Model model, List<IntVar> integers, RealExpr cost, IntExpr wholeCost) {}

  /**
   * Works as a cluster does, on one thread: two explorers take turns, in slices so short that they
   * are stopped at all sorts of places.
   */
  private static final class Slicing implements SearchExecutor {
    @Override
    public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
      List<Explorer> explorers = List.of(own, others.build(Limits.none(), incumbent));
      Deque<Prefix> waiting = new ArrayDeque<>(List.of(Prefix.ROOT));
      for (int turn = 0; !waiting.isEmpty() && !incumbent.isSettled(); turn++) {
        Explorer explorer = explorers.get(turn % 2);
        Attempt attempt =
            incumbent.aim() == Aim.ALL && turn < 10
                ? new Attempt(Summary.NOTHING, explorer.split(waiting.remove(), 3))
                : Attempt.on(
                    explorer,
                    waiting.remove(),
                    turn < 10 ? Duration.ofNanos(30_000L * turn) : null,
                    3);
        incumbent.add(attempt.summary());
        waiting.addAll(attempt.parts());
      }
    }

    @Override
    public int parts() {
      return 3;
    }
  }

  private static Draw draw(int seed) {
    Random random = new Random(seed);
    Model model = new Model();
    model.setProjection(seed % 7 != 0);
    List<IntVar> integers = model.intVars("n", 5, -1, 2);
    List<RealExpr> x = new ArrayList<>(integers.stream().map(IntVar::toReal).toList());
    for (int i = seed % 3 * 4; i > 0; i--) {
      RealVar real = model.realVar("x");
      model.post(random.nextInt(8) == 0 ? real.ge(0) : real.ge(0).and(real.le(5)));
      x.add(real);
    }
    Supplier<RealExpr> sum =
        () ->
            RealExpr.sum(
                random
                    .ints(4, 0, x.size())
                    .mapToObj(j -> x.get(j).times(random.nextInt(7) - 3))
                    .toList());
    Supplier<IntExpr> whole =
        () ->
            IntExpr.sum(
                random
                    .ints(3, 0, 5)
                    .mapToObj(j -> integers.get(j).times(random.nextInt(7) - 3))
                    .toList());
    boolean linear = seed % 4 == 1;
    for (int row = 0; row < x.size(); row++) {
      double right = random.nextInt(30) / 3.0;
      model.post(
          switch (x.size() == 5 && !linear ? random.nextInt(3) : linear ? 5 : random.nextInt(10)) {
            case 0 -> whole.get().ne(random.nextInt(3));
            case 1 -> whole.get().times(integers.get(row % 5)).le(random.nextInt(9));
            case 2 -> whole.get().le(0).or(whole.get().ge(2));
            case 3 -> sum.get().lt(right);
            case 4 -> sum.get().le(-1).or(sum.get().ge(right));
            default -> sum.get().le(right);
          });
    }
    if (!linear && random.nextBoolean()) {
      model.post(Globals.allDifferent(integers.subList(0, 3)));
    }
    if (!linear && random.nextBoolean()) {
      model.branchOn(
          integers.subList(1, 4), Branching.values()[random.nextInt(Branching.values().length)]);
    }
    return new Draw(model, integers, sum.get().plus(sum.get()), whole.get());
  }

  private static List<Object> outcomes(int seed, SearchExecutor executor) {
    Draw draw = draw(seed);
    Model model = draw.model;
    ModelAccess.get().setExecutor(model, executor);
    List<Result> results =
        List.of(model.solve(), model.minimize(draw.cost), model.maximize(draw.wholeCost));
    results.forEach(
        result ->
            result
                .solution()
                .ifPresent(solution -> assertEquals(List.of(), model.violations(solution))));
    return List.of(
        results.stream().map(result -> result.status() + " " + result.bound()).toList(),
        model.count(),
        model
            .solutions()
            .map(solution -> draw.integers.stream().map(solution::value).toList().toString())
            .sorted()
            .toList(),
        model.solutions(draw.integers.subList(0, 4)).count());
  }

  @Test
  void everyExecutorAgreesWithOneThreadOnRandomMixedModels() {
    for (int seed = 0; seed < SEEDS; seed++) {
      List<Object> expected = outcomes(seed, Threads.ONE);
      assertEquals(
          expected,
          outcomes(seed, new Threads(2 + seed % 3, Duration.ZERO)),
          "threads, seed " + seed);
      assertEquals(expected, outcomes(seed, new Slicing()), "slices, seed " + seed);
    }
  }

  private static Result knapsacks(int seed, SearchExecutor executor) {
    Random random = new Random(seed);
    Model model = new Model();
    ModelAccess.get().setExecutor(model, executor);
    List<RealExpr> x =
        new ArrayList<>(model.intVars("taken", 22, 0, 1).stream().map(IntVar::toReal).toList());
    x.add(model.realVar("bulk", 0, 0.4));
    Supplier<RealExpr> sum =
        () -> RealExpr.sum(x.stream().map(item -> item.times(20 + random.nextInt(80))).toList());
    IntStream.range(0, 4).forEach(row -> model.post(sum.get().le(600)));
    return model.maximize(sum.get());
  }

  @Test
  void branchAndCutFindsTheSameOptimumWithEveryExecutor() {
    for (int seed = 0; seed < SEEDS / 10; seed++) {
      String expected = knapsacks(seed, Threads.ONE).toString();
      assertTrue(expected.startsWith("OPTIMAL"));
      assertEquals(
          expected, knapsacks(seed, new Threads(3, Duration.ZERO)).toString(), "seed " + seed);
      assertEquals(expected, knapsacks(seed, new Slicing()).toString(), "seed " + seed);
    }
  }

  @Test
  void aNonLinearOptimumIsProvedByThreads() {
    Model model = new Model();
    ModelAccess.get().setExecutor(model, new Threads(2, Duration.ZERO));
    RealVar x = model.realVar("x", 0, 10);
    IntVar n = model.intVar("n", -3, 5);
    Result best = model.minimize(x.sin().times(x).plus(n.toReal().minus(1.7).abs()));
    assertEquals(Status.OPTIMAL, best.status());
    assertEquals(-5.44021110889 + 0.3, best.objective().orElseThrow().doubleValue(), 1e-7);
  }

  /** Far too many solutions to list. The filter sees every node. */
  private static Model endless(Filter filter) {
    Model model = new Model();
    ModelAccess.get().setExecutor(model, new Threads(3, Duration.ZERO));
    List<IntVar> x = model.intVars("x", 30, 1, 30);
    model.post(Globals.allDifferent(x));
    model.post(Globals.custom(x, Filter.Wake.WHEN_FIXED, filter));
    return model;
  }

  private static boolean isHelper(Thread thread) {
    return thread.getName().matches("trestle-\\d+");
  }

  private static List<Thread> helpers() {
    return Thread.getAllStackTraces().keySet().stream().filter(ThreadsTest::isHelper).toList();
  }

  @Test
  void aHelpersErrorStopsAllAndReachesTheCaller() {
    Model model =
        endless(
            domains -> {
              if (isHelper(Thread.currentThread())) {
                throw new ArithmeticException("from a helper");
              }
              return true;
            });
    assertEquals(
        "from a helper", assertThrows(ArithmeticException.class, model::count).getMessage());
    assertEquals(List.of(), helpers());
    model.setThreads(1);
    assertEquals(Status.FEASIBLE, model.solve().status());
  }

  @Test
  void cancellingAnInterruptAndTheTimeLimitEachStopAll() {
    AtomicReference<Runnable> stop = new AtomicReference<>();
    Model model =
        endless(
            domains -> {
              if (isHelper(Thread.currentThread())) {
                stop.get().run();
              }
              return true;
            });
    stop.set(model::cancel);
    assertEquals(
        "cancelled", assertThrows(SearchStoppedException.class, model::count).getMessage());
    stop.set(Thread.currentThread()::interrupt);
    assertThrows(SearchStoppedException.class, model::count);
    assertTrue(Thread.interrupted());
    stop.set(() -> {});
    model.setTimeLimit(Duration.ofMillis(200));
    assertEquals(
        "time limit reached",
        assertThrows(SearchStoppedException.class, model::count).getMessage());
    assertEquals(List.of(), helpers());
  }

  @Test
  void closingAStreamEndsItsThreads() throws InterruptedException {
    try (Stream<Solution> solutions = endless(domains -> true).solutions()) {
      assertEquals(10, solutions.limit(10).count());
    }
    for (Thread helper : helpers()) {
      helper.join();
    }
    assertEquals(List.of(), helpers());
  }

  @Test
  void theNumberOfThreadsHasLimits() {
    assertEquals(
        "expected from 1 to 1024 threads, but found 0",
        assertThrows(IllegalArgumentException.class, () -> new Model().setThreads(0)).getMessage());
  }
}
