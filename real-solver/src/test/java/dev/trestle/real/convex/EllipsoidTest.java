package dev.trestle.real.convex;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EllipsoidTest {
  private static final int SIZE = 4;

  private static Ellipsoid.Term term(int first, int second, int weight) {
    return new Ellipsoid.Term(first, second, Rational.of(weight));
  }

  /** A sum of squares of random forms, plus a linear part that has one more variable. */
  private static List<Ellipsoid.Term> draw(Random random) {
    List<Ellipsoid.Term> terms = new ArrayList<>();
    for (int square = 0; square < SIZE + 2; square++) {
      int[] form = random.ints(SIZE, -4, 5).toArray();
      for (int k = 0; k < SIZE * SIZE; k++) {
        terms.add(term(k / SIZE, k % SIZE, form[k / SIZE] * form[k % SIZE]));
      }
    }
    IntStream.rangeClosed(0, SIZE).forEach(j -> terms.add(term(j, -1, random.nextInt(401) - 200)));
    return terms;
  }

  @Test
  void everySampledPointIsInTheFiniteBoxOfItsOwnValue() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      List<Ellipsoid.Term> terms = draw(random);
      Ellipsoid ellipsoid = Ellipsoid.of(terms, Rational.ZERO, Limits.none());
      for (int sample = 0; sample < 100; sample++) {
        int[] x = random.ints(SIZE + 1, -9, 10).toArray();
        double value =
            terms.stream()
                .mapToDouble(
                    t ->
                        t.weight().doubleValue()
                            * x[t.first()]
                            * (t.second() < 0 ? 1 : x[t.second()]))
                .sum();
        Interval[] box = new Interval[SIZE + 1];
        Arrays.setAll(box, j -> j < SIZE ? Interval.ALL : new Interval(x[j], x[j] + 1));
        assertTrue(ellipsoid.narrow(box, value), "seed " + seed);
        assertTrue(
            IntStream.range(0, SIZE).allMatch(j -> box[j].isFinite() && box[j].contains(x[j])),
            "seed " + seed);
      }
    }
  }

  @Test
  void aLimitBelowTheLeastValueLeavesNothing() {
    Ellipsoid square =
        Ellipsoid.of(List.of(term(0, 0, 1), term(0, -1, -2)), Rational.ONE, Limits.none());
    assertFalse(square.narrow(new Interval[] {Interval.ALL}, -0.001));
  }

  @Test
  void aValleyHasNoBounds() {
    assertNull(
        Ellipsoid.of(
            List.of(term(0, 0, 1), term(0, 1, -2), term(1, 1, 1)), Rational.ZERO, Limits.none()));
  }
}
