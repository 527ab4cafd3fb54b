package dev.trestle.real.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Programmes whose answer is planted by duality, so that no other solver is needed to know it. */
class CertifierTest {
  /** Far below the tolerances of the floating-point simplex. */
  private static final Rational TINY = Rational.of(10).pow(-14);

  /** A programme and its floating-point simplex, solved. */
  private static final class Solved {
    final Engine engine = new Engine(Limits.none());
    final Range[] bounds;
    final FloatSimplex lp;
    final Certifier certifier;
    final Ending ending;

    Solved(LinearProgram program) {
      SparseMatrix matrix = new SparseMatrix();
      for (Row row : program.rows()) {
        row.sum()
            .addends()
            .forEach(term -> matrix.add(term.variable().index(), term.coefficient().doubleValue()));
        matrix.endLine();
      }
      lp = new FloatSimplex(matrix, program.size(), engine);
      bounds =
          Stream.concat(
                  IntStream.range(0, program.size()).mapToObj(program::bounds),
                  program.rows().stream().map(Row::range))
              .toArray(Range[]::new);
      for (int j = 0; j < bounds.length; j++) {
        lp.setBounds(j, bounds[j].enclosure().low(), bounds[j].enclosure().high());
      }
      lp.setCosts(
          IntStream.range(0, program.size())
              .mapToDouble(
                  j -> program.objective().coefficientOf(program.variable(j)).doubleValue())
              .toArray());
      ending = lp.solve(Double.POSITIVE_INFINITY);
      certifier = new Certifier(program, program.rows(), lp, engine.limits());
    }

    Certifier.Proof certify() {
      return certifier.certify(bounds, ending);
    }
  }

  private record Planted(LinearProgram program, Rational optimum) {}

