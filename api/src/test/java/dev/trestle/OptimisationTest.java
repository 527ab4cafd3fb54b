package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OptimisationTest {
  /** Large enough for the floating-point guide; with projection off, every step is exact. */
  private static Result solve(long seed, boolean projection) {
    Random random = new Random(seed);
    Model model = new Model();
    model.setProjection(projection);
    List<IntVar> integers = model.intVars("n", 5, -1, 2);
    List<RealExpr> x = new ArrayList<>(integers.stream().map(model::bridge).toList());
    IntStream.range(0, 10).forEach(i -> x.add(model.realVar("x")));
    boolean badlyScaled = seed % 3 == 0;
    Supplier<RealExpr> sum =
        () ->
            RealExpr.sum(
                random
                    .ints(4, 0, x.size())
                    .mapToObj(
                        j ->
                            x.get(j)
                                .times(random.nextInt(7) - 3)
                                .times(
                                    badlyScaled ? Rational.of(10).pow(random.nextInt(9) - 4) : 1))
                    .toList());
    for (RealExpr real : x.subList(5, 15)) {
      model.post(random.nextInt(8) == 0 ? real.ge(0) : real.ge(0).and(real.le(5)));
    }
    for (int row = 0; row < 14; row++) {
      RealExpr left = sum.get();
      // Half of the rows pass through the origin, which makes the corners there degenerate.
      double right = random.nextBoolean() ? 0 : random.nextInt(40) / 3.0;
      model.post(
          switch (random.nextInt(12)) {
            case 0 -> left.eq(right / 4);
            case 1 -> left.lt(right);
            case 2 -> left.le(-1).or(sum.get().ge(right));
            default -> left.le(right);
          });
    }
    if (seed % 2 == 0) {
      model.post(Globals.allDifferent(integers.subList(0, 3)));
    }
    return seed % 5 == 0
        ? model.maximize(integers.get(0).times(3).minus(integers.get(1)).plus(integers.get(4)))
        : model.minimize(sum.get().plus(sum.get()));
  }

  @Test
  void theGuidedSearchAgreesWithTheExactOne() {
    int optimal = 0;
    for (int seed = 0; seed < 200; seed++) {
      Result exact = solve(seed, false);
      Result guided = solve(seed, true);
      assertEquals(exact.status(), guided.status(), "seed " + seed);
      assertEquals(exact.bound(), guided.bound(), "seed " + seed);
      optimal += exact.status() == Status.OPTIMAL ? 1 : 0;
    }
    assertTrue(optimal > 80, optimal + " optimal");
  }

  @Test
  void aStoppedSearchReportsItsBestWithABoundAndAGap() {
    Model model = new Model();
    Random random = new Random(1);
    List<IntVar> chosen = model.intVars("chosen", 60, 0, 1);
    RealExpr misses = RealExpr.of(1);
    List<int[]> rows = Stream.generate(() -> random.ints(60, 0, 100).toArray()).limit(8).toList();
    for (int[] row : rows) {
      RealVar miss = model.realVar("miss", 0, 10_000);
      model.post(
          RealExpr.sum(
                  IntStream.range(0, 60)
                      .mapToObj(j -> chosen.get(j).toReal().times(row[j]))
                      .toList())
              .plus(miss)
              .eq(1500));
      misses = misses.plus(miss);
    }
    // The filter sees each assignment, so it can stop the search once it is past a solution.
    AtomicBoolean solved = new AtomicBoolean();
    model.post(
        Globals.custom(
            chosen,
            Filter.Wake.WHEN_FIXED,
            domains -> {
              if (domains.stream().allMatch(Domain::isFixed)) {
                solved.set(
                    rows.stream()
                        .allMatch(
                            row ->
                                IntStream.range(0, 60)
                                        .mapToLong(j -> row[j] * domains.get(j).min())
                                        .sum()
                                    <= 1500));
              } else if (solved.get()) {
                model.cancel();
              }
              return true;
            }));
    Result result = model.minimize(misses);
    assertEquals(Status.FEASIBLE, result.status());
    assertTrue(result.bound().orElseThrow().compareTo(result.objective().orElseThrow()) < 0);
    assertTrue(result.gap().orElseThrow() > 0);
  }

  @Test
  void aSumOfSquaresHasAnExactOptimum() {
    Model model = new Model();
    RealVar x = model.realVar("x");
    RealVar y = model.realVar("y");
    model.post(x.plus(y.times(2)).ge(1));
    Result best = model.minimize(x.times(x).plus(y.times(y).times(2)));
    assertEquals(
        List.of(Rational.of(1, 3), Rational.of(1, 3)),
        List.of(best.value(x), best.bound().orElseThrow()));
  }

  @Test
  void aGlobalOptimumIsFoundPastLocalOnes() {
    Model model = new Model();
    RealVar x = model.realVar("x", 0, 10);
    IntVar n = model.intVar("n", 1, 2);
    Result best = model.minimize(x.sin().times(x).plus(n.toReal().minus(1.7).abs()));
    assertEquals(Status.OPTIMAL, best.status());
    assertEquals(2, best.value(n));
    assertEquals(-5.44021110889 + 0.3, best.objective().orElseThrow().doubleValue(), 1e-7);
  }

  @Test
  void anUnboundedVariableBesideTheObjectiveDoesNotMakeItUnbounded() {
    Model model = new Model();
    IntVar n = model.intVar("n", 2, 5);
    IntVar free = model.intVar("free");
    model.post(free.gt(n).or(free.lt(0)));
    Result best = model.minimize(n);
    assertEquals(Status.OPTIMAL, best.status());
    assertEquals(2, best.value(n));
  }

  @Test
  void whyFindsAFewCulpritsAmongThousands() {
    Model model = new Model();
    List<IntVar> x = model.intVars("x", 1000, 0, 3);
    for (int i = 3; i < x.size(); i++) {
      model.post(x.get(i).ne(x.get(i - 1)));
    }
    model.post("odd", x.get(0).ne(x.get(1)));
    model.post("first", x.get(0).eq(x.get(2)));
    model.post("second", x.get(1).eq(x.get(2)));
    assertEquals(List.of("odd", "first", "second"), model.why());
  }

  @Test
  void whyNamesAMinimalConflict() {
    Model model = new Model();
    IntVar n = model.intVar("n", 0, 100);
    RealVar x = model.bridge(n);
    model.post("large", x.gt(4.3));
    model.post("harmless", n.ne(7));
    assertEquals(List.of(), model.why());
    model.post(x.lt(4.9));
    assertEquals(
        List.of("the bridge of n", "large", "constraint 1"),
        model.conflict().orElseThrow().labels());
  }
}
