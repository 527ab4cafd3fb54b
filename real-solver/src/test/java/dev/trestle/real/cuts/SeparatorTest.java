package dev.trestle.real.cuts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.RandomProgrammes;
import dev.trestle.real.interval.Interval;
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
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Each separator must find its textbook cut. And no cut may remove a solution: each is checked
 * exactly at every assignment of the integers.
 */
class SeparatorTest {
  private static final int SEEDS = Integer.getInteger("seeds", 60);

  /** As many as the root of a search makes. */
  private static final int ROUNDS = 100;

  private static List<Row> cuts(LinearProgram program, List<Separator> separators, long budget) {
    List<Row> rows = new ArrayList<>();
    for (Row row : program.rows()) {
      if (!row.sum().isConstant()) {
        LinearForm<Variable> whole = row.sum().primitive();
        rows.add(
            new Row(
                whole, row.range().times(whole.coefficient(0).divide(row.sum().coefficient(0)))));
      }
    }
    int given = rows.size();
    for (int round = 0, before = -1;
        round < ROUNDS && rows.size() > before && rows.size() < given + 60;
        round++) {
      before = rows.size();
      for (Cut cut : separate(program, rows, given, separators, budget)) {
        LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
        IntStream.range(0, cut.columns.length)
            .forEach(
                k ->
                    sum.add(
                        program.variable(cut.columns[k]), Rounding.exactly(cut.coefficients[k])));
        rows.add(new Row(sum.build(), new Range(null, Rounding.exactly(cut.limit))));
      }
    }
    return rows.subList(given, rows.size());
  }

  private static List<Cut> separate(
      LinearProgram program, List<Row> rows, int given, List<Separator> separators, long budget) {
    SparseMatrix matrix = new SparseMatrix();
    for (Row row : rows) {
      row.sum()
          .addends()
          .forEach(term -> matrix.add(term.variable().index(), term.coefficient().doubleValue()));
      matrix.endLine();
    }
    int size = program.size();
    FloatSimplex lp = new FloatSimplex(matrix, size, new Engine(Limits.none()));
    for (int j = 0; j < size + rows.size(); j++) {
      Interval range = (j < size ? program.bounds(j) : rows.get(j - size).range()).enclosure();
      lp.setBounds(j, range.low(), range.high());
    }
    lp.setCosts(
        IntStream.range(0, size)
            .mapToDouble(j -> program.objective().coefficientOf(program.variable(j)).doubleValue())
            .toArray());
    if (lp.solve(Double.POSITIVE_INFINITY) != Ending.OPTIMAL) {
      return List.of();
    }
    Point point =
        new Point(matrix, IntStream.range(0, size).mapToDouble(lp::value).toArray(), Limits.none());
    IntStream.range(0, size)
        .forEach(j -> point.setColumn(j, program.bounds(j).enclosure(), program.isWhole(j)));
    IntStream.range(0, rows.size())
        .forEach(i -> point.setRow(i, rows.get(i).range().enclosure(), i >= given, true));
    CutRound round = new CutRound(point, lp, CutOptions.DEFAULT);
    separators.forEach(separator -> round.run(separator, budget));
    return round.select();
  }

  private static int assertValid(LinearProgram program, int seed) {
    List<Row> cuts = cuts(program, Separator.standard(), Long.MAX_VALUE);
    RandomProgrammes.enumerate(
        program,
        leaf -> {
          for (Row cut : cuts) {
            Rational least = leaf.minimum(cut.sum().negate());
            assertTrue(least != null && cut.range().contains(least.negate()), "seed " + seed);
          }
        });
    return cuts.size();
  }

  @Test
  void noCutRemovesASolution() {
    int cuts =
        IntStream.range(0, SEEDS)
            .map(seed -> assertValid(RandomProgrammes.draw(seed, 7, seed % 3 * 2, 6), seed))
            .sum();
    assertTrue(cuts > SEEDS, cuts + " cuts");
  }

  @Test
  void noCutOnAPathRemovesASolution() {
    int cuts =
        IntStream.range(0, SEEDS / 6)
            .map(seed -> assertValid(RandomProgrammes.lots(seed, 5), seed))
            .sum();
    assertTrue(cuts > SEEDS / 2, cuts + " cuts");
  }

  /** The cuts of one separator alone. */
  private static List<Row> cutsOf(String name, LinearProgram program) {
    List<Separator> named =
        Separator.standard().stream().filter(separator -> separator.name().equals(name)).toList();
    assertEquals(1, named.size());
    return cuts(program, named, Long.MAX_VALUE);
  }

