package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.number.Rational;
import dev.trestle.search.HeuristicRun;
import dev.trestle.search.quadratic.BinaryQuadratic;
import dev.trestle.search.quadratic.QuadraticBranchAndBound;
import dev.trestle.search.quadratic.QuadraticTabu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Quadratic programmes with integers, whose optima are known from all their points. */
class QuadraticProgramsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 18);

  /** A polynomial of degree two, whose linear terms are in the last column of its matrix. */
  private static final class Polynomial {
    final long[][] matrix;

    Polynomial(Random random, int size, double density) {
      matrix = new long[size][size + 1];
      for (int i = 0; i < size; i++) {
        for (int j = i; j <= size; j++) {
          matrix[i][j] = j == size || random.nextDouble() < density ? random.nextInt(19) - 9 : 0;
        }
      }
    }

    Polynomial convex() {
      IntStream.range(0, matrix.length).forEach(i -> matrix[i][i] = 5L * matrix.length);
      Arrays.stream(matrix).forEach(row -> row[matrix.length] *= 9);
      return this;
    }

    long at(long[] x) {
      long sum = 0;
      for (int i = 0; i < x.length; i++) {
        for (int j = i; j <= x.length; j++) {
          sum += matrix[i][j] * x[i] * (j < x.length ? x[j] : 1);
        }
      }
      return sum;
    }

    /** Files multiply reals, and MiniZinc names each product of integers. */
    RealExpr on(List<IntVar> x, boolean multipliesReals) {
      List<RealExpr> terms = new ArrayList<>();
      for (int i = 0; i < x.size(); i++) {
        terms.add(x.get(i).toReal().times(matrix[i][x.size()]));
        for (int j = i; j < x.size(); j++) {
          RealExpr product =
              multipliesReals
                  ? x.get(i).toReal().times(x.get(j))
                  : x.get(i).times(x.get(j)).toReal();
          terms.add(matrix[i][j] == 0 ? RealExpr.of(0) : product.times(matrix[i][j]));
        }
      }
      return RealExpr.sum(terms);
    }
  }

  /** A random programme, which the point with 1 at every fourth variable satisfies. */
  private static final class Drawn {
    final Model model = new Model();
    final List<IntVar> x = new ArrayList<>();
    final List<Predicate<long[]>> tests = new ArrayList<>();
    final Polynomial objective;
    final RealExpr cost;
    final int low;
    final int high;

    Drawn(int seed, int size, int low, int high, Function<Random, Polynomial> objectives) {
      Random random = new Random(seed);
      this.low = low;
      this.high = high;
      IntStream.range(0, size).forEach(j -> x.add(model.intVar("x" + j, low, high)));
      objective = objectives.apply(random);
      cost = objective.on(x, seed % 2 == 0);
      if (seed % 3 > 0) {
        limit(new Polynomial(random, size, 0), true);
      }
      for (int first = 0; seed % 3 == 2 && first + 4 <= size; first += 4) {
        int from = first;
        model.post(IntExpr.sum(x.subList(from, from + 4)).eq(1));
        tests.add(point -> Arrays.stream(point, from, from + 4).sum() == 1);
      }
    }

    void limit(Polynomial row, boolean multipliesReals) {
      long most =
          3 + row.at(IntStream.range(0, x.size()).mapToLong(j -> j % 4 == 0 ? 1 : 0).toArray());
      model.post(row.on(x, multipliesReals).le(most));
      tests.add(point -> row.at(point) <= most);
    }

    Rational optimum() {
      int values = high - low + 1;
      long least = Long.MAX_VALUE;
      long[] point = new long[x.size()];
      for (int code = 0; code < Math.pow(values, point.length); code++) {
        for (int j = 0, rest = code; j < point.length; j++, rest /= values) {
          point[j] = low + rest % values;
        }
        least =
            tests.stream().allMatch(test -> test.test(point))
                ? Math.min(least, objective.at(point))
                : least;
      }
      return Rational.of(least);
    }

    HeuristicRun run() {
      return new HeuristicRun(
          model.problem.unknowns, model.problem.formulas(), cost.operand.node(), Map.of());
    }
  }

  private static Drawn binary(int seed, double density) {
    return new Drawn(seed, 12, 0, 1, random -> new Polynomial(random, 12, density));
  }

  private static void assertOptimum(Rational expected, Result result, int seed) {
    assertEquals(Status.OPTIMAL, result.status(), "seed " + seed);
    assertEquals(expected, result.objective().orElseThrow(), "seed " + seed);
  }

  @Test
  void binaryProgrammesHaveTheirOptima() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Drawn drawn = binary(seed, seed % 4 < 2 ? 0.4 : 1);
      assertOptimum(drawn.optimum(), drawn.model.minimize(drawn.cost), seed);
    }
  }

  @Test
  void tabuSearchAloneFindsTheOptimumUnderQuadraticRows() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Drawn drawn = binary(seed, 0.8);
      drawn.limit(new Polynomial(new Random(-seed), 12, 0.3), seed % 4 < 2);
      HeuristicRun run = drawn.run();
      BinaryQuadratic program = BinaryQuadratic.of(run.context().problem(), Limits.none());
      assertTrue(QuadraticTabu.forProgram(program, run.context()).get(0).step(100_000));
      assertEquals(drawn.optimum(), run.best(), "seed " + seed);
    }
  }

  @Test
  void theTreeAloneProvesTheOptimumFromAPoorSolution() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Drawn drawn = binary(seed, 0.8);
      HeuristicRun run = drawn.run();
      run.incumbent.post(new FoundSolution(List.of(), true, Score.exactly(Rational.of(10_000))));
      BinaryQuadratic program = BinaryQuadratic.of(run.context().problem(), Limits.none());
      Worker tree =
          QuadraticBranchAndBound.forProgram(program, run.context(), run.incumbent).get(0);
      while (tree.share() > 0) {
        tree.step(100_000);
      }
      assertTrue(run.incumbent.isSettled());
      assertEquals(drawn.optimum(), run.best(), "seed " + seed);
    }
  }

  @Test
  void convexObjectivesOfIntegersHaveTheirOptima() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Drawn drawn = new Drawn(seed, 4, -4, 4, random -> new Polynomial(random, 4, 0.8).convex());
      if (seed % 4 == 0) {
        drawn.limit(new Polynomial(new Random(-seed), 4, 0.7), true);
      }
      assertOptimum(drawn.optimum(), drawn.model.minimize(drawn.cost), seed);
    }
  }

  @Test
  void secantsProveThatAnEvenSplitIsTheFairest() {
    Model model = new Model();
    List<IntVar> loads =
        IntStream.range(0, 30).mapToObj(j -> model.intVar("x" + j, 0, 500)).toList();
    model.post(IntExpr.sum(loads).eq(30 * 70 + 11));
    Result result = model.minimize(IntExpr.sum(30, j -> loads.get(j).times(loads.get(j))));
    assertOptimum(Rational.of(19 * 70 * 70 + 11 * 71 * 71), result, 0);
  }

  @Test
  void aStrictlyConvexObjectiveNeedsNoBounds() {
    Model model = new Model();
    RealExpr a = model.intVar("a").toReal();
    RealExpr b = model.intVar("b").toReal();
    RealExpr sum = model.realVar("sum");
    RealExpr difference = model.realVar("difference");
    model.post(sum.eq(a.plus(b).minus(1000.25)));
    model.post(difference.eq(a.minus(b).minus(1)));
    // The sum and the difference of two integers have one parity, so 1001 and 1 are the nearest.
    assertOptimum(Rational.of(9, 16), model.minimize(sum.pow(2).plus(difference.pow(2))), 0);
  }

  @Test
  void anEllipseBetweenTheIntegerPointsHasNoSolution() {
    Model model = new Model();
    List<RealExpr> terms = new ArrayList<>();
    for (int pair = 0; pair < 8; pair++) {
      RealExpr a = model.intVar("a" + pair).toReal();
      RealExpr b = model.intVar("b" + pair).toReal();
      terms.add(
          a.times(a)
              .plus(b.times(b))
              .times(100)
              .minus(a.times(b).times(4))
              .minus(a.plus(b).times(98)));
    }
    model.post(RealExpr.sum(terms).le(-1));
    assertEquals(Status.INFEASIBLE, model.solve().status());
  }

  @Test
  void aRayMakesItUnboundedOnlyIfTheIntegersHaveASolution() {
    Model model = new Model();
    RealExpr a = model.intVar("a").toReal();
    RealExpr b = model.intVar("b").toReal();
    model.post(a.plus(b).ge(1));
    RealExpr valley = a.minus(b).pow(2).minus(a).minus(b);
    assertEquals(Status.UNBOUNDED, model.minimize(valley).status());
    assertEquals(Status.UNBOUNDED, model.maximize(a.times(b)).status());
    RealExpr c = model.intVar("c", 0, 5).toReal();
    RealExpr d = model.intVar("d", 0, 5).toReal();
    model.post(c.times(4).plus(d.times(5)).between(6, 7));
    assertEquals(Status.INFEASIBLE, model.minimize(valley).status());
  }

  @Test
  void productsThatMustBeZeroAreSwitches() {
    Model model = new Model();
    List<RealExpr> products = new ArrayList<>();
    List<RealExpr> flows = new ArrayList<>();
    for (int hour = 0; hour < 40; hour++) {
      RealExpr charge = model.realVar("charge" + hour, 0, 20);
      RealExpr discharge = model.realVar("discharge" + hour, 0, hour);
      products.add(charge.times(discharge));
      flows.add(charge.plus(discharge));
    }
    model.post(RealExpr.sum(products).eq(0));
    int expected = IntStream.range(0, 40).map(hour -> Math.max(20, hour)).sum();
    assertOptimum(Rational.of(expected), model.maximize(RealExpr.sum(flows)), 0);
  }
}
