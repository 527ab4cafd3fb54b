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

  /** The fraction {@code numerator / (scale * base)}. Most terms have the same long base. */
  private static final class Part {
    final BigInteger base;
    BigInteger scale;
    BigInteger numerator;

    Part(BigInteger numerator, BigInteger scale, BigInteger base) {
      this.numerator = numerator;
      this.scale = scale;
      this.base = base;
    }

    /** Adds {@code factor * top / bottom}. */
    void add(Rational factor, BigInteger top, BigInteger bottom) {
      Rational weight = bottom.equals(base) ? factor : factor.multiply(Rational.of(base, bottom));
      Rational scaled = weight.multiply(Rational.of(scale));
      if (!scaled.isInteger()) {
        numerator = numerator.multiply(scaled.denominator());
        scale = scale.multiply(scaled.denominator());
      }
      numerator = numerator.add(top.multiply(scaled.numerator()));
    }
  }

  private Rational shortPart;
  private List<Part> parts = List.of();

  public Total(Rational start) {
    shortPart = start;
  }

  public void add(Rational factor, Rational value) {
    Quotient held = value.isLong() ? null : Quotient.of(value);
    if (held == null || held.bottom().bitLength() < SHORT_BITS) {
      shortPart = shortPart.add(factor.multiply(value));
    } else {
      add(factor, held.top(), held.bottom());
    }
  }

  /** Adds a fraction with a positive denominator, which need not be in lowest terms. */
  public void addQuotient(BigInteger top, BigInteger bottom) {
    if (top.signum() != 0) {
      add(Rational.ONE, top, bottom);
    }
  }

  private void add(Rational factor, BigInteger top, BigInteger bottom) {
    for (Part part : parts) {
      if (Math.abs(part.base.bitLength() - bottom.bitLength()) < SHORT_BITS) {
        part.add(factor, top, bottom);
        return;
      }
    }
    parts = parts.isEmpty() ? new ArrayList<>() : parts;
    parts.add(new Part(top.multiply(factor.numerator()), factor.denominator(), bottom));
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
    Part sum = merged();
    return sum.scale.equals(BigInteger.ONE) ? sum.base : sum.base.multiply(sum.scale);
  }

  private Part merged() {
    if (parts.isEmpty()) {
      return new Part(shortPart.numerator(), BigInteger.ONE, shortPart.denominator());
    }
    Part sum = parts.get(0);
    if (shortPart.signum() != 0) {
      // Written over the base, it needs no common divisor with that.
      sum.add(shortPart, sum.base, sum.base);
      shortPart = Rational.ZERO;
    }
    while (parts.size() > 1) {
      Part part = parts.remove(parts.size() - 1);
      sum.add(Rational.of(BigInteger.ONE, part.scale), part.numerator, part.base);
    }
    return sum;
  }
}