  /**
   * The costs are a non-negative combination of the constraints that are tight at a point, which is
   * therefore optimal. Many multipliers and gaps are zero, for degeneracy, or a given size.
   */
  private static Planted plant(long seed, int columns, int rows, Rational small) {
    Random random = new Random(seed);
    LinearProgram program = new LinearProgram();
    LinearForm.Builder<Variable> costs = new LinearForm.Builder<>();
    List<Rational> point = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      Rational value = Rational.of(random.nextInt(40), 7);
      boolean tight = random.nextInt(3) == 0;
      Range range =
          new Range(
              tight ? value : random.nextInt(5) == 0 ? null : value.subtract(Rational.of(3)),
              random.nextBoolean() ? null : value.add(Rational.of(5)));
      costs.add(program.newVariable(range, false), tight ? weight(random, small) : Rational.ZERO);
      point.add(value);
    }
    for (int i = 0; i < rows; i++) {
      LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
      random
          .ints(0, columns)
          .distinct()
          .limit(6)
          .forEach(
              j ->
                  sum.add(
                      program.variable(j),
                      Rational.of((1 + random.nextInt(9)) * (random.nextBoolean() ? 1 : -1))));
      LinearForm<Variable> row = sum.build();
      boolean tight = random.nextInt(3) > 0;
      Rational gap = tight ? Rational.ZERO : weight(random, small);
      program.require(row, new Range(LinearProgram.evaluate(row, point).subtract(gap), null));
      costs.add(row, tight ? weight(random, small) : Rational.ZERO);
    }
    program.setObjective(costs.build());
    return new Planted(program, LinearProgram.evaluate(program.objective(), point));
  }

  private static Rational weight(Random random, Rational small) {
    return Rational.of(random.nextInt(4)).multiply(random.nextInt(3) == 0 ? small : Rational.ONE);
  }

  private static void assertOptimal(Planted planted, Certifier.Proof proof, String label) {
    Certifier.Optimal optimal = assertInstanceOf(Certifier.Optimal.class, proof, label);
    List<Rational> values =
        IntStream.range(0, planted.program.size()).mapToObj(optimal.values()::get).toList();
    assertEquals(planted.optimum, optimal.objective(), label);
    assertEquals(
        planted.optimum, LinearProgram.evaluate(planted.program.objective(), values), label);
    assertTrue(planted.program.admits(values), label);
  }

  @Test
  void largeDegenerateProgrammesAreSolvedExactly() {
    for (int seed = 0; seed < 8; seed++) {
      Planted planted = plant(seed, 150, 220, Rational.ONE);
      Solved solved = new Solved(planted.program);
      // That is enough for the basis to be factored again.

      assertTrue(solved.engine.statistics().pivots() > 150, "seed " + seed);
      double safe = solved.lp.safeBound();
      assertTrue(Double.isInfinite(safe) || Rounding.exactly(safe).compareTo(planted.optimum) <= 0);
      assertOptimal(planted, solved.certify(), "seed " + seed);
    }
  }

  @Test
  void aBasisThatIsWrongBelowTheTolerancesIsRefined() {
    int refined = 0;
    for (int seed = 0; seed < 150; seed++) {
      Planted planted = plant(seed, 12, 16, TINY);
      Solved solved = new Solved(planted.program);
      Certifier.Proof proof = solved.certify();
      if (proof != Certifier.Plain.NOTHING) {
        assertOptimal(planted, proof, "seed " + seed);
        refined += solved.certifier.hasDisturbed() ? 1 : 0;
      }
    }
    assertTrue(refined > 75, refined + " refined");
  }

  @Test
  void demandingSlightlyMoreThanTheOptimumIsInfeasible() {
    int refuted = 0;
    for (int seed = 0; seed < 100; seed++) {
      Planted planted = plant(seed, 12, 16, Rational.ONE);
      Rational excess = seed % 2 == 0 ? TINY : Rational.ONE;
      planted.program.require(
          planted.program.objective(), new Range(null, planted.optimum.subtract(excess)));
      Certifier.Proof proof = new Solved(planted.program).certify();
      assertTrue(
          proof == Certifier.Plain.INFEASIBLE || proof == Certifier.Plain.NOTHING, "seed " + seed);
      refuted += proof == Certifier.Plain.INFEASIBLE ? 1 : 0;
    }
    assertTrue(refuted > 90, refuted + " refuted");
  }

  @Test
  void coefficientsBeyondAMachineWordAreLiftedExactly() {
    Rational scale = Rational.of(3).pow(50);
    for (int seed = 0; seed < 30; seed++) {
      Planted planted = plant(seed, 12, 16, Rational.ONE);
      planted
          .program
          .rows()
          .replaceAll(row -> new Row(row.sum().times(scale), row.range().times(scale)));
      assertOptimal(planted, new Solved(planted.program).certify(), "seed " + seed);
    }
  }

  @Test
  void aPlantedRayIsFound() {
    for (int seed = 0; seed < 50; seed++) {
      LinearProgram program = plant(seed, 12, 16, Rational.ONE).program;
      LinearForm<Variable> runaway = LinearForm.of(program.newVariable(Range.ALL, false));
      program.require(
          runaway.minus(LinearForm.of(program.variable(seed % 12))),
          new Range(Rational.ZERO, null));
      program.setObjective(program.objective().minus(runaway));
      assertEquals(Certifier.Plain.RAY, new Solved(program).certify(), "seed " + seed);
    }
  }

  @Test
  void aFalseSuggestionIsNotBelieved() {
    for (int seed = 0; seed < 50; seed++) {
      Planted planted = plant(seed, 12, 16, Rational.ONE);
      Solved solved = new Solved(planted.program);
      Ending lie = seed % 2 == 0 ? Ending.INFEASIBLE : Ending.UNBOUNDED;
      assertOptimal(planted, solved.certifier.certify(solved.bounds, lie), "seed " + seed);
    }
  }

  @Test
  void cancellingStopsIt() {
    Solved solved = new Solved(plant(0, 12, 16, Rational.ONE).program);
    solved.engine.limits().cancel();
    assertThrows(LimitReached.class, solved::certify);
  }

  /** Its solution has hundreds of digits, so the common denominator is found first. */
  @Test
  void aDenseSystemWithLongCoefficientsIsSolvedExactly() {
    for (int bits : new int[] {20, 45, 62}) {
      Random random = new Random(bits);
      LinearProgram program = new LinearProgram();
      List<Variable> columns =
          Stream.generate(() -> program.newVariable(Range.ALL, false)).limit(30).toList();
      for (int i = 0; i < columns.size(); i++) {
        LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
        // The last rows are a block of their own, with another denominator.
        columns
            .subList(i < 25 ? 0 : 25, 30)
            .forEach(x -> sum.add(x, Rational.of(random.nextLong() >> (64 - bits))));
        program.require(sum.build(), Range.point(Rational.of(random.nextLong() >> (64 - bits), 7)));
      }
      Certifier.Optimal optimal =
          assertInstanceOf(Certifier.Optimal.class, new Solved(program).certify());
      List<Rational> values =
          IntStream.range(0, columns.size()).mapToObj(optimal.values()::get).toList();
      program
          .rows()
          .forEach(
              row -> assertEquals(row.range().lower(), LinearProgram.evaluate(row.sum(), values)));
    }
  }
}
