package dev.trestle.real.simplex;

import dev.trestle.number.Rational;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@code basic = sum of coefficient * column}, sparse and in the order of the columns. */
final class TableauRow {
  Column basic;
  Column[] columns = {};
  Rational[] coefficients = {};
  int size;

  TableauRow(Column basic) {
    this.basic = basic;
  }

  private int position(Column column) {
    return Arrays.binarySearch(columns, 0, size, column, (a, b) -> a.index() - b.index());
  }

  Rational coefficientOf(Column column) {
    return coefficients[position(column)];
  }

  /** Some column that is not fixed: the one in the fewest rows, which causes the least fill. */
  @Nullable Column freeColumn() {
    Column best = null;
    for (int i = 0; i < size; i++) {
      if (!columns[i].isFixed()
          && (best == null || columns[i].occurrences.size() < best.occurrences.size())) {
        best = columns[i];
      }
    }
    return best;
  }

  /** Adds a multiple of other terms, and keeps the columns' lists of occurrences right. */
  void add(Rational factor, Column[] otherColumns, Rational[] otherCoefficients, int otherSize) {
    Column[] mergedColumns = new Column[size + otherSize];
    Rational[] mergedCoefficients = new Rational[size + otherSize];
    int count = 0;
    int own = 0;
    for (int other = 0; other < otherSize; other++) {
      Column column = otherColumns[other];
      for (; own < size && columns[own].index() < column.index(); own++) {
        mergedColumns[count] = columns[own];
        mergedCoefficients[count++] = coefficients[own];
      }
      Rational sum = factor.multiply(otherCoefficients[other]);
      if (own < size && columns[own] == column) {
        sum = sum.add(coefficients[own++]);
      } else {
        column.occurrences.add(this);
      }
      if (sum.signum() == 0) {
        column.occurrences.remove(this);
      } else {
        mergedColumns[count] = column;
        mergedCoefficients[count++] = sum;
      }
    }
    System.arraycopy(columns, own, mergedColumns, count, size - own);
    System.arraycopy(coefficients, own, mergedCoefficients, count, size - own);
    size = count + size - own;
    columns = mergedColumns;
    coefficients = mergedCoefficients;
  }

  void add(Rational factor, Column column) {
    add(factor, new Column[] {column}, new Rational[] {Rational.ONE}, 1);
  }

  /** Drops a term and returns its coefficient. The column's occurrences are the caller's job. */
  Rational take(Column column) {
    int position = position(column);
    Rational coefficient = coefficients[position];
    size--;
    System.arraycopy(columns, position + 1, columns, position, size - position);
    System.arraycopy(coefficients, position + 1, coefficients, position, size - position);
    return coefficient;
  }
}
