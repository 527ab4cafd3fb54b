package dev.trestle.real.program;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What presolve can conclude from one row and the bounds of its variables (Savelsbergh, 1994). */
final class RowReduction {
  /** A real gets no implied bound longer than this, or chains of them would grow without end. */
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
  static Row reduce(Row row, LinearProgram program) {
    LinearForm<Variable> sum = row.sum();
    Activity activity = new Activity(sum, program);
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
        common.isPoint()
            && (Objects.equals(common.lower(), possible.lower())
                || Objects.equals(common.upper(), possible.upper()));
    boolean narrowed = false;
    for (int k = 0; k < sum.size() && (forcing || sum.size() == 1 || program.hasIntegers()); k++) {
      narrowed |=
          narrow(
              sum.variable(k).index(),
              activity.implied(k, needed),
              forcing || sum.size() == 1,
              program);
    }
    if (forcing || sum.size() == 1) {
      return new Row(sum, Range.ALL);
    }
    boolean oneSided = needed.lower() == null || needed.upper() == null;
    return oneSided && !narrowed
        ? tightenCoefficients(sum, needed, possible, program)
        : new Row(sum, needed);
  }

  private static boolean narrow(int j, Range implied, boolean inFull, LinearProgram program) {
    Range before = program.bounds(j);
    program.restrict(
        j,
        inFull || program.isWhole(j)
            ? implied
            : new Range(ifShort(implied.lower()), ifShort(implied.upper())));
    return !before.equals(program.bounds(j));
  }

  private static @Nullable Rational ifShort(@Nullable Rational bound) {
    return bound == null || Powers.bits(bound) > MAX_BOUND_BITS ? null : bound;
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
