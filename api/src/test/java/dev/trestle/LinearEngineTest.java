package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import dev.trestle.search.presolve.MixedModel;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Linear models, against the exact optimiser, which shares no code with the search that learns. */
class LinearEngineTest {
  private static final int SEEDS = Integer.getInteger("seeds", 80);

  private record Drawn(Model model, RealExpr cost) {}

  private static Rational number(Random random, int style) {
    Rational value = Rational.of(random.nextInt(25) - 12);
    return switch (style) {
      case 1 -> value.divide(Rational.of(1 + random.nextInt(7)));
      case 2 -> value.multiply(Rational.of(10).pow(random.nextInt(7) - 3));
      case 3 -> value.add(Rational.of(random.nextInt(3) - 1, 1_000_000_000_000L).multiply(value));
      case 4 -> Rational.of(value.signum());
      default -> value;
    };
  }

  /** Rows pass through or near a hidden point, so that most are feasible and many degenerate. */
  private static Drawn draw(int seed, int integers, int reals, int rows) {
    Random random = new Random(seed);
    Model model = new Model();
    List<RealExpr> x = new ArrayList<>();
    List<Rational> hidden = new ArrayList<>();
    for (int j = 0; j < integers + reals; j++) {
      int low = random.nextInt(4) > 0 ? 0 : random.nextInt(3) - 2;
      int high = low + (j < integers ? 1 + random.nextInt(4) / 3 : 1 + random.nextInt(9));
      x.add(j < integers ? model.intVar("x" + j).toReal() : model.realVar("r" + j));
      model.post(
          j >= integers && random.nextInt(8) == 0 ? Constraint.all(List.of()) : x.get(j).ge(low));
      model.post(
          j >= integers && random.nextInt(3) == 0 ? Constraint.all(List.of()) : x.get(j).le(high));
      hidden.add(Rational.of(low + random.nextInt(high - low + 1)));
    }
    RealExpr sum = RealExpr.of(0);
    for (int i = 0; i <= rows; i++) {
      sum = RealExpr.of(random.nextInt(14) == 0 ? 3 : 0);
      for (int j :
          random.ints(i == rows ? x.size() : 2 + random.nextInt(6), 0, x.size()).toArray()) {
        sum = sum.plus(x.get(j).minus(hidden.get(j)).times(number(random, seed % 5)));
      }
      Constraint below = sum.le(Rational.of(random.nextInt(3) * random.nextInt(9), 2));
      if (i < rows) {
        model.post(
            random.nextInt(7) == 0
                ? sum.eq(0)
                : random.nextInt(6) == 0 ? below.and(sum.ge(0)) : below);
      }
    }
    return new Drawn(model, sum);
  }

  private static void compare(int integers, int reals, int rows) {
    int optimal = 0;
    for (int seed = Integer.getInteger("first", 0); seed < SEEDS; seed++) {
      Drawn plain = draw(seed, integers, reals, rows);
      plain.model.setProjection(false);
      Result expected = plain.model.minimize(plain.cost);
      Drawn drawn = draw(seed, integers, reals, rows);
      ModelAccess.get()
          .setExecutor(
              drawn.model,
              seed % 8 == 1
                  ? new InRounds(seed)
                  : new Threads(seed % 7 == 0 ? 3 : 1, Duration.ZERO));
      Result actual = drawn.model.minimize(drawn.cost);
      assertEquals(expected.status(), actual.status(), "seed " + seed);
      assertEquals(expected.bound(), actual.bound(), "seed " + seed);
      optimal += actual.status() == Status.OPTIMAL ? 1 : 0;
    }
    assertTrue(optimal > SEEDS / 3, optimal + " optimal");
  }

  @Test
  void linearProgrammes() {
    compare(0, 14, 14);
  }

  @Test
  void integerProgrammes() {
    compare(11, 0, 5);
  }

  @Test
  void mixedProgrammes() {
    compare(7, 5, 8);
  }

  /** Multiple knapsacks need a real tree. Depth-first search in a fixed order is the judge. */
  @Test
  void largerTreesAgreeWithDepthFirstSearch() {
    for (int seed = 0; seed < SEEDS / 8; seed++) {
      Random random = new Random(seed);
      Model model = new Model();
      List<IntVar> x = model.intVars("x", 20, 0, 1);
      Supplier<IntExpr> sum =
          () -> Globals.scalarProduct(random.ints(20, 20, 60).mapToObj(IntExpr::of).toList(), x);
      Stream.generate(sum).limit(4).forEach(load -> model.post(load.le(330)));
      IntExpr value = sum.get();
      ModelAccess.get().setExecutor(model, new Threads(1 + seed % 3, Duration.ZERO));
      Result actual = model.maximize(value);
      model.branchOn(x, Branching.DOWN);
      assertEquals(model.maximize(value).objective(), actual.objective(), "seed " + seed);
    }
  }

