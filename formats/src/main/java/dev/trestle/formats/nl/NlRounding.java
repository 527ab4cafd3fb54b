package dev.trestle.formats.nl;

import dev.trestle.formats.text.Fractions;
import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;

/**
 * Makes up for the rounding of numbers to doubles. A long decimal that is next to a short one, or
 * to a simple fraction, becomes that. A relation with any other long decimal may miss by the
 * tolerance.
 */
final class NlRounding {
  /** Nobody types more digits than this. */
  private static final MathContext TYPED = new MathContext(13);

  /** Some programs print only this many digits of a double. */
  private static final MathContext PRINTED = new MathContext(15);

  /** Half of the last of those digits, relative to the number, at most. */
  private static final double PRINTING_ERROR = 5e-15;

  /** A fraction this simple is next to a given decimal by chance once in a thousand times. */
  private static final double SIMPLE = 1e11;

  /** Up to here, a double holds every integer. */
  private static final int EXACT_BITS = 53;

  /** What a number as written stands for, and whether that is still a guess. */
  record Meaning(Rational value, boolean isRounded) {}

  final Rational tolerance;
  private final boolean everywhere;
  private final Map<Rational, Meaning> meanings = new HashMap<>();
  private boolean anyStrict;

  /** If it applies everywhere, the tolerance is also given to rows with short numbers. */
  NlRounding(Rational tolerance, boolean everywhere) {
    this.tolerance = tolerance;
    this.everywhere = everywhere;
  }

  Meaning of(Rational written) {
    return tolerance.signum() == 0
            || (written.isInteger() && written.numerator().bitLength() <= EXACT_BITS)
        ? new Meaning(written, false)
        : meanings.computeIfAbsent(written, NlRounding::restore);
  }

  private static Meaning restore(Rational written) {
    BigDecimal decimal =
        new BigDecimal(written.numerator())
            .divide(new BigDecimal(written.denominator()), MathContext.DECIMAL128);
    BigDecimal typed = decimal.round(TYPED);
    if (typed.compareTo(decimal) == 0) {
      return new Meaning(written, false);
    }
    // A double that is printed with 17 digits, such as 0.10000000000000001.
    if (typed.doubleValue() == written.doubleValue()) {
      return new Meaning(Rational.of(typed), false);
    }
    double error =
        decimal.round(PRINTED).compareTo(decimal) == 0 ? PRINTING_ERROR : Fractions.ROUNDOFF;
    Rational fraction = Fractions.near(written, error, SIMPLE);
    return new Meaning(fraction == null ? written : fraction, fraction == null);
  }

  /** Decides whether a row gets the tolerance, given whether it deserves it at first. */
  boolean loosens(boolean atFirst) {
    anyStrict |= !atFirst && !everywhere;
    return tolerance.signum() > 0 && (atFirst || everywhere);
  }

  /** Whether some row has gone without the tolerance that it could have had. */
  boolean hasWithheldTolerance() {
    return anyStrict && tolerance.signum() > 0;
  }

  /** How far a side may miss, whose terms cannot be measured and add up to about this much. */
  Rational slack(Rational size) {
    return tolerance.multiply(Rational.ONE.add(size.abs()));
  }
}
