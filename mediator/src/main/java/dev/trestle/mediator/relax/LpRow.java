package dev.trestle.mediator.relax;

import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.cuts.Cut;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row with whole coefficients, exactly and in floating point. It holds while its guard does. */
final class LpRow {
  /** Doubles hold every whole number up to here. */
  private static final double EXACT = 0x1p53;

  final int guard;
  int[] columns;
  double[] coefficients;
  Range range;
  Interval enclosure;

  /** For how many looks it has been slack, or negative if it is not to leave the LP. */
  int idle;

  /** How often it has had to come back. Each time, it may then stay slack for twice as long. */
  int returns;

  /** Its place in the LP, or -1. */
  int position = -1;

  boolean isCut;

  /** Null if the doubles are exact. */
  private final @Nullable LinearForm<Variable> longSum;

  private double norm;

  LpRow(Row exact, int guard) {
    this.guard = guard;
    columns = new int[exact.sum().size()];
    coefficients = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      columns[k] = exact.sum().variable(k).index();
      coefficients[k] = exact.sum().coefficient(k).doubleValue();
    }
    range = exact.range();
    enclosure = range.enclosure();
    measure();
    longSum = norm < EXACT ? null : exact.sum();
  }

  LpRow(Cut cut) {
    guard = Literals.TRUE;
    columns = cut.columns;
    coefficients = cut.coefficients;
    range = new Range(null, Rounding.exactly(cut.limit));
    enclosure = Interval.atMost(cut.limit);
    measure();
    longSum = null;
  }

  private void measure() {
    double squares = 0;
    for (double coefficient : coefficients) {
      squares += coefficient * coefficient;
    }
    norm = Math.sqrt(squares);
  }

  /** {@code form relation 0} for LE or EQ, scaled so that a multiple of it gives the same sum. */
  static Row normal(LinearForm<Variable> form, Relation relation) {
    boolean flipped = form.coefficient(0).signum() < 0;
    LinearForm<Variable> whole = (flipped ? form.negate() : form).primitive();
    return new Row(
        whole.withConstant(Rational.ZERO),
        Range.satisfying(flipped ? relation.mirrored() : relation, whole.constant().negate()));
  }

  Row exact(LinearProgram program) {
    LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
    for (int k = 0; longSum == null && k < columns.length; k++) {
      sum.add(program.variable(columns[k]), Rational.of((long) coefficients[k]));
    }
    return new Row(longSum == null ? sum.build() : longSum, range);
  }

  void comeBack() {
    idle = Math.min(idle, 0);
    returns++;
  }

  double norm() {
    return Math.max(1, norm);
  }

  double sum(double[] point) {
    double sum = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += coefficients[k] * point[columns[k]];
    }
    return sum;
  }

  /** How far a point is on the wrong side. */
  double distance(double[] point) {
    double sum = sum(point);
    return Math.max(enclosure.low() - sum, sum - enclosure.high()) / norm;
  }

  /** Moves the columns that have one value over to its range. */
  void dropFixed(Interval[] bounds) {
    if (longSum != null) {
      return;
    }
    int kept = 0;
    for (int k = 0; k < columns.length; k++) {
      Interval own = bounds[columns[k]];
      if (!own.isPoint()) {
        columns[kept] = columns[k];
        coefficients[kept++] = coefficients[k];
      } else if (own.low() != 0) {
        range =
            range.plus(Rounding.exactly(own.low()).multiply(Rational.of((long) -coefficients[k])));
      }
    }
    columns = Arrays.copyOf(columns, kept);
    coefficients = Arrays.copyOf(coefficients, kept);
    enclosure = range.enclosure();
    measure();
  }

  /** Whether it seems to hold throughout some bounds. A row may be dropped on any grounds. */
  boolean seemsRedundant(Interval[] bounds) {
    double least = 0;
    double greatest = 0;
    for (int k = 0; k < columns.length; k++) {
      Interval own = bounds[columns[k]];
      least += coefficients[k] * (coefficients[k] > 0 ? own.low() : own.high());
      greatest += coefficients[k] * (coefficients[k] > 0 ? own.high() : own.low());
    }
    return least >= enclosure.low() && greatest <= enclosure.high();
  }
}
