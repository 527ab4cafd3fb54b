package dev.trestle.real.cuts;

import dev.trestle.kernel.Limits;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A solution of the relaxation that cuts should remove, with the rows and the bounds that they may
 * rest on. The slacks are numbered after the variables.
 */
public final class Point {
  static final double INTEGRAL = 1e-6;

  final Limits limits;
  final LinearProgram program;
  final SparseMatrix rows;
  final SparseMatrix byColumn;
  final int variables;
  final double[] value;
  final double[] lower;
  final double[] upper;
  final boolean[] whole;

  /** Whether doubles hold a row's coefficients exactly. No other row is used. */
  final boolean[] usable;

  /** The rows that are cuts themselves. */
  final BitSet cuts;

  private final double[] norms;

  /** The rows are given both exactly and as a matrix. */
  public Point(
      LinearProgram program,
      List<Row> exact,
      BitSet cuts,
      SparseMatrix rows,
      FloatSimplex lp,
      IntFunction<Interval> bounds,
      Limits limits) {
    this.limits = limits;
    this.program = program;
    this.cuts = cuts;
    this.rows = rows;
    variables = program.size();
    byColumn = rows.transpose(variables);
    value = new double[variables + exact.size()];
    lower = new double[value.length];
    upper = new double[value.length];
    whole = new boolean[value.length];
    usable = new boolean[exact.size()];
    for (int j = 0; j < value.length; j++) {
      Interval range =
          j < variables ? bounds.apply(j) : exact.get(j - variables).range().enclosure();
      value[j] = lp.value(j);
      whole[j] =
          j < variables ? program.isWhole(j) : program.areWhole(exact.get(j - variables).sum());
      lower[j] = whole[j] ? Math.ceil(range.low()) : range.low();
      upper[j] = whole[j] ? Math.floor(range.high()) : range.high();
    }
    norms = new double[usable.length];
    for (int i = 0; i < usable.length; i++) {
      for (int k = rows.start(i); k < rows.start(i + 1); k++) {
        norms[i] += rows.value(k) * rows.value(k);
      }
      norms[i] = Math.sqrt(norms[i]);
      usable[i] = norms[i] < 0x1p52;
    }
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

  /** The length of a column's unit step in the space of the variables. */
  double weight(int j) {
    return j < variables ? 1 : norms[j - variables];
  }
}
