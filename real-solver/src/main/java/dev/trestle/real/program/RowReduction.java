package dev.trestle.real.program;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The reductions of presolve that need only one row and the bounds of its variables: bound
 * tightening, redundant and forcing rows, and coefficient tightening (Savelsbergh, 1994).
 */
final class RowReduction {
  /** An implied bound is worth having if it takes off this part of the range, or is the first. */
  private static final double LEAST_GAIN = 0.05;

  /** A first bound that is further off would only spoil the numbers. */
  private static final double MAX_BOUND = 1e9;

  /** A longer bound of a real is rounded outward, or chains of them would grow without end. */
  private static final int MAX_BOUND_BITS = 32;

  private RowReduction() {}

  /** The same row with coprime whole coefficients, the first of them positive. */
  static Row normalise(LinearForm<Variable> form, Range range, LinearProgram program) {
    Range shifted = range.plus(form.constant().negate());
    LinearForm<Variable> sum = form.withConstant(Rational.ZERO);
    if (sum.isConstant()) {
      return new Row(sum, shifted);
    }
    LinearForm<Variable> scaled =
        (sum.coefficient(0).signum() > 0 ? sum : sum.negate()).primitive();
    Range allowed = shifted.times(scaled.coefficient(0).divide(sum.coefficient(0)));
    return new Row(scaled, program.areWhole(sum) ? allowed.roundedInward() : allowed);
  }

  /**
   * Narrows bounds by a normal row, and returns what is left to say. Its range is empty if it
   * cannot hold, and has no ends if it must.
   */
  static Row reduce(Row row, Presolve presolve) {
    if (RowScreening.seemsIrreducible(row, presolve)) {
      return row;
    }
    LinearProgram program = presolve.program;
    LinearForm<Variable> sum = row.sum();
    RowActivity activity = new RowActivity(sum, program);
    Range possible = activity.range();
    Range common = possible.intersect(row.range());
    if (common.isEmpty()) {
      return new Row(sum, common);
    }
    Range needed =
        row.range().isPoint() && !possible.isPoint()
            ? common
            : new Range(
                Objects.equals(common.lower(), possible.lower()) ? null : common.lower(),
                Objects.equals(common.upper(), possible.upper()) ? null : common.upper());
    if (needed.equals(Range.ALL)) {
      return new Row(sum, needed);
    }
    boolean forcing =
        activity.isExact()
            && common.isPoint()
            && (Objects.equals(common.lower(), possible.lower())
                || Objects.equals(common.upper(), possible.upper()));
    boolean narrowed = false;
    double slack = activity.slack(needed);
    for (int k = 0; k < sum.size(); k++) {
      int j = sum.variable(k).index();
      if (forcing || sum.size() == 1) {
        presolve.restrict(j, activity.implied(k, needed));
      } else if ((program.isWhole(j) || presolve.boundsReals())
          && Math.abs(sum.coefficient(k).doubleValue()) * program.bounds(j).width() > slack) {
        narrowed |=
            presolve.restrict(
                j, worthwhile(activity.implied(k, needed), program.bounds(j), program.isWhole(j)));
      }
    }
    if (forcing || sum.size() == 1) {
      return new Row(sum, Range.ALL);
    }
    boolean oneSided = needed.lower() == null || needed.upper() == null;
    return oneSided && !narrowed
        ? tightenCoefficients(sum, needed, possible, program)
        : new Row(sum, needed);
  }

  private static Range worthwhile(Range implied, Range present, boolean isWhole) {
    Range common = present.intersect(implied);
    if (common.isEmpty() || common.isPoint() || (isWhole && present.width() < 1 / LEAST_GAIN)) {
      return implied;
    }
    // Rows that chase each other's bounds toward infinity gain nothing by this measure.
    boolean gains = common.width() < (1 - LEAST_GAIN) * present.width();
    return new Range(
        gains || present.lower() == null
            ? shortened(implied.lower(), -1, present.lower() == null)
            : null,
        gains || present.upper() == null
            ? shortened(implied.upper(), 1, present.upper() == null)
            : null);
  }

  private static @Nullable Rational shortened(@Nullable Rational bound, int side, boolean isFirst) {
    if (bound == null || (isFirst && !(Math.abs(bound.doubleValue()) < MAX_BOUND))) {
      return null;
    }
    if (Powers.bits(bound) <= MAX_BOUND_BITS) {
      return bound;
    }
    Rational steps = Rational.of(side * (1L << 10));
    return bound.multiply(steps).ceiling().divide(steps);
  }

  /**
   * If one step of an integer from its worst bound already makes the row redundant, its coefficient
   * need be no larger than the amount by which the row can be violated.
   */
  private static Row tightenCoefficients(
      LinearForm<Variable> sum, Range needed, Range possible, LinearProgram program) {
    int side = needed.upper() == null ? -1 : 1;
    Rational worst = possible.end(side);
    if (worst == null) {
      return new Row(sum, needed);
    }
    Rational violation = worst.subtract(requireNonNull(needed.end(side))).abs();
    LinearForm.Builder<Variable> removed = new LinearForm.Builder<>();
    Rational shift = Rational.ZERO;
    for (LinearForm.Addend<Variable> addend : sum.addends()) {
      int j = addend.variable().index();
      if (program.isWhole(j) && addend.coefficient().abs().compareTo(violation) > 0) {
        int sign = addend.coefficient().signum();
        Rational surplus = addend.coefficient().subtract(sign > 0 ? violation : violation.negate());
        removed.add(addend.variable(), surplus);
        shift = shift.add(surplus.multiply(requireNonNull(program.bounds(j).end(side * sign))));
      }
    }
    LinearForm<Variable> surpluses = removed.build();
    return surpluses.isConstant()
        ? new Row(sum, needed)
        : normalise(sum.minus(surpluses), needed.plus(shift.negate()), program);
  }
}
