package dev.trestle.lang.answer;

import dev.trestle.kernel.LongArithmetic;
import dev.trestle.kernel.Quotient;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers. A tilde marks one that is not exact. */
public final class NumberPrinter {
  private static final int DIGITS = Interval.DIGITS;
  private static final int LONGEST_FRACTION = 40;

  private NumberPrinter() {}

  /** A very long fraction is rounded, unless it is wanted in full. */
  public static String exact(Rational value, boolean inFull) {
    if (inFull || value.isInteger()) {
      return value.toString();
    }
    String text = Quotient.of(value).bits() > 4 * LONGEST_FRACTION ? null : value.toString();
    return text != null && text.length() <= LONGEST_FRACTION ? text : rounded(value);
  }

  public static String rounded(Rational value) {
    Quotient held = Quotient.of(value);
    return LongArithmetic.run(
        held.bits(),
        held.bits(),
        () ->
            tilde(
                new BigDecimal(held.top())
                    .divide(new BigDecimal(held.bottom()), new MathContext(DIGITS))));
  }

  /** As many digits as all the members of an interval round to. */
  public static String approximate(Interval range) {
    return tilde(range.digits());
  }

  private static String tilde(BigDecimal value) {
    BigDecimal bare = value.stripTrailingZeros();
    int exponent = bare.precision() - bare.scale() - 1;
    return "~"
        + (exponent >= -6 && exponent < DIGITS
            ? bare.toPlainString()
            : bare.movePointLeft(exponent).toPlainString() + "e" + exponent);
  }
}
