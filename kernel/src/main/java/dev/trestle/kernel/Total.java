package dev.trestle.kernel;

import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/**
 * An exact running sum of products. It puts off reducing long fractions to lowest terms, which is
 * most of their cost.
 *
 * <p>In one solution, denominators of about one length share nearly all their factors, so their
 * greatest common divisor is found soon. Each such family is summed apart.
 */
public final class Total {
  private static final int SHORT_BITS = 256;

  /** A fraction that need not be in lowest terms. */
  private static final class Part {
    BigInteger numerator;
    BigInteger denominator;

    Part(BigInteger numerator, BigInteger denominator) {
      this.numerator = numerator;
      this.denominator = denominator;
    }

    void add(BigInteger top, BigInteger bottom) {
      if (bottom.equals(denominator)) {
        numerator = numerator.add(top);
        return;
      }
      Rational ratio = Rational.of(denominator, bottom);
      numerator = numerator.multiply(ratio.denominator()).add(top.multiply(ratio.numerator()));
      denominator = denominator.multiply(ratio.denominator());
    }
  }

  private Rational shortPart;
  private List<Part> parts = List.of();

  public Total(Rational start) {
    shortPart = start;
  }

  public void add(Rational factor, Rational value) {
    if (value.isLong() || value.denominator().bitLength() < SHORT_BITS) {
      shortPart = shortPart.add(factor.multiply(value));
      return;
    }
    addQuotient(
        factor.numerator().multiply(value.numerator()),
        factor.denominator().multiply(value.denominator()));
  }

  /** Adds a fraction with a positive denominator, which need not be in lowest terms. */
  public void addQuotient(BigInteger top, BigInteger bottom) {
    if (top.signum() == 0) {
      return;
    }
    for (Part part : parts) {
      if (Math.abs(part.denominator.bitLength() - bottom.bitLength()) < SHORT_BITS) {
        part.add(top, bottom);
        return;
      }
    }
    parts = parts.isEmpty() ? new ArrayList<>() : parts;
    parts.add(new Part(top, bottom));
  }

  public Rational value() {
    return parts.isEmpty() ? shortPart : Rational.of(numerator(), denominator());
  }

  /** That of the sum, not in lowest terms. */
  public BigInteger numerator() {
    return merged().numerator;
  }

  /** The positive denominator that goes with that. */
  public BigInteger denominator() {
    return merged().denominator;
  }

  private Part merged() {
    if (parts.isEmpty()) {
      return new Part(shortPart.numerator(), shortPart.denominator());
    }
    Part sum = parts.get(0);
    if (shortPart.signum() != 0) {
      sum.add(shortPart.numerator(), shortPart.denominator());
      shortPart = Rational.ZERO;
    }
    while (parts.size() > 1) {
      Part part = parts.remove(parts.size() - 1);
      sum.add(part.numerator, part.denominator);
    }
    return sum;
  }
}
