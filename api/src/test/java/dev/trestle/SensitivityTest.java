package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Duals and ranges, against the textbook and against solving the changed programme. */
class SensitivityTest {
  private static final int COLUMNS = 4;
  private static final int ROWS = 4;
  private static final Rational FAR = Rational.of(1000);
  private static final Rational TINY = Rational.of(1, 1000);

  private final Model model = new Model();

  @Test
  void theRangesOfWyndorGlassAreThoseOfTheTextbook() {
    RealVar doors = model.realVar("doors", 0, Double.POSITIVE_INFINITY);
    RealVar windows = model.realVar("windows", 0, Double.POSITIVE_INFINITY);
    model.post("frames", doors.le(4));
    model.post("glass", windows.times(2).le(12));
    model.post("labour", doors.times(3).plus(windows.times(2)).le(18));
    Duals duals = model.maximize(doors.times(3).plus(windows.times(5))).duals();

    assertEquals("{frames=0, glass=1.5, labour=1}", duals.toString());
    assertEquals(Optional.of(Rational.of(2)), duals.slack("frames"));
    assertEquals(Optional.of(Rational.ZERO), duals.slack("glass"));
    assertEquals("-2 .. +inf", duals.rightSideRange("frames").toString());
    assertEquals("-6 .. +6", duals.rightSideRange("glass").toString());
    assertEquals("-6 .. +6", duals.rightSideRange("labour").toString());
    assertEquals("-3 .. +4.5", duals.costRange(doors).toString());
    assertEquals("-3 .. +inf", duals.costRange(windows).toString());
  }

  @Test
  void theComparisonsOfOneLabelMoveTogether() {
    RealVar x = model.realVar("x", 0, 10);
    RealVar y = model.realVar("y", 0, 10);
    model.post("both", x.le(2).and(y.le(3)).and(x.plus(y).le(9)));
    Duals duals = model.maximize(x.plus(y)).duals();

    assertEquals(Rational.of(2), duals.value("both"));
    assertEquals("-2 .. +4", duals.rightSideRange("both").toString());
  }

  @Test
  void integersAreHeldAndSwitchRowsOff() {
    BoolVar rented = model.boolVar("rented");
    RealVar made = model.realVar("made", 0, 100);
    model.post("small", rented.isFalse().implies(made.le(2)));
    model.post("large", rented.implies(made.le(9)));
    Duals duals = model.maximize(made.times(3).minus(rented.times(4))).duals();

    assertEquals("{small=0, large=3}", duals.toString());
    assertEquals(Optional.empty(), duals.slack("small"));
    assertEquals("-9 .. +91", duals.rightSideRange("large").toString());
    assertThrows(IllegalArgumentException.class, () -> duals.costRange(rented.toReal()));
  }

  @Test
  void aQuadraticObjectiveMustBeConvex() {
    RealVar x = model.realVar("x", 0, 10);
    RealVar y = model.realVar("y", 0, 3);
    model.post("demand", x.plus(y).ge(3));
    RealExpr squares = x.pow(2).plus(y.pow(2).times(2));
    Duals duals = model.minimize(squares).duals();

    assertEquals(Rational.of(4), duals.value("demand"));
    assertEquals("-3 .. +6", duals.rightSideRange("demand").toString());
    assertEquals(
        "there are no duals: the objective is not known to be convex",
        assertThrows(IllegalStateException.class, () -> model.maximize(squares).duals())
            .getMessage());
  }

