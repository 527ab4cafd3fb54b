package dev.trestle.real.cuts;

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
 * Each cut is minimised exactly over every assignment of the integers, so all solutions are
 * planted.
 */
class SeparatorTest {
  private static final int SEEDS = Integer.getInteger("seeds", 60);

  /** As many as the root of a search makes. */
  private static final int ROUNDS = 100;

  private static List<Row> cuts(LinearProgram program) {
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
      for (Cut cut : separate(program, rows, given)) {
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

  private static List<Cut> separate(LinearProgram program, List<Row> rows, int given) {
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
    Separator separator = new Separator(point);
    separator.separate(lp);
    return separator.select();
  }

  private static int assertValid(LinearProgram program, int seed) {
    List<Row> cuts = cuts(program);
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

  @Test
  void anOddCycleIsCutOff() {
    LinearProgram program = new LinearProgram();
    LinearForm.Builder<Variable> all = new LinearForm.Builder<>();
    IntStream.range(0, 7)
        .forEach(
            j ->
                all.add(
                    program.newVariable(new Range(Rational.ZERO, Rational.ONE), true),
                    Rational.ONE));
    IntStream.range(0, 7)
        .forEach(
            j ->
                program.require(
                    LinearForm.of(program.variable(j))
                        .plus(LinearForm.of(program.variable((j + 1) % 7))),
                    new Range(null, Rational.ONE)));
    program.setObjective(all.build().negate());
    assertTrue(cuts(program).contains(new Row(all.build(), new Range(null, Rational.of(3)))));
  }
}
