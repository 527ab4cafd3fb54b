package dev.trestle.real.program;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import java.util.Arrays;

/** For each column of a programme, the rows that it occurs in. It does not follow later changes. */
final class ColumnIndex {
  final Rational[] costs;
  private final int[] starts;
  private final int[] rows;
  private final Rational[] values;

  ColumnIndex(LinearProgram program) {
    starts = new int[program.size() + 2];
    int entries = 0;
    for (LinearProgram.Row row : program.rows()) {
      for (int k = 0; k < row.sum().size(); k++) {
        starts[row.sum().variable(k).index() + 2]++;
      }
      entries += row.sum().size();
    }
    for (int j = 2; j < starts.length; j++) {
      starts[j] += starts[j - 1];
    }
    rows = new int[entries];
    values = new Rational[entries];
    for (int i = 0; i < program.rows().size(); i++) {
      LinearForm<LinearProgram.Variable> sum = program.rows().get(i).sum();
      for (int k = 0; k < sum.size(); k++) {
        int entry = starts[sum.variable(k).index() + 1]++;
        rows[entry] = i;
        values[entry] = sum.coefficient(k);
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
