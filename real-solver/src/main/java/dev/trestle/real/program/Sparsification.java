package dev.trestle.real.program;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.RowTable.Line;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Subtracts a multiple of an equation from another row, where that cancels more entries than it
 * adds (Achterberg et al., 2020). With {@code f = 5a - 5b}, a limit on {@code a - b} becomes a
 * bound on {@code f}. Only equations of reals are used, since cuts and propagation read the others.
 */
final class Sparsification {
  /** A longer equation is not used, and a longer column is not searched. */
  private static final int MAX_LENGTH = 30;

  /** Unless it becomes a bound, no row gets longer coefficients than this or than it had. */
  private static final int MAX_BITS = 32;

  private final Presolve presolve;
  private final List<Line> lines;
  private final ColumnIndex columns;

  /** Their lines are out of date. */
  private final BitSet replaced = new BitSet();

  /** The rows must mention no variable that has been removed. */
  Sparsification(Presolve presolve) {
    this.presolve = presolve;
    lines = presolve.table.lines();
    columns = new ColumnIndex(presolve.program, lines);
  }

  /** Returns whether it has changed a row. */
  boolean apply() {
    for (int i = 0; i < lines.size(); i++) {
      Line equation = lines.get(i);
      if (!replaced.get(i) && equation.row.range().isPoint() && suits(equation)) {
        presolve.checkLimits(i);
        // A row that shares all but one of its columns has one of any two of them.
        int first = shortest(equation, -1);
        cancelIn(i, first);
        cancelIn(i, shortest(equation, first));
      }
    }
    return !replaced.isEmpty();
  }

  private boolean suits(Line equation) {
    boolean suits = equation.columns.length > 2 && equation.columns.length <= MAX_LENGTH;
    for (int k = 0; suits && k < equation.columns.length; k++) {
      suits = !presolve.program.isWhole(equation.columns[k]);
    }
    return suits;
  }

  /** The position of the shortest column but for one. */
  private int shortest(Line equation, int other) {
    int best = other == 0 ? 1 : 0;
    for (int k = 0; k < equation.columns.length; k++) {
      if (k != other
          && columns.length(equation.columns[k]) < columns.length(equation.columns[best])) {
        best = k;
      }
    }
    return best;
  }

  /** Tries the rows that have the column at some position of an equation. */
  private void cancelIn(int source, int position) {
    Line equation = lines.get(source);
    int j = equation.columns[position];
    for (int k = columns.start(j);
        k < columns.start(j + 1) && columns.length(j) <= MAX_LENGTH;
        k++) {
      int i = columns.row(k);
      if (i != source && !replaced.get(i) && lacksAtMostOne(lines.get(i), equation)) {
        subtract(i, equation.row, columns.value(k).divide(equation.values[position]));
      }
    }
  }

  private static boolean lacksAtMostOne(Line line, Line equation) {
    int missing = 0;
    for (int k = 0; k < equation.columns.length && missing < 2; k++) {
      missing += Arrays.binarySearch(line.columns, equation.columns[k]) < 0 ? 1 : 0;
    }
    return missing < 2;
  }

  private void subtract(int i, Row equation, Rational factor) {
    Row row = lines.get(i).row;
    LinearForm<Variable> sum = row.sum().plus(equation.sum(), factor.negate());
    if (sum.size() < row.sum().size()
        && (sum.size() <= 1 || bits(sum.primitive()) <= Math.max(MAX_BITS, bits(row.sum())))) {
      Rational shift = equation.range().simplest().multiply(factor).negate();
      presolve.replaceRow(i, new Row(sum, row.range().plus(shift)));
      replaced.set(i);
    }
  }

  private static int bits(LinearForm<Variable> sum) {
    return sum.addends().stream()
        .mapToInt(addend -> Powers.bits(addend.coefficient()))
        .max()
        .orElse(0);
  }
}
