package dev.trestle.formats.flatzinc;

import dev.trestle.IntExpr;
import dev.trestle.RealExpr;
import dev.trestle.number.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an expression of FlatZinc stands for. */
sealed interface Value {
  /** An integer or a Boolean, known or not. A Boolean is 0 or 1. */
  record Whole(IntExpr expression, @Nullable Long known, boolean isBoolean) implements Value {
    static Whole of(long value, boolean isBoolean) {
      return new Whole(IntExpr.of(value), value, isBoolean);
    }
  }

  /**
   * A float that is known.
   *
   * @param rounded whether it has so many digits that it must have been cut short
   */
  record Decimal(Rational value, boolean rounded) implements Value {}

  /**
   * A float variable.
   *
   * @param sign 1 or -1 if its declared bounds leave it only that sign or zero, and otherwise 0
   */
  record Real(RealExpr expression, int sign) implements Value {}

  /** The open end of a range, with the sign 1 or -1. */
  record Infinity(int sign) implements Value {}

  /** A set of integers or floats, as ranges in any order. Each takes two places. */
  record Ranges(List<Value> ends) implements Value {}

  record Array(List<Value> elements) implements Value {}

  /** An annotation or a string. */
  record Call(String name, List<Value> arguments) implements Value {}
}
