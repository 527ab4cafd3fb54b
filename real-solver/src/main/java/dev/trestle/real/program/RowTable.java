package dev.trestle.real.program;

import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * What presolve remembers of each row between its passes. A pass then reads little more than an
 * array of columns from a row that has not changed.
 */
final class RowTable {
  /** One row, with its entries in arrays. */
  static final class Line {
    final Row row;
    final int[] columns;
    final Rational[] values;
    final int hash;

    /** Whether it had nothing more to give when it was last looked at. */
    boolean isSettled;

    Line(Row row) {
      this.row = row;
      columns = new int[row.sum().size()];
      values = new Rational[columns.length];
      int mixed = 0;
      for (int k = 0; k < columns.length; k++) {
        columns[k] = row.sum().variable(k).index();
        values[k] = row.sum().coefficient(k);
        mixed = (31 * mixed + columns[k]) * 0x9E3779B9 + values[k].hashCode();
      }
      hash = mixed ^ mixed >>> 16;
    }

    /** The same sum in another range. */
    Line(Line other, Range range) {
      row = new Row(other.row.sum(), range);
      columns = other.columns;
      values = other.values;
      hash = other.hash;
    }

    boolean mentions(BitSet variables) {
      for (int j : columns) {
        if (variables.get(j)) {
          return true;
        }
      }
      return false;
    }

    void markColumns(BitSet variables) {
      for (int j : columns) {
        variables.set(j);
      }
    }
  }

  private final LinearProgram program;
  private final List<Line> lines = new ArrayList<>();

  RowTable(LinearProgram program) {
    this.program = program;
  }

  /** The lines of the programme's rows, which reductions may have replaced or added to. */
  @SuppressWarnings("ReferenceEquality")
  List<Line> lines() {
    List<Row> rows = program.rows();
    for (int i = 0; i < rows.size(); i++) {
      if (i == lines.size()) {
        lines.add(new Line(rows.get(i)));
      } else if (lines.get(i).row != rows.get(i)) {
        lines.set(i, new Line(rows.get(i)));
      }
    }
    lines.subList(rows.size(), lines.size()).clear();
    return lines;
  }

  /** Makes some lines the rows of the programme. */
  void replaceAll(List<Line> kept) {
    lines.clear();
    lines.addAll(kept);
    program.rows().clear();
    kept.forEach(line -> program.rows().add(line.row));
  }

  /** Merges the lines that have the same sum, each into the first of them. */
  static List<Line> distinct(List<Line> given) {
    int mask = Integer.highestOneBit(given.size() + 1) * 4 - 1;
    int[] places = new int[mask + 1];
    int[] hashes = new int[mask + 1];
    List<Line> distinct = new ArrayList<>(given.size());
    for (Line line : given) {
      int slot = line.hash & mask;
      while (places[slot] != 0
          && !(hashes[slot] == line.hash && haveOneSum(distinct.get(places[slot] - 1), line))) {
        slot = (slot + 1) & mask;
      }
      if (places[slot] == 0) {
        distinct.add(line);
        places[slot] = distinct.size();
        hashes[slot] = line.hash;
      } else {
        Line twin = distinct.get(places[slot] - 1);
        distinct.set(
            places[slot] - 1, new Line(twin, twin.row.range().intersect(line.row.range())));
      }
    }
    return distinct;
  }

  private static boolean haveOneSum(Line first, Line second) {
    return Arrays.equals(first.columns, second.columns)
        && Arrays.equals(first.values, second.values);
  }
}
