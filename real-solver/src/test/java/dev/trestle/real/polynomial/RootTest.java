package dev.trestle.real.polynomial;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.kernel.Limits;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class RootTest {
  private static Polynomial of(long... coefficients) {
    return Polynomial.of(
        Arrays.stream(coefficients).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new));
  }

  @Test
  void plantedRootsAreFoundOnceEachAndNoOthers() {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      Polynomial product = of(1 + random.nextInt(5));
      TreeMap<Double, Boolean> isRational = new TreeMap<>();
      for (int factors = 1 + random.nextInt(5); factors > 0; factors--) {
        long top = random.nextInt(41) - 20;
        long bottom = 1 + random.nextInt(6);
        long prime = new long[] {2, 3, 5, 7}[random.nextInt(4)];
        int kind = random.nextInt(3);
        Polynomial factor =
            kind == 0
                ? of(-top, bottom)
                : of(top * top + (kind == 1 ? -prime : prime), -2 * top, 1);
        if (kind == 0) {
          isRational.put((double) top / bottom, true);
        } else if (kind == 1) {
          isRational.put(top - Math.sqrt(prime), false);
          isRational.put(top + Math.sqrt(prime), false);
        }
        for (int times = 1 + random.nextInt(3); times > 0; times--) {
          product = product.times(factor);
        }
      }
      List<Root> roots = Root.all(product, Limits.none());
      assertEquals(
          List.copyOf(isRational.values()),
          roots.stream().map(Root::isRational).toList(),
          "seed " + seed);
      Iterator<Double> planted = isRational.keySet().iterator();
      for (Root root : roots) {
        assertEquals(
            planted.next(),
            root.valueOf(RationalFunction.X).middle().doubleValue(),
            1e-13,
            "seed " + seed);
        assertEquals(0, root.signOf(product));
      }
    }
  }

  @Test
  void rootsOfDifferentPolynomialsAreOrderedExactly() {
    Root root = Root.all(of(-2, 0, 1), Limits.none()).get(1);
    assertEquals(0, root.compare(Root.all(of(-4, 0, 0, 0, 1), Limits.none()).get(1)));
    long scale = 1_000_000_000_000_000_000L;
    assertEquals(
        -1,
        Integer.signum(root.compare(Root.all(of(-2 * scale - 1, 0, scale), Limits.none()).get(1))));
  }
}
