package dev.trestle.real.barrier;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.kernel.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Test;

/** The barrier and the first-order method, against the simplex of Commons Math. */
class IterativeMethodsTest {
  private static final int ROWS = 8;
  private static final int COLUMNS = 14;

  /**
   * Dense rows around a planted point. The columns are boxed, and every third row is an equation.
   */
  private static final class Program {
    final double[][] rows = new double[ROWS][];
    final double[] costs = new double[COLUMNS + ROWS];
    final double[] lower = new double[COLUMNS + ROWS];
    final double[] upper = new double[COLUMNS + ROWS];

    Program(Random random) {
      double[] planted = random.doubles(COLUMNS, -2, 2).toArray();
      for (int j = 0; j < COLUMNS; j++) {
        costs[j] = random.nextInt(-9, 10);
        lower[j] = planted[j] - random.nextDouble(0.1, 5);
        upper[j] = planted[j] + random.nextDouble(0.1, 5);
      }
      for (int i = 0; i < ROWS; i++) {
        rows[i] = random.ints(COLUMNS, -4, 5).asDoubleStream().toArray();
        upper[COLUMNS + i] = dot(rows[i], planted) + (i % 3 == 0 ? 0 : 1);
        lower[COLUMNS + i] = i % 3 == 0 ? upper[COLUMNS + i] : Double.NEGATIVE_INFINITY;
      }
    }

    StandardForm form() {
      int[] start = new int[COLUMNS + ROWS + 1];
      Arrays.setAll(start, j -> j < COLUMNS ? j * ROWS : COLUMNS * ROWS + j - COLUMNS);
      int[] index = new int[(COLUMNS + 1) * ROWS];
      Arrays.setAll(index, k -> k % ROWS);
      double[] value = new double[index.length];
      Arrays.setAll(value, k -> k < COLUMNS * ROWS ? rows[k % ROWS][k / ROWS] : -1);
      return new StandardForm(
          new StandardForm.Matrix(ROWS, start, index, value), costs, lower, upper);
    }

    double optimum() {
      List<LinearConstraint> all = new ArrayList<>();
      for (int j = 0; j < COLUMNS; j++) {
        double[] unit = new double[COLUMNS];
        unit[j] = 1;
        all.add(new LinearConstraint(unit, Relationship.GEQ, lower[j]));
        all.add(new LinearConstraint(unit, Relationship.LEQ, upper[j]));
      }
      for (int i = 0; i < ROWS; i++) {
        all.add(
            new LinearConstraint(
                rows[i], i % 3 == 0 ? Relationship.EQ : Relationship.LEQ, upper[COLUMNS + i]));
      }
      return new SimplexSolver()
          .optimize(
              new LinearObjectiveFunction(Arrays.copyOf(costs, COLUMNS), 0),
              new LinearConstraintSet(all))
          .getValue();
    }
  }

  private static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int j = 0; j < COLUMNS; j++) {
      sum += first[j] * second[j];
    }
    return sum;
  }

  private static IterativeMethod.State finish(IterativeMethod method) {
    IterativeMethod.State state = method.iterate();
    while (state == IterativeMethod.State.RUNNING) {
      state = method.iterate();
    }
    return state;
  }

  private static List<IterativeMethod> methods(Program program) {
    return List.of(
        new Barrier(program.form(), Limits.none()), new Pdhg(program.form(), 1e7, Limits.none()));
  }

  @Test
  void bothComeNearTheOptimum() {
    for (int seed = 0; seed < 40; seed++) {
      Program program = new Program(new Random(seed));
      double optimum = program.optimum();
      for (IterativeMethod method : methods(program)) {
        String place = method.name() + ", seed " + seed;
        assertEquals(IterativeMethod.State.CONVERGED, finish(method), place);
        assertEquals(optimum, dot(program.costs, method.values()), 1e-2, place);
      }
    }
  }

  @Test
  void bothFailWithoutASolution() {
    Program program = new Program(new Random(1));
    program.upper[COLUMNS + 1] = -1000;
    methods(program)
        .forEach(
            method -> assertEquals(IterativeMethod.State.FAILED, finish(method), method.name()));
  }
}
