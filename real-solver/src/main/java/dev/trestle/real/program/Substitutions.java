package dev.trestle.real.program;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.BitSet;
import java.util.List;

/**
 * Aggregation in presolve: solves linear equations for variables that can go without making the
 * programme denser, such as slacks, doubletons and implied free variables. The equation becomes a
 * row for the variable's bounds, which goes too if it is redundant.
 */
final class Substitutions {
  /** A longer equation is solved only for its slack. */
  static final int MAX_ROW = 100;

  /** Dividing by a smaller part of the largest coefficient would spoil the numbers. */
  private static final double LEAST_PIVOT = 1e-3;

  /** Each row that a variable is substituted in gets its coefficients longer by about this. */
  private static final int MAX_BITS = 24;

  /** No row is to get longer coefficients than this, once they are made whole. */
  private static final int MAX_ROW_BITS = 60;

  private final Presolve presolve;
  private final LinearProgram program;
  private final ColumnIndex columns;

  /** The rows as they were at the start of the pass. */
  private final List<RowTable.Line> lines;

  /** The variables that have come into other rows in this pass, whose counts are out of date. */
  private final BitSet spread = new BitSet();

  /** By row, how long its coefficients may be after the substitutions so far. Zero if not known. */
  private final int[] rowBits;

  Substitutions(Presolve presolve, ColumnIndex columns) {
    this.presolve = presolve;
    this.columns = columns;
    program = presolve.program;
    lines = presolve.table.lines();
    rowBits = new int[program.rows().size()];
  }

  /** Tries the equations that mention one of some columns. The others had their turn. */
  void apply(BitSet candidates) {
    for (int i = 0; i < lines.size(); i++) {
      Row row = lines.get(i).row;
      int position = lines.get(i).mentions(candidates) && row.range().isPoint() ? choose(row) : -1;
      if (position >= 0) {
        presolve.replaceRow(i, substitute(row, position));
      }
    }
  }

  /** The position of the variable to solve for, or -1. */
  private int choose(Row row) {
    LinearForm<Variable> sum = row.sum();
    double largest = 0;
    int bits = 0;
    for (int k = 0; k < sum.size(); k++) {
      if (presolve.isDefined(sum.variable(k).index())) {
        return -1;
      }
      largest = Math.max(largest, Math.abs(sum.coefficient(k).doubleValue()));
      bits = Math.max(bits, Math.getExponent(largest));
    }
    boolean allWhole = program.areWhole(sum) && row.range().simplest().isInteger();

    int best = -1;
    for (int k = sum.size() - 1; k >= 0; k--) {
      int j = sum.variable(k).index();
      if (!presolve.isFree(j)
          || spread.get(j)
          || (program.isWhole(j) && !(allWhole && sum.coefficient(k).abs().equals(Rational.ONE)))
          || (best >= 0 && columns.length(j) >= columns.length(sum.variable(best).index()))) {
        continue;
      }
      // A 0/1 variable in a longer row is worth more as something to branch on.
      boolean isBinary = program.isWhole(j) && program.bounds(j).width() <= 1;
      boolean isStable =
          bits <= MAX_BITS && Math.abs(sum.coefficient(k).doubleValue()) >= LEAST_PIVOT * largest;
      if (columns.length(j) == 1
          ? !isBinary || sum.size() == 2
          : isStable
              && (sum.size() == 2 || (!isBinary && isSparseAndFree(row, k)))
              && leavesRowsShort(j, sum.coefficient(k))) {
        best = k;
      }
    }
    return best;
  }

  /** A row that a variable is substituted in gets multiplied by the pivot. */
  private static int growth(Rational pivot) {
    return pivot.abs().equals(Rational.ONE) ? 0 : Powers.bits(pivot);
  }

  private boolean leavesRowsShort(int j, Rational pivot) {
    int growth = growth(pivot);
    for (int k = 0; growth > 0 && k < columns.length(j); k++) {
      int i = columns.row(columns.start(j) + k);
      if (rowBits[i] == 0) {
        rowBits[i] = 1;
        for (Rational value : lines.get(i).values) {
          rowBits[i] = Math.max(rowBits[i], Powers.bits(value));
        }
      }
      if (rowBits[i] + growth > MAX_ROW_BITS) {
        return false;
      }
    }
    return true;
  }

  private boolean isSparseAndFree(Row row, int k) {
    int j = row.sum().variable(k).index();
    long others = row.sum().size() - 1L;
    if (row.sum().size() > MAX_ROW
        || others * (columns.length(j) - 1) > others + columns.length(j) + 2) {
      return false;
    }
    Range implied = new RowActivity(row.sum(), program).implied(k, row.range());
    return implied.intersect(program.bounds(j)).equals(implied);
  }

  private Row substitute(Row row, int k) {
    Variable variable = row.sum().variable(k);
    LinearForm<Variable> value =
        LinearForm.of(variable)
            .minus(
                row.sum()
                    .plus(row.range().simplest().negate())
                    .times(Rational.ONE.divide(row.sum().coefficient(k))));
    for (int other = 0; columns.length(variable.index()) > 1 && other < value.size(); other++) {
      spread.set(value.variable(other).index());
    }
    for (int use = 0; use < columns.length(variable.index()); use++) {
      rowBits[columns.row(columns.start(variable.index()) + use)] +=
          growth(row.sum().coefficient(k));
    }
    presolve.define(variable.index(), value);
    return new Row(
        value.withConstant(Rational.ZERO),
        program.bounds(variable.index()).plus(value.constant().negate()));
  }
}
