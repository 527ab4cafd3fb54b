package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Smooth terms with integers, logic and globals in the search that learns. The oracle tries every
 * assignment with projection off, where the search over boxes gets the cases one by one.
 */
class NonlinearEngineTest {
  private static final int SEEDS = Integer.getInteger("seeds", 40);
  private static final int VALUES = 3;

  private static final class Drawing {
    final Model model = new Model();
    final Random random;
    final List<IntVar> integers = new ArrayList<>();
    final List<RealVar> reals = new ArrayList<>();
    final RealExpr cost;

    /**
     * The code gives the values of the integers as its digits, or is negative to leave them open.
     */
    Drawing(int seed, int code) {
      random = new Random(seed * 7919L);
      for (int j = 0, rest = code; j < 3; j++, rest /= VALUES) {
        integers.add(
            code < 0
                ? model.intVar("i" + j, 0, VALUES - 1)
                : model.intVar("i" + j, rest % VALUES, rest % VALUES));
        reals.add(
            model.realVar(
                "x" + j,
                j - 1,
                seed % 8 == 5 + j ? Double.POSITIVE_INFINITY : 3 + random.nextInt(2)));
      }
      if (seed % 3 == 0) {
        model.post(Globals.allDifferent(integers.subList(0, 2 + seed % 2)));
      }
      Stream.generate(this::constraint).limit(2 + seed % 3).forEach(model::post);
      RealExpr mixed = sum(2).plus(term().times(1 + random.nextInt(3))).plus(term());
      cost =
          seed % 9 == 4
              ? integer().times(2).minus(integer()).toReal()
              : seed % 8 < 5 ? mixed : mixed.plus(reals.get(seed % 8 - 5).pow(4));
    }

    int number() {
      return random.nextInt(7) - 3;
    }

    RealExpr real() {
      return reals.get(random.nextInt(3));
    }

    IntVar integer() {
      return integers.get(random.nextInt(3));
    }

    RealExpr sum(int size) {
      return Stream.generate(
              () -> (random.nextInt(3) == 0 ? integer().toReal() : real()).times(number()))
          .limit(size)
          .reduce(RealExpr.of(number()), RealExpr::plus);
    }

    RealExpr term() {
      RealExpr x = real();
      RealExpr y = real();
      return switch (random.nextInt(12)) {
        case 0 -> x.times(y);
        case 1 -> sum(2).times(sum(1)).divide(4);
        case 2 -> sum(2).pow(2).divide(4);
        case 3 -> x.times(x).plus(x.times(y)).plus(y.times(y).times(2)).times(number()).divide(4);
        case 4 -> x.pow(2).plus(sum(2).pow(2)).plus(1).sqrt();
        case 5 -> x.divide(2).exp().times(number());
        case 6 -> x.plus(2).ln().times(number());
        case 7 -> y.divide(x.plus(2));
        case 8 -> sum(2).sin();
        case 9 -> x.pow(3).divide(8);
        case 10 -> x.pow(2).times(integer()).divide(2);
        default -> x.pow(2).times(number());
      };
    }

    Constraint comparison() {
      return sum(2).plus(random.nextBoolean() ? term() : real()).le(2);
    }

    Constraint constraint() {
      return switch (random.nextInt(8)) {
        case 0 -> comparison().or(comparison());
        case 1 -> integer().eq(random.nextInt(VALUES)).implies(comparison());
        case 2 -> integer().eq(0).implies(reals.get(1).le(0));
        case 3 -> reals.get(1).le(integer().min(1).times(4));
        case 5 -> comparison().iff(integer().le(0));
        case 4 -> real().eq(term().plus(integer()).plus(number()));
        default -> comparison();
      };
    }
  }

  private static boolean isDecided(Result result) {
    return result.status() == Status.OPTIMAL || result.status() == Status.INFEASIBLE;
  }

  private static double value(Optional<Rational> number, double otherwise) {
    return number.map(Rational::doubleValue).orElse(otherwise);
  }

