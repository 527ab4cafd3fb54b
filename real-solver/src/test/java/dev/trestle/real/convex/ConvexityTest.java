package dev.trestle.real.convex;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.Estimate;
import dev.trestle.real.nlp.ExactValues;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProgramBuilder;
import dev.trestle.real.search.Witness;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConvexityTest {
  /**
   * A sum of squares of random forms, multiplied out, plus a multiple of the sum of all squares.
   */
  private static NonlinearProgram gram(Random random, int size, int rank, Rational shift) {
    ProgramBuilder builder = new ProgramBuilder();
    List<LinearForm<Expression>> x =
        Stream.generate(() -> builder.newVariable(false)).limit(size).toList();
    LinearForm.Builder<Expression> sum = new LinearForm.Builder<>();
    x.forEach(variable -> sum.add(builder.power(variable, 2), shift));
    for (int k = 0; k < rank; k++) {
      int[] factors = random.ints(size, -9, 10).toArray();
      for (int i = 0; i < size * size; i++) {
        sum.add(
            builder.multiply(x.get(i / size), x.get(i % size)),
            Rational.of((long) factors[i / size] * factors[i % size]));
      }
    }
    return builder.build(sum.build(), x);
  }

  private static boolean isConvex(NonlinearProgram program) {
    return new Convexity(program, program.box(), Limits.none()).isConvexQuadraticProgram();
  }

  @Test
  void aSingularMatrixIsToldFromOneThatIsBarelyIndefinite() {
    for (int seed = 0; seed < 40; seed++) {
      int size = 2 + seed % 9;
      int rank = 1 + seed % (size - 1);
      assertTrue(isConvex(gram(new Random(seed), size, rank, Rational.ZERO)), "seed " + seed);
      assertTrue(isConvex(gram(new Random(seed), size, rank, Rational.of(1, 100))), "seed " + seed);
      assertFalse(
          isConvex(gram(new Random(seed), size, rank, Rational.parse("-1e-30"))), "seed " + seed);
    }
  }

  @Test
  void aTangentIsNowhereAboveItsFunctionAndTouchesIt() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      NonlinearProgram program = gram(random, 3, 2, Rational.of(1, 3));
      double[] point = random.doubles(3, 0, 5).toArray();
      Interval[] box = {Interval.NON_NEGATIVE, new Interval(0, 5), Interval.atMost(5)};
      LinearForm<Expression> cut = new Tangents(program, point).below(program.objective(), 1, box);
      for (double distance : new double[] {0, 1e-15, 1e-9, 1e-3, 1}) {
        List<Witness.Value> near =
            Arrays.stream(point)
                .mapToObj(
                    x ->
                        Witness.Value.exactly(
                            Rounding.exactly(x * (1 - distance * random.nextDouble()))))
                .toList();
        Rational gap =
            new ExactValues(program, near)
                .of(program.objective())
                .low()
                .subtract(cut.valueAt(x -> near.get(x.index()).low()));
        assertTrue(gap.signum() >= 0 && (distance > 0 || gap.doubleValue() < 1e-9), "seed " + seed);
      }
    }
  }

  @Test
  void theActiveSetProposalAloneLeadsToTheExactOptimum() {
    ProgramBuilder builder = new ProgramBuilder();
    LinearForm<Expression> x = builder.newVariable(false);
    LinearForm<Expression> y = builder.newVariable(false);
    builder.require(x.plus(y).plus(Rational.of(-1)), Relation.GE);
    NonlinearProgram program =
        builder.build(builder.power(x, 2).plus(builder.power(y, 2), Rational.of(2)), List.of(x, y));
    Quadratic objective = Quadratic.of(program.objective(), Limits.none());
    Estimate proposal = ActiveSetProposal.of(program, objective, Limits.none());
    assertTrue(proposal.activity(2) < -1);
    Rational least = Rational.of(2, 3);
    assertEquals(
        new ExactQuadratic.Bounded(List.of(least, Rational.of(1, 3)), least, least),
        ExactQuadratic.solve(
            program, objective, List.of(() -> proposal), new Engine(Limits.none())));
  }
}
