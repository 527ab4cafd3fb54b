package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Outward rounding must not show in the values that a user reads. */
class RoundedEndsTest {
  @Test
  void anEnclosedValueKeepsTheBoundsOfItsVariable() {
    Random random = new Random(2);
    for (int trial = 0; trial < 40; trial++) {
      Model model = new Model();
      Rational low = Rational.of(random.nextInt(1, 50), random.nextInt(3, 30));
      Rational high = low.add(Rational.of(1, 3));
      RealVar x = model.realVar("x", low, high);
      RealVar y = model.realVar("y", 0, 100);
      RealVar z = model.realVar("z", low, high);
      IntVar n = model.intVar("n", 1, 1 + trial % 2);
      model.post(y.times(y).eq(x.times(n)));
      model.post(z.exp().ge(x.exp()));
      RealExpr cost = y.exp().plus(trial % 4 < 2 ? z : z.negate());
      Solution solution = model.minimize(cost).solution().orElseThrow();
      for (RealVar each : List.of(x, z)) {
        Rational value = solution.value(each);
        assertTrue(low.compareTo(value) <= 0 && value.compareTo(high) <= 0, "trial " + trial);
      }
    }
  }

  /** Refinement magnifies the distances to both bounds of a real, which are nearly the same. */
  @Test
  void aStrictRowWithHugeNumbersIsApproached() {
    Model model = new Model();
    RealExpr a = RealExpr.of(1).minus(model.realVar("a", 0, 1));
    RealVar b = model.realVar("b", -5, -4);
    RealVar c = model.realVar("c", 0, 1);
    RealVar d = model.realVar("d", -5, -4);
    RealVar e = model.realVar("e", -4, -2);
    List<RealExpr> terms = List.of(a, b, c, d, e);
    model.post(
        RealExpr.weightedSum(List.of(-17592186044417L, 6L, -1L, -2L, 8L), terms)
            .lt(Rational.of(-136, 3)));
    RealExpr cost =
        RealExpr.weightedSum(List.of(1L, 0L, 1L, 9007199254740991L, -2147483647L), terms);
    assertEquals(Status.NOT_ATTAINED, model.minimize(cost).status());
  }
}
