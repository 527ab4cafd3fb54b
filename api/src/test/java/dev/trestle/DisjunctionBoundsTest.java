package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Amounts that are zero or at least a batch, with no other bounds, said in several ways. */
class DisjunctionBoundsTest {
  private static final int WAYS = 6;

  private static void zeroOrBatch(Model model, RealExpr amount, int way) {
    Constraint zero = amount.eq(0);
    Constraint batch = amount.ge(60);
    IntVar on = model.boolVar("on");
    IntVar off = model.boolVar("off");
    model.post(
        switch (way) {
          case 0 -> amount.ge(on.times(60)).and(amount.le(on.times(1000)));
          case 1 -> zero.or(batch);
          case 2 -> zero.not().implies(batch);
          case 3 -> on.eq(0).implies(zero).and(on.eq(1).implies(batch));
          case 4 -> on.eq(1).iff(batch).and(off.eq(1).iff(zero)).and(on.eq(1).or(off.eq(1)));
          default -> amount.times(-2).le(-120).or(amount.le(0).and(amount.ge(0)));
        });
  }

  private static Result blend(int way) {
    Random random = new Random(5);
    Model model = new Model();
    List<RealExpr> costs = new ArrayList<>();
    for (int product = 0; product < 4; product++) {
      List<RealExpr> amounts = new ArrayList<>();
      for (int i = 0; i < 30; i++) {
        RealVar amount = model.realVar("amount");
        zeroOrBatch(model, amount, way);
        amounts.add(amount);
        costs.add(amount.times(random.nextInt(30, 80)));
      }
      model.post(RealExpr.sum(amounts).eq(500));
      for (int content = 0; content < 3; content++) {
        List<Integer> shares = random.ints(30, 0, 30).boxed().toList();
        model.post(RealExpr.weightedSum(shares, amounts).between(7000, 7500));
      }
    }
    model.setNodeLimit(200_000);
    return model.minimize(RealExpr.sum(costs));
  }

  @Test
  void everyWayGivesTheOptimumOfTheBoundedModel() {
    Rational expected = blend(0).objective().orElseThrow();
    for (int way = 1; way < WAYS; way++) {
      Result result = blend(way);
      assertEquals(Status.OPTIMAL, result.status(), "way " + way);
      assertEquals(expected, result.objective().orElseThrow(), "way " + way);
    }
  }

  @Test
  void theHullKeepsBothEndsOfEverySide() {
    Model model = new Model();
    RealVar x = model.realVar("x");
    RealVar y = model.realVar("y");
    RealExpr gap = x.minus(y);
    model.post(gap.between(-7, -5).or(gap.times(-3).between(-12, -6).and(x.le(1))));
    assertEquals(Rational.of(-7), model.minimize(gap).objective().orElseThrow());
    assertEquals(Rational.of(4), model.maximize(gap).objective().orElseThrow());
    assertEquals(Status.UNBOUNDED, model.maximize(x).status());
  }
}
