package dev.trestle.formats.text;

import dev.trestle.number.Rational;
import org.jspecify.annotations.Nullable;

/** Finds the fraction that a program rounded to a decimal. */
public final class Fractions {
  /** How far a few operations on doubles can be off, relative to their result. */
  public static final double ROUNDOFF = 2e-15;

  private Fractions() {}

  /**
   * The first convergent of a decimal's continued fraction that is near it, if there is one.
   *
   * @param error how near, relative to the decimal, which is not zero
   * @param height what numerator times denominator must stay below
   */
  public static @Nullable Rational near(Rational written, double error, double height) {
    if (!mayBeNear(Math.abs(written.doubleValue()), 2 * error + ROUNDOFF, 2 * height)) {
      return null;
    }
    // Each convergent is a numerator and a denominator.
    Rational[] before = {Rational.ONE, Rational.ZERO};
    Rational[] now = {written.floor(), Rational.ONE};
    for (Rational rest = written.subtract(now[0]);
        Math.abs(now[0].doubleValue()) * now[1].doubleValue() < height; ) {
      Rational fraction = now[0].divide(now[1]);
      if (fraction.subtract(written).divide(written).abs().doubleValue() <= error) {
        return fraction;
      }
      Rational quotient = Rational.ONE.divide(rest).floor();
      rest = Rational.ONE.divide(rest).subtract(quotient);
      Rational[] next = {
        quotient.multiply(now[0]).add(before[0]), quotient.multiply(now[1]).add(before[1])
      };
      before = now;
      now = next;
    }
    return null;
  }

  /**
   * The same search in doubles and with room to spare, which quickly rules out most numbers.
   * Rounding moves a remainder by about the height times 1e-16. A quotient that is one too small
   * for that is followed by a 1, which gives the same convergent.
   */
  private static boolean mayBeNear(double size, double error, double height) {
    double[] before = {1, 0};
    double[] now = {Math.floor(size), 1};
    for (double rest = size - now[0]; now[0] * now[1] < height; ) {
      if (rest == 0 || Math.abs(now[0] / now[1] - size) <= error * size) {
        return true;
      }
      double quotient = Math.floor(1 / rest);
      rest = 1 / rest - quotient;
      double[] next = {quotient * now[0] + before[0], quotient * now[1] + before[1]};
      before = now;
      now = next;
    }
    return false;
  }
}