  @Test
  void theOptimumIsTheBestOfAllAssignments() {
    int compared = 0;
    for (int seed = Integer.getInteger("first", 0); seed < SEEDS; seed++) {
      double best = Double.POSITIVE_INFINITY;
      boolean isKnown = true;
      for (int code = 0; code < VALUES * VALUES * VALUES; code++) {
        Drawing fixed = new Drawing(seed, code);
        fixed.model.setProjection(false);
        fixed.model.setNodeLimit(400);
        Result part = fixed.model.minimize(fixed.cost);
        best = Math.min(best, value(part.objective(), best));
        isKnown &= isDecided(part);
      }
      Drawing drawn = new Drawing(seed, -1);
      drawn.model.setNodeLimit(100_000);
      ModelAccess.get()
          .setExecutor(
              drawn.model,
              seed % 5 == 1
                  ? new InRounds(seed)
                  : new Threads(seed % 7 == 0 ? 2 : 1, Duration.ZERO));
      Result result = drawn.model.minimize(drawn.cost);
      String label = "seed " + seed + ": " + result + " for " + best;
      assertTrue(value(result.bound(), Double.NEGATIVE_INFINITY) <= best + 1e-9, label);
      assertTrue(result.status() != Status.INFEASIBLE || Double.isInfinite(best), label);
      if (isKnown && isDecided(result)) {
        assertEquals(best, value(result.objective(), Double.POSITIVE_INFINITY), 1e-7, label);
        assertEquals(Double.isFinite(best), drawn.model.solve().solution().isPresent(), label);
        compared++;
      }
    }
    assertTrue(compared > 0.75 * SEEDS, compared + " compared");
  }

