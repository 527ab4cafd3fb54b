package dev.trestle.real.program;

import dev.trestle.number.Rational;
import java.util.Arrays;
import java.util.List;

/** For each column of a programme, the rows that it occurs in. It does not follow later changes. */
final class ColumnIndex {
  final Rational[] costs;
  private final int[] starts;
  private final int[] rows;
  private final Rational[] values;

  ColumnIndex(LinearProgram program, List<RowTable.Line> lines) {
    starts = new int[program.size() + 2];
    int entries = 0;
    for (RowTable.Line line : lines) {
      for (int j : line.columns) {
        starts[j + 2]++;
      }
      entries += line.columns.length;
    }
    for (int j = 2; j < starts.length; j++) {
      starts[j] += starts[j - 1];
    }
    rows = new int[entries];
    values = new Rational[entries];
    for (int i = 0; i < lines.size(); i++) {
      RowTable.Line line = lines.get(i);
      for (int k = 0; k < line.columns.length; k++) {
        int entry = starts[line.columns[k] + 1]++;
        rows[entry] = i;
        values[entry] = line.values[k];
      }
    }
    costs = new Rational[program.size()];
    Arrays.fill(costs, Rational.ZERO);
    for (int k = 0; k < program.objective().size(); k++) {
      costs[program.objective().variable(k).index()] = program.objective().coefficient(k);
    }
  }

  /** The entries of a column are those from its start up to the start of the next. */
  int start(int column) {
    return starts[column];
  }

  int length(int column) {
    return starts[column + 1] - starts[column];
  }

  int row(int entry) {
    return rows[entry];
  }

  Rational value(int entry) {
    return values[entry];
  }
}