  /** A random programme, of which one cost or one right side can be changed. */
  private record Programme(long seed, int spread, boolean isQuadratic, Rational scale) {
    Solved solve(int changed, Rational change) {
      Random random = new Random(seed);
      Model lp = new Model();
      List<RealVar> x = lp.realVars("x", COLUMNS, -2, 3);
      for (int i = 0; i < ROWS; i++) {
        List<Rational> factors = factors(random);
        factors.set(i, factors.get(i).multiply(scale));
        RealExpr sum = RealExpr.weightedSum(factors, x).minus(changed == COLUMNS + i ? change : 0);
        int side = random.nextInt(spread) + spread / 10;
        lp.post(
            "row " + i,
            switch (i) {
              case 0 -> sum.le(side);
              case 1 -> sum.ge(-side);
              case 2 -> sum.between(-side, side + 1);
              default -> sum.eq(0);
            });
      }
      List<Rational> costs = factors(random);
      if (changed >= 0 && changed < COLUMNS) {
        costs.set(changed, costs.get(changed).add(change));
      }
      RealExpr goal = RealExpr.weightedSum(costs, x);
      int sign = seed % 2 == 0 ? 1 : -1;
      for (int k = 0; isQuadratic && k < 1 + seed % COLUMNS; k++) {
        goal = goal.plus(RealExpr.weightedSum(factors(random), x).pow(2).times(sign * 0.125));
      }
      return new Solved(x, sign > 0 ? lp.minimize(goal) : lp.maximize(goal));
    }

    private List<Rational> factors(Random random) {
      return new ArrayList<>(
          random.ints(COLUMNS, -spread, spread + 1).mapToObj(Rational::of).toList());
    }
  }

  private record Solved(List<RealVar> x, Result result) {}

  /**
   * Within its range, the optimum is one polynomial of the change, whose slope at zero is the dual
   * value or the variable. Small coefficients make degenerate optima, and the scale makes rows that
   * floating point cannot hold. Without degeneracy, the polynomial fails just past the range.
   */
  @ParameterizedTest
  @CsvSource({
    "2, false, 1, 25",
    "1000, false, 1, 12",
    "2, true, 1, 6",
    "1000, true, 1, 3",
    "2, false, 1e70, 4"
  })
  void solvingAgainConfirmsEachRange(int spread, boolean isQuadratic, String scale, int count) {
    for (int seed = 0; seed < count; seed++) {
      Programme programme = new Programme(seed, spread, isQuadratic, Rational.parse(scale));
      Solved base = programme.solve(-1, Rational.ZERO);
      Duals duals = base.result.duals();
      for (int k = 0; k < COLUMNS + ROWS; k++) {
        String label = "row " + (k - COLUMNS);
        Rational slope = k < COLUMNS ? base.result.value(base.x.get(k)) : duals.value(label);
        Duals.Allowance range =
            k < COLUMNS ? duals.costRange(base.x.get(k)) : duals.rightSideRange(label);
        int changed = k;
        Function<Rational, Optional<Rational>> curve =
            change ->
                programme
                    .solve(changed, change)
                    .result
                    .objective()
                    .map(value -> value.subtract(base.result.objective().orElseThrow()))
                    .map(gain -> gain.subtract(slope.multiply(change)).divide(change.pow(2)));
        confirm(programme, curve, range.decrease(), -1);
        confirm(programme, curve, range.increase(), 1);
      }
    }
  }

  /** The curve gives what the slope leaves unexplained, over the square of the change. */
  private static void confirm(
      Programme programme,
      Function<Rational, Optional<Rational>> curve,
      Optional<Rational> allowed,
      int direction) {
    Rational end = allowed.orElse(FAR).multiply(Rational.of(direction));
    assertTrue(end.signum() * direction >= 0, programme.toString());
    Optional<Rational> inside =
        programme.isQuadratic && end.signum() != 0
            ? curve.apply(end.divide(Rational.of(3)))
            : Optional.of(Rational.ZERO);
    if (end.signum() != 0) {
      assertEquals(inside.orElseThrow(), curve.apply(end).orElseThrow(), programme.toString());
    }
    if (programme.spread > 100 && allowed.isPresent()) {
      Rational past = end.add(TINY.multiply(Rational.of(direction)));
      assertNotEquals(inside, curve.apply(past), programme.toString());
    }
  }
}