  @Test
  void aConvexQuadraticOptimumUnderGlobalsIsExact() {
    Model model = new Model();
    List<IntVar> slots = model.intVars("slot", 12, 1, 12);
    model.post(Globals.allDifferent(slots));
    List<RealExpr> costs = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      RealVar time = model.realVar("time", 0, 20);
      model.post(time.minus(slots.get(i)).between(-0.25, 0.25));
      costs.add(time.minus(Rational.of(3 * (5 * i % 12) + 4, 3)).pow(2));
    }
    Result result = model.minimize(RealExpr.sum(costs));
    assertEquals(Optional.of(Rational.of(1, 12)), result.objective());
    assertEquals(result.objective(), result.bound());
  }

  /**
   * Every order of the tasks ties, so only a reason that leaves the order out can end the search.
   */
  @Test
  void leavesThatTieAreRejectedTogether() {
    Model model = new Model();
    List<RealVar> starts = model.realVars("start", 12, 0, 100);
    for (int i = 0; i < starts.size(); i++) {
      for (RealVar other : starts.subList(0, i)) {
        model.post(starts.get(i).ge(other.plus(1)).or(other.ge(starts.get(i).plus(1))));
      }
    }
    RealVar width = model.realVar("width", 1, 9);
    model.post(width.times(starts.get(0)).ge(14));
    model.setNodeLimit(50_000);
    Result result = model.minimize(width.plus(starts.get(0)));
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(2 * Math.sqrt(14), result.objective().orElseThrow().doubleValue(), 1e-12);
  }

  @Test
  void anOperationUnderAConnectiveNeedNotBeDefined() {
    Model model = new Model();
    RealVar x = model.realVar("x", -3, 3);
    IntVar n = model.intVar("n", 0, 1);
    model.post(x.ln().ge(1).or(n.eq(1)));
    assertEquals(Optional.of(Rational.of(-2)), model.minimize(x.plus(n)).objective());
  }

  /** The digits of a code say which plants are on, unless it is negative. */
  private static Result commitment(int seed, int code) {
    Random random = new Random(seed);
    Model model = new Model();
    List<RealVar> power = model.realVars("power", 6, 0, 10);
    List<RealExpr> costs = new ArrayList<>();
    for (int i = 0; i < power.size(); i++) {
      IntVar on = model.intVar("on", code < 0 ? 0 : code >> i & 1, code < 0 ? 1 : code >> i & 1);
      model.post(i % 2 == 0 ? power.get(i).le(on.times(10)) : on.eq(0).implies(power.get(i).le(0)));
      costs.add(
          power
              .get(i)
              .plus(i % 3)
              .pow(2)
              .times(2 + random.nextInt(5))
              .plus(on.times(20 + random.nextInt(60))));
    }
    model.post(RealExpr.sum(power).eq(8 + random.nextInt(12)));
    return model.minimize(RealExpr.sum(costs));
  }

  @Test
  void perspectiveCutsLoseNoCommitment() {
    for (int seed = 0; seed < SEEDS / 4; seed++) {
      int drawn = seed;
      Optional<Rational> best =
          IntStream.range(1, 64)
              .mapToObj(code -> commitment(drawn, code).objective())
              .flatMap(Optional::stream)
              .min(Comparator.naturalOrder());
      assertEquals(best, commitment(seed, -1).objective(), "seed " + seed);
    }
  }

  /** The LP says little of these, so the search learns from what the terms propagate. */
  @Test
  void reasonsOfTermsLoseNoAssignment() {
    for (int seed = 0; seed < SEEDS / 4; seed++) {
      Random random = new Random(seed);
      Model model = new Model();
      List<RealExpr> x = model.intVars("x", 4, 1, 12).stream().map(IntVar::toReal).toList();
      double target = 1 + random.nextInt(4000) / 1000.0;
      RealExpr ratio =
          x.get(0).sqrt().times(x.get(1).ln()).divide(x.get(2).plus(x.get(3).sin()).plus(1));
      model.post(ratio.ge(target));
      double best = Double.POSITIVE_INFINITY;
      for (int k = 0; k < 12 * 12 * 12 * 12; k++) {
        double value =
            Math.sqrt(1 + k % 12)
                * Math.log(1 + k / 12 % 12)
                / (2 + k / 144 % 12 + Math.sin(1 + k / 1728));
        best = value >= target ? Math.min(best, value) : best;
      }
      assertEquals(
          best,
          value(model.minimize(ratio).objective(), Double.POSITIVE_INFINITY),
          1e-9,
          "seed " + seed);
    }
  }

  /** Its rows make it large enough for the LP to lead, though it has no choice. */
  @Test
  void aProductAmongManyRowsHasTheSameOptimum() {
    for (int seed = 0; seed < SEEDS / 8; seed++) {
      List<Result> results = new ArrayList<>();
      for (boolean projects : new boolean[] {false, true}) {
        Random random = new Random(seed);
        Model model = new Model();
        model.setProjection(projects);
        List<RealVar> x = model.realVars("x", 4, -1, 3);
        for (int row = 0; row < 90; row++) {
          List<Integer> weights = random.ints(4, -9, 10).boxed().toList();
          model.post(
              RealExpr.weightedSum(weights, x)
                  .le(Math.round(Math.sqrt(weights.stream().mapToInt(w -> w * w).sum()))));
        }
        results.add(
            model.minimize(x.get(0).times(x.get(1)).times(3).plus(x.get(2)).minus(x.get(3).exp())));
      }
      assertEquals(Status.OPTIMAL, results.get(1).status());
      assertEquals(
          value(results.get(0).objective(), Double.NaN),
          value(results.get(1).objective(), 0),
          1e-8);
    }
  }

  @Test
  void theLpClosesTheGapOfALargeModel() {
    Model model = new Model();
    List<RealVar> x = model.realVars("x", 400, 0, 1);
    for (int i = 0; i < x.size(); i++) {
      model.post(x.get(i).plus(x.get((i + 1) % x.size())).le(1.5));
    }
    RealVar hours = model.realVar("hours", 1, 30);
    RealVar crew = model.realVar("crew", 1, 30);
    model.post(RealExpr.sum(x).ge(14));
    model.post(RealExpr.sum(x).le(hours.times(crew)));
    List<Integer> prices = IntStream.range(0, x.size()).map(i -> i % 7).boxed().toList();
    Result result = model.minimize(RealExpr.weightedSum(prices, x).plus(hours).plus(crew));
    double bound = result.bound().orElseThrow().doubleValue();
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(2 * Math.sqrt(14), result.objective().orElseThrow().doubleValue(), 1e-12);
    assertTrue(bound <= 2 * Math.sqrt(14) && bound > 2 * Math.sqrt(14) - 1e-8, result.toString());
  }
}
