package dev.trestle.mediator.relax;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;

/** A row with whole coefficients, exactly and in floating point. It holds while its guard does. */
final class LpRow {
  final Row exact;
  final int guard;
  final int[] columns;
  final double[] coefficients;
  final Interval range;

  /** The number of solves for which it has been slack, or negative if it is not to leave the LP. */
  int idle;

  boolean isActive;
  boolean isCut;

  private final double norm;

  LpRow(Row exact, int guard) {
    this.exact = exact;
    this.guard = guard;
    columns = new int[exact.sum().size()];
    coefficients = new double[columns.length];
    double squares = 0;
    for (int k = 0; k < columns.length; k++) {
      columns[k] = exact.sum().variable(k).index();
      coefficients[k] = exact.sum().coefficient(k).doubleValue();
      squares += coefficients[k] * coefficients[k];
    }
    norm = Math.sqrt(squares);
    range = exact.range().enclosure();
  }

  /** {@code form relation 0} for LE or EQ, scaled so that a multiple of it gives the same sum. */
  static Row normal(LinearForm<Variable> form, Relation relation) {
    boolean flipped = form.coefficient(0).signum() < 0;
    LinearForm<Variable> whole = (flipped ? form.negate() : form).primitive();
    return new Row(
        whole.withConstant(Rational.ZERO),
        Range.satisfying(flipped ? relation.mirrored() : relation, whole.constant().negate()));
  }

  /** How far a point is on the wrong side. */
  double distance(double[] point) {
    double sum = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += coefficients[k] * point[columns[k]];
    }
    return Math.max(range.low() - sum, sum - range.high()) / norm;
  }
}
