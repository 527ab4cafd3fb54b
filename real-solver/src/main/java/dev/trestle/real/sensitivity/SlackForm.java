package dev.trestle.real.sensitivity;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equations {@code A x - s = 0}. The columns are numbered first, and then the slack of each
 * row. A row is scaled to whole coefficients, as the exact solves need, and so is its slack.
 */
final class SlackForm {
  /** Has only the columns and the objective. */
  final LinearProgram program = new LinearProgram();

  final List<Row> rows = new ArrayList<>();
  private final List<Rational> scales = new ArrayList<>();

  SlackForm(int columns) {
    for (int j = 0; j < columns; j++) {
      program.newVariable(Range.ALL, false);
      scales.add(Rational.ONE);
    }
  }

  void addRow(LinearForm<Variable> sum) {
    LinearForm<Variable> whole = sum.primitive();
    rows.add(new Row(whole, Range.ALL));
    scales.add(sum.isConstant() ? Rational.ONE : whole.coefficient(0).divide(sum.coefficient(0)));
  }

  /** The number of columns and slacks. */
  int size() {
    return scales.size();
  }

  /** The positive factor by which a column or a slack has been multiplied. */
  Rational scale(int j) {
    return scales.get(j);
  }

  /**
   * A simplex whose basis has as many of the wanted columns and slacks as are independent, and
   * other slacks for the rest. Null if a coefficient does not suit floating point.
   */
  @Nullable FloatSimplex simplex(BitSet wanted, Limits limits) {
    SparseMatrix matrix = new SparseMatrix();
    for (Row row : rows) {
      for (LinearForm.Addend<Variable> term : row.sum().addends()) {
        if (!FloatSimplex.isOrdinary(term.coefficient())) {
          return null;
        }
        matrix.add(term.variable().index(), term.coefficient().doubleValue());
      }
      matrix.endLine();
    }
    Engine engine = new Engine(limits);
    FloatSimplex simplex = new FloatSimplex(matrix, program.size(), engine);
    simplex.setBasis(completed(matrix, wanted, engine));
    return simplex;
  }

  /**
   * Factoring replaces dependent columns by slacks. So a short basis is filled with empty columns,
   * which are all replaced, and a long one keeps its slacks and its last columns.
   */
  private int[] completed(SparseMatrix matrix, BitSet wanted, Engine engine) {
    int width = program.size();
    int empty = Math.max(0, rows.size() - wanted.cardinality());
    FloatSimplex padded = new FloatSimplex(matrix, width + empty, engine);
    padded.setBasis(
        IntStream.concat(
                wanted.stream().map(j -> j < width ? j : j + empty),
                IntStream.range(width, width + empty))
            .skip(Math.max(0, wanted.cardinality() - rows.size()))
            .toArray());
    padded.pivotRows();
    return Arrays.stream(padded.basis()).map(j -> j < width ? j : j - empty).toArray();
  }

  Certifier certifier(FloatSimplex simplex, Limits limits) {
    return new Certifier(program, rows, simplex, limits);
  }

  BitSet basic(FloatSimplex simplex) {
    BitSet basic = new BitSet(size());
    Arrays.stream(simplex.basis()).forEach(basic::set);
    return basic;
  }
}
