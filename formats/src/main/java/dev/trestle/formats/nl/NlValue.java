package dev.trestle.formats.nl;

import static java.util.Objects.requireNonNull;

import dev.trestle.Constraint;
import dev.trestle.IntExpr;
import dev.trestle.RealExpr;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A translated expression. As in AMPL's own library, a truth is 1 or 0, and any other is true. */
final class NlValue {
  private final @Nullable RealExpr real;
  private final @Nullable Constraint truth;

  /** The same as an integer, if it is plainly one. */
  final @Nullable IntExpr integer;

  /** Its value, if it is a number as written. */
  final @Nullable Rational constant;

  /** Encloses it wherever it is defined. Never empty. */
  private Interval range = Interval.ALL;

  /** Whether a number in it was rounded from one that we cannot tell. */
  boolean isRounded;

  /** Whether it depends on a real variable. */
  boolean hasReals;

  /** What must hold for the auxiliary variables in it to have their meaning, if it has any. */
  @Nullable Constraint definitions;

  private NlValue(
      @Nullable RealExpr real,
      @Nullable Constraint truth,
      @Nullable IntExpr integer,
      @Nullable Rational constant) {
    this.real = real;
    this.truth = truth;
    this.integer = integer;
    this.constant = constant;
  }

  static NlValue of(RealExpr real) {
    return of(real, null);
  }

  static NlValue of(RealExpr real, @Nullable IntExpr integer) {
    return new NlValue(real, null, integer, null);
  }

  static NlValue of(IntExpr integer) {
    return of(integer.toReal(), integer);
  }

  static NlValue of(Constraint truth) {
    return new NlValue(null, truth, null, null);
  }

  static NlValue of(Rational number) {
    IntExpr whole = number.isInteger() ? IntExpr.of(number.numerator()) : null;
    return new NlValue(RealExpr.of(number), null, whole, number).within(Interval.enclosing(number));
  }

  Interval range() {
    return range;
  }

  NlValue within(Interval enclosure) {
    range = enclosure.isEmpty() ? Interval.ALL : enclosure;
    return this;
  }

  RealExpr real() {
    return real != null ? real : requireNonNull(truth).toInt().toReal();
  }

  Constraint truth() {
    return truth != null ? truth : integer != null ? integer.ne(0) : real().ne(0);
  }

  /** Takes over what is known of the values that it was made from. */
  NlValue from(List<NlValue> operands) {
    for (NlValue operand : operands) {
      isRounded |= operand.isRounded;
      hasReals |= operand.hasReals;
      if (operand.definitions != null) {
        definitions = operand.with(definitions == null ? Constraint.all(List.of()) : definitions);
      }
    }
    return this;
  }

  /** A constraint on this value, along with its definitions. */
  Constraint with(Constraint constraint) {
    return definitions == null ? constraint : definitions.and(constraint);
  }
}