  /** A programme with variables from zero to these bounds, of which the first few are integers. */
  private static LinearProgram program(int integers, int... bounds) {
    LinearProgram program = new LinearProgram();
    for (int j = 0; j < bounds.length; j++) {
      program.newVariable(new Range(Rational.ZERO, Rational.of(bounds[j])), j < integers);
    }
    return program;
  }

  private static LinearForm<Variable> sum(LinearProgram program, int... coefficients) {
    LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
    for (int j = 0; j < coefficients.length; j++) {
      sum.add(program.variable(j), Rational.of(coefficients[j]));
    }
    return sum.build();
  }

  private static Range atMost(int limit) {
    return new Range(null, Rational.of(limit));
  }

  /** The cut may be scaled, and its limit rounded up by a little. */
  private static void assertFinds(List<Row> cuts, LinearForm<Variable> sum, int limit) {
    assertTrue(
        cuts.stream()
            .filter(cut -> cut.sum().primitive().equals(sum))
            .map(cut -> cut.range().times(sum.coefficient(0).divide(cut.sum().coefficient(0))))
            .anyMatch(range -> Math.abs(range.enclosure().high() - limit) < 1e-6),
        cuts.toString());
  }

  /** No two of the first three items fit, and lifting finds that the last excludes them all. */
  @Test
  void aCoverIsFoundAndLifted() {
    LinearProgram program = program(4, 1, 1, 1, 1);
    program.require(sum(program, 5, 6, 7, 9), atMost(10));
    program.setObjective(sum(program, -6, -7, -7, -8));
    assertFinds(cutsOf("cover cuts", program), sum(program, 1, 1, 1, 1), 1);
  }

  /** Trucks of 10 carry a load of at most 14. The second truck adds only 4. */
  @Test
  void mirRoundsAFlowAgainstItsCapacity() {
    LinearProgram program = program(1, 5, 14, 100);
    program.require(sum(program, -10, 1, -1), atMost(0));
    program.setObjective(sum(program, 5, -1, 2));
    assertFinds(cutsOf("MIR cuts", program), sum(program, -4, 1, -1), 6);
  }

  /**
   * Two periods with demands 3 and 4. The columns are the set-ups, the amounts made, the stock at
   * the start, and the stocks that the periods leave. Without a first set-up, the first stock and
   * the second amount must meet both demands.
   */
  @Test
  void mixingFindsAnInequalityOfLotSizing() {
    LinearProgram program = program(2, 1, 1, 100, 100, 100, 100, 100);
    program.require(sum(program, 0, 0, 1, 0, 1, -1, 0), new Range(Rational.of(3), Rational.of(3)));
    program.require(sum(program, 0, 0, 0, 1, 0, 1, -1), new Range(Rational.of(4), Rational.of(4)));
    program.require(sum(program, -50, 0, 1), atMost(0));
    program.require(sum(program, 0, -50, 0, 1), atMost(0));
    program.setObjective(sum(program, 20, 200, 0, 0, 9, 1, 1));
    assertFinds(cutsOf("mixing cuts", program), sum(program, -7, 0, 0, -1, -1), -7);
  }

  @Test
  void zeroHalfCutsOffAnOddCycle() {
    LinearProgram program = program(7, 1, 1, 1, 1, 1, 1, 1);
    for (int j = 0; j < 7; j++) {
      program.require(
          LinearForm.of(program.variable(j)).plus(LinearForm.of(program.variable((j + 1) % 7))),
          atMost(1));
    }
    LinearForm<Variable> all = sum(program, 1, 1, 1, 1, 1, 1, 1);
    program.setObjective(all.negate());
    assertFinds(cutsOf("zero-half cuts", program), all, 3);
  }

  /** The LP's optimum is (1, 3/2), and no integer point has y above 1. */
  private static LinearProgram triangle() {
    LinearProgram program = program(2, 9, 9);
    program.require(sum(program, 3, 2), atMost(6));
    program.require(sum(program, -3, 2), atMost(0));
    program.setObjective(sum(program, 0, -1));
    return program;
  }

  @Test
  void gomoryCutsOffTheTipOfATriangle() {
    LinearProgram program = triangle();
    assertFinds(cutsOf("Gomory cuts", program), sum(program, 0, 1), 1);
  }

  @Test
  void noSeparatorWorksWithoutABudget() {
    assertEquals(List.of(), cuts(triangle(), Separator.standard(), 0));
  }
}
