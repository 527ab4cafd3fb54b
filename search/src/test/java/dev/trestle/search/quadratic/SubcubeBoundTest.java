package dev.trestle.search.quadratic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Rounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The bounds and the gains of random binary quadratic programmes, against all their points. */
class SubcubeBoundTest {
  private static final int SIZE = 8;
  private static final int SEEDS = Integer.getInteger("seeds", 120);
  private static final int[] PLACES = IntStream.range(0, SIZE).toArray();

  private static LinearForm<Polynomials.Monomial> polynomial(Random random, boolean hasProducts) {
    LinearForm.Builder<Polynomials.Monomial> sum = new LinearForm.Builder<>();
    for (int k = 0; k < SIZE * SIZE; k++) {
      int i = k / SIZE;
      int j = k % SIZE;
      if (i == j || (hasProducts && i < j)) {
        sum.add(
            i == j ? Polynomials.single(i) : new Polynomials.Monomial(SIZE + k, i, j),
            Rational.of(random.nextInt(15) - 6));
      }
    }
    return sum.add(Rational.of(-random.nextInt(9))).build();
  }

  private static QuadraticFunction oneHot(int... members) {
    LinearForm.Builder<Polynomials.Monomial> sum = new LinearForm.Builder<>();
    Arrays.stream(members).forEach(j -> sum.add(Polynomials.single(j), Rational.ONE));
    return new QuadraticFunction(sum.add(Rational.of(-1)).build(), true, PLACES);
  }

  private static BinaryQuadratic draw(Random random, boolean hasQuadraticRows) {
    List<QuadraticFunction> rows = new ArrayList<>();
    for (int k = random.nextInt(3); k > 0; k--) {
      rows.add(
          new QuadraticFunction(
              polynomial(random, hasQuadraticRows), random.nextInt(4) == 0, PLACES));
    }
    List<QuadraticFunction> choices =
        List.of(oneHot(0, 1, 2), oneHot(3, 4, 5), oneHot(0, 3, 6), oneHot(6, 7));
    rows.addAll(choices.subList(0, random.nextInt(5)));
    return new BinaryQuadratic(PLACES, polynomial(random, true).times(Rational.of(1, 3)), rows, 0);
  }

  private static double value(QuadraticFunction function, boolean[] x) {
    double sum = function.constant;
    for (int k = 0; k < function.variables.length; k++) {
      sum += x[function.variables[k]] ? function.coefficients[k] : 0;
    }
    for (int k = 0; k < function.weights.length; k++) {
      sum += x[function.firsts[k]] && x[function.seconds[k]] ? function.weights[k] : 0;
    }
    return sum;
  }

  private static double violation(BinaryQuadratic program, boolean[] x) {
    return program.constraints.stream()
        .mapToDouble(row -> row.isEquation ? Math.abs(value(row, x)) : Math.max(0, value(row, x)))
        .sum();
  }

  private static List<boolean[]> solutions(BinaryQuadratic program, Subcube node) {
    List<boolean[]> found = new ArrayList<>();
    for (int bits = 0; bits < 1 << SIZE; bits++) {
      boolean[] x = new boolean[SIZE];
      boolean fits = true;
      for (int j = 0; j < SIZE; j++) {
        x[j] = (bits >> j & 1) == 1;
        fits &= node.values[j] != (x[j] ? 0 : 1);
      }
      if (fits && violation(program, x) == 0) {
        found.add(x);
      }
    }
    return found;
  }

  @Test
  void noSolutionCostsLessThanTheBoundAndItsReducedCosts() {
    int nodes = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      BinaryQuadratic program = draw(random, false);
      RowRelaxation relaxation = new RowRelaxation(program);
      SubcubeBound bound =
          seed % 2 == 0
              ? new GilmoreLawlerBound(program, relaxation, steps -> {})
              : new ConvexBound(program, relaxation, steps -> {});
      Subcube node = new Subcube(program);
      for (boolean isRoot = true; node != null; isRoot = false) {
        List<boolean[]> solutions = solutions(program, node);
        assertTrue(node.propagate() || solutions.isEmpty(), "seed " + seed);
        if (solutions.isEmpty()) {
          break;
        }
        relaxation.load(node);
        for (boolean fits = isRoot; fits; ) {
          fits = bound.improve(node, program.exactCost(solutions.get(0)).doubleValue());
        }
        assertBelow(program, bound, relaxation, node, solutions);
        nodes++;
        int[] free = relaxation.free;
        node =
            free.length == 0
                ? null
                : node.child(free[random.nextInt(free.length)], random.nextBoolean(), 1);
      }
    }
    assertTrue(nodes > 3 * SEEDS, nodes + " nodes");
  }

  private static void assertBelow(
      BinaryQuadratic program,
      SubcubeBound bound,
      RowRelaxation relaxation,
      Subcube node,
      List<boolean[]> solutions) {
    double[] reduced = new double[SIZE];
    double least = bound.evaluate(node, program.exactCost(solutions.get(0)).doubleValue(), reduced);
    assertTrue(Double.isFinite(least));
    for (boolean[] x : solutions) {
      double rise = 0;
      for (int k = 0; k < relaxation.free.length; k++) {
        rise = Math.max(rise, x[relaxation.free[k]] ? reduced[k] : -reduced[k]);
      }
      assertTrue(Rounding.exactly(least + rise).compareTo(program.exactCost(x)) <= 0);
    }
  }

  @Test
  void gainsForetellWhatAMoveDoes() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      BinaryQuadratic program = draw(random, true);
      FlipGains gains = new FlipGains(program);
      Arrays.fill(gains.prices, 1);
      for (int step = 0; step < 20; step++) {
        int[] move = random.ints(0, SIZE).distinct().limit(1 + step % 4).toArray();
        double cost = gains.cost() + gains.costChange(move, move.length);
        double penalty = gains.penalty() + gains.penaltyChange(move, move.length);
        Arrays.stream(move).forEach(gains::flip);
        assertEquals(value(program.objective, gains.point), cost, 1e-9);
        assertEquals(violation(program, gains.point), penalty);
        assertEquals(penalty == 0, gains.isFeasible());
      }
    }
  }
}
