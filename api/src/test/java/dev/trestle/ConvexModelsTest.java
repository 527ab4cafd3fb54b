package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Cones, likelihoods and small programmes with integers, against closed forms and enumeration. */
class ConvexModelsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 4);

  private static void assertOptimum(double expected, Result result, String label) {
    assertEquals(Status.OPTIMAL, result.status(), label);
    assertEquals(
        expected, result.objective().orElseThrow().doubleValue(), 1e-8 * Math.abs(expected), label);
  }

  private static List<RealVar> free(Model model, int count) {
    return Stream.generate(() -> model.realVar("x")).limit(count).toList();
  }

  private static RealExpr sum(int count, IntFunction<RealExpr> term) {
    return RealExpr.sum(IntStream.range(0, count).mapToObj(term).toList());
  }

  /** The least of {@code sqrt(1 + |x|^2) - c x} is {@code sqrt(1 - |c|^2)}, if there is one. */
  @Test
  void aConeWithoutBoundsHasItsOptimumOrIsUnbounded() {
    for (int seed = 0; seed < 2 * SEEDS; seed++) {
      int[] slopes = new Random(seed * 7919L).ints(6, -6, 7).toArray();
      Model model = new Model();
      List<RealVar> x = free(model, slopes.length);
      RealVar t = model.realVar("t");
      model.post(t.ge(0));
      model.post(sum(x.size(), j -> x.get(j).pow(2)).plus(1).le(t.pow(2)));
      int weight = seed % 2 == 0 ? 16 : 4;
      Result result =
          model.minimize(t.times(weight).minus(sum(x.size(), j -> x.get(j).times(slopes[j]))));
      int room = weight * weight - IntStream.of(slopes).map(c -> c * c).sum();
      if (room > 0) {
        assertOptimum(Math.sqrt(room), result, "seed " + seed);
      } else {
        assertEquals(Status.UNBOUNDED, result.status(), "seed " + seed);
      }
    }
  }

  @Test
  void theRiskOfAChoiceOfAssetsIsACone() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed * 7919L);
      int[] gains = random.ints(7, 1, 10).toArray();
      int[] risks = random.ints(gains.length, 1, 15).toArray();
      Model model = new Model();
      List<RealVar> x =
          Stream.generate(() -> model.realVar("x", 0, 1)).limit(gains.length).toList();
      x.forEach(share -> model.post(share.eq(model.intVar("held", 0, 1).toReal())));
      RealVar t = model.realVar("t", 0, 50);
      model.post(sum(x.size(), j -> x.get(j).times(risks[j]).pow(2)).plus(4).le(t.times(t)));
      double best = Double.NEGATIVE_INFINITY;
      for (int mask = 0; mask < 1 << gains.length; mask++) {
        int gain = 0;
        int variance = 4;
        for (int j = 0; j < gains.length; j++) {
          gain += (mask >> j & 1) * gains[j];
          variance += (mask >> j & 1) * risks[j] * risks[j];
        }
        best = Math.max(best, gain - 1.5 * Math.sqrt(variance));
      }
      assertOptimum(
          best,
          model.maximize(sum(x.size(), j -> x.get(j).times(gains[j])).minus(t.times(1.5))),
          "seed " + seed);
    }
  }

  /** Both sides of a product are pushed, so the root has factors to narrow. */
  @Test
  void narrowedFactorsLoseNoOptimum() {
    for (int seed = 0; seed < SEEDS; seed++) {
      int[] c = new Random(seed * 7919L).ints(5, 1, 9).toArray();
      Model model = new Model();
      RealVar x = model.realVar("x", 1, 100);
      RealVar y = model.realVar("y", 1, 100);
      RealExpr i = model.intVar("i", 1, 15).toReal();
      RealExpr j = model.intVar("j", 1, 15).toReal();
      model.post(x.plus(y).eq(i.times(c[0]).plus(j.times(c[1]))));
      model.post(x.minus(y).eq(i.minus(j.times(c[2]))));
      double best = Double.POSITIVE_INFINITY;
      for (int k = 0; k < 15 * 15; k++) {
        double total = (1 + k % 15) * c[0] + (1 + k / 15) * c[1];
        double lead = 1 + k % 15 - (1 + k / 15) * c[2];
        double a = (total + lead) / 2;
        double b = (total - lead) / 2;
        boolean fits = Math.min(a, b) >= 1 && Math.max(a, b) <= 100;
        best = fits ? Math.min(best, a * b + 900 * c[3] / a - c[4] * a * Math.sqrt(b)) : best;
      }
      RealExpr cost =
          x.times(y).plus(RealExpr.of(900 * c[3]).divide(x)).minus(x.times(y.sqrt()).times(c[4]));
      assertOptimum(best, model.minimize(cost), "seed " + seed);
    }
  }

  /** The optimum is far below a step of the grid, so it takes the search over boxes. */
  @Test
  void theTeethOfFourGearsComeNearestToARatio() {
    Model model = new Model();
    List<RealExpr> teeth =
        Stream.<RealExpr>generate(() -> model.intVar("teeth", 12, 36).toReal()).limit(4).toList();
    RealExpr ratio = teeth.get(0).times(teeth.get(1)).divide(teeth.get(2).times(teeth.get(3)));
    double best = Double.POSITIVE_INFINITY;
    for (int k = 0; k < 25 * 25 * 25 * 25; k++) {
      double error =
          (12.0 + k % 25) * (12 + k / 25 % 25) / ((12 + k / 625 % 25) * (12 + k / 15_625))
              - 0.17329;
      best = Math.min(best, error * error);
    }
    assertOptimum(best, model.minimize(ratio.minus(0.17329).pow(2)), "gears");
  }

  @Test
  void aSampleHasItsMeanAndSpreadUnderANormalAndALaplaceLaw() {
    for (int seed = 0; seed < SEEDS; seed++) {
      int[] sample = new Random(seed * 7919L).ints(9, -50, 50).sorted().toArray();
      int n = sample.length;
      double mean = IntStream.of(sample).average().orElseThrow();
      Model model = new Model();
      RealVar mu = model.realVar("mu");
      RealVar s = model.realVar("s");
      model.post(s.gt(0));
      double variance = IntStream.of(sample).mapToDouble(v -> (v - mean) * (v - mean)).sum() / n;
      assertOptimum(
          n * (Math.log(variance) + 1) / 2,
          model.minimize(sum(n, k -> s.ln().plus(mu.minus(sample[k]).divide(s).pow(2).divide(2)))),
          "seed " + seed);
      double deviation =
          IntStream.of(sample).mapToDouble(v -> Math.abs(v - sample[n / 2])).sum() / n;
      assertOptimum(
          n * (Math.log(deviation) + 1),
          model.minimize(sum(n, k -> s.ln().plus(mu.minus(sample[k]).abs().divide(s)))),
          "seed " + seed);
    }
  }
}
