package dev.trestle.real.cuts;

import dev.trestle.kernel.Limits;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The LP solution that cuts should remove, with the rows and the bounds that they may rest on. Each
 * row has a slack column, which equals its sum. The slacks are numbered after the variables.
 */
public final class Point {
  /** A value this near a whole number counts as one. */
  static final double INTEGRAL = 1e-6;

  /** A smaller coefficient or difference counts as zero in choosing which cut to try. */
  static final double NEGLIGIBLE = 1e-9;

  /** A row with a smaller norm has whole coefficients that doubles hold exactly. */
  private static final double MAX_EXACT_NORM = 0x1p52;

  final Limits limits;

  final SparseMatrix rows;
  final SparseMatrix byColumn;
  final int variables;
  final double[] value;
  final double[] lower;
  final double[] upper;
  final boolean[] whole;

  /** Whether a row always holds. No other row is used. */
  final boolean[] usable;

  /** Whether doubles hold its coefficients exactly, too. Any other row only goes into sums. */
  final boolean[] exact;

  /** The rows that are cuts themselves. */
  final BitSet cuts = new BitSet();

  /** About how many steps the separators have taken. */
  long work;

  private final double[] norms;

  /** The rows have whole coefficients. Each column must be described, and then each row. */
  public Point(SparseMatrix rows, double[] values, Limits limits) {
    this.limits = limits;
    this.rows = rows;
    variables = values.length;
    byColumn = rows.transpose(variables);
    value = Arrays.copyOf(values, variables + rows.lines());
    lower = new double[value.length];
    upper = new double[value.length];
    whole = new boolean[value.length];
    usable = new boolean[rows.lines()];
    exact = new boolean[rows.lines()];
    norms = new double[rows.lines()];
    work = 4L * rows.entries() + 8L * value.length;
  }

  public void setColumn(int j, Interval bounds, boolean isWhole) {
    whole[j] = isWhole;
    lower[j] = isWhole ? Math.ceil(bounds.low()) : bounds.low();
    upper[j] = isWhole ? Math.floor(bounds.high()) : bounds.high();
  }

  public void setRow(int row, Interval range, boolean isCut, boolean alwaysHolds) {
    boolean isWhole = true;
    double squares = 0;
    for (int k = rows.start(row); k < rows.start(row + 1); k++) {
      isWhole &= whole[rows.index(k)];
      squares += rows.value(k) * rows.value(k);
    }
    setColumn(variables + row, range, isWhole);
    value[variables + row] = rows.dot(row, value);
    norms[row] = Math.sqrt(squares);
    usable[row] = alwaysHolds;
    exact[row] = alwaysHolds && norms[row] < MAX_EXACT_NORM;
    cuts.set(row, isCut);
  }

  double distanceToBound(int j) {
    return Math.max(0, Math.min(value[j] - lower[j], upper[j] - value[j]));
  }

  double fractionality(int j) {
    return whole[j] ? Math.abs(value[j] - Math.rint(value[j])) : 0;
  }

  int length(int row) {
    return rows.start(row + 1) - rows.start(row);
  }

  /** The norm of a slack's row, and 1 for a variable. A slack divided by it is a distance. */
  double weight(int j) {
    return j < variables ? 1 : norms[j - variables];
  }
}