  /** Equal costs make nodes tie with the best solution, and such nodes pass among the threads. */
  @Test
  void threadsAgreeWhereManyNodesTie() {
    for (int seed = 0; seed < SEEDS / 16; seed++) {
      Random random = new Random(seed);
      Model model = new Model();
      List<IntVar> x = model.intVars("x", 18, 0, 1);
      RealExpr missed = RealExpr.of(0);
      for (int row = 0; row < 3; row++) {
        RealVar gap = model.realVar("gap", 0, 1000);
        RealExpr load =
            Globals.scalarProduct(
                    random.ints(18, 1, 20).mapToObj(i -> IntExpr.of(2 * i)).toList(), x)
                .toReal()
                .minus(171.5);
        model.post(gap.ge(load));
        model.post(gap.ge(load.times(-1)));
        missed = missed.plus(gap);
      }
      Result alone = model.minimize(missed);
      ModelAccess.get().setExecutor(model, new Threads(3, Duration.ZERO));
      Result shared = model.minimize(missed);
      assertEquals(Status.OPTIMAL, shared.status(), "seed " + seed);
      assertEquals(alone.objective(), shared.objective(), "seed " + seed);
    }
  }

  @Test
  void integersWithoutBoundsAgreeWithThoseInALargeBox() {
    int unbounded = 0;
    for (int seed = Integer.getInteger("first", 0); seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Model model = new Model();
      List<IntVar> x = Stream.generate(() -> model.intVar("x")).limit(3).toList();
      Supplier<IntExpr> sum =
          () -> Globals.scalarProduct(random.ints(3, -5, 6).mapToObj(IntExpr::of).toList(), x);
      for (int i = 0; i < 2 + seed % 4; i++) {
        IntExpr row = sum.get();
        int limit = random.nextInt(19) - 6;
        model.post(
            random.nextInt(3) == 0 ? row.between(limit - random.nextInt(3), limit) : row.le(limit));
      }
      IntExpr cost = sum.get();
      Result free = model.minimize(cost);
      x.forEach(each -> model.post(each.between(-100_000, 100_000)));
      Result boxed = model.minimize(cost);
      if (free.status() == Status.UNBOUNDED) {
        assertTrue(
            boxed.objective().orElseThrow().compareTo(Rational.of(-1000)) < 0, "seed " + seed);
        unbounded++;
      } else {
        assertEquals(boxed.status(), free.status(), "seed " + seed);
        assertEquals(boxed.objective(), free.objective(), "seed " + seed);
      }
    }
    assertTrue(unbounded > 0 && unbounded < SEEDS);
  }

  @Test
  void anUnboundedTubeWithoutAWholePointIsRefuted() {
    Model model = new Model();
    List<IntVar> x = Stream.generate(() -> model.intVar("x")).limit(3).toList();
    x.forEach(each -> model.post(each.ge(0)));
    model.post(
        Globals.scalarProduct(Stream.of(11, 13, -24).map(IntExpr::of).toList(), x).between(27, 45));
    model.post(
        Globals.scalarProduct(Stream.of(7, -9, 2).map(IntExpr::of).toList(), x).between(-10, 4));
    assertEquals(Status.INFEASIBLE, model.minimize(x.get(0)).status());
  }

  @Test
  void aHilbertSystemIsSolvedExactly() {
    Model model = new Model();
    List<RealVar> x = Stream.generate(() -> model.realVar("x")).limit(7).toList();
    for (int i = 0; i < x.size(); i++) {
      int row = i;
      model.post(
          RealExpr.weightedSum(
                  IntStream.range(0, x.size()).mapToObj(j -> Rational.of(1, row + j + 1)).toList(),
                  x)
              .eq(i == 0 ? 1 : 0));
    }
    assertEquals(Optional.of(Rational.of(49)), model.minimize(x.get(0)).objective());
  }

  /** Each equation would multiply the long row by another prime, until no double could hold it. */
  @Test
  void presolveKeepsCoefficientsShortEnoughForFloatingPoint() {
    Model model = new Model();
    List<RealExpr> terms = new ArrayList<>();
    List<RealExpr> costs = new ArrayList<>();
    BigInteger prime = BigInteger.valueOf(1000);
    for (int i = 0; i < 40; i++) {
      prime = prime.nextProbablePrime();
      RealVar twin = model.realVar("twin", 0, 9);
      RealVar other = model.realVar("other", 0, 9);
      model.post(other.times(prime).eq(twin.times(997)));
      terms.add(other);
      costs.add(twin.times(1 + i % 7));
    }
    model.post(RealExpr.sum(terms).ge(30));
    model.post(
        RealExpr.sum(terms.subList(0, 35)).minus(RealExpr.sum(costs.subList(5, 40))).le(-99));
    model.post(RealExpr.sum(costs.subList(0, 30)).plus(RealExpr.sum(terms.subList(30, 40))).ge(77));
    assertNotNull(
        MixedModel.of(
            Problems.of(model, RealExpr.sum(costs)),
            null,
            integers -> List.of(),
            new Engine(Limits.none())));
  }
}
