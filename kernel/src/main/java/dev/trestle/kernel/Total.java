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
 * greatest common divisor is found soon. Each such family is summed apart. Unrelated denominators
 * make a sum ever longer, so those are added by halves, and few additions meet the whole length.
 */
public final class Total {
  private static final int SHORT_BITS = 256;

  /** A running sum is put aside once unrelated denominators have added so many bits to it. */
  private static final int GROWTH_BITS = 1024;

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

  /** The sums that have been put aside. Each is less than half as long as the one before it. */
  private List<Rational> earlier = List.of();

  public Total(Rational start) {
    shortPart = start;
  }

  public void add(Rational factor, Rational value) {
    Quotient held = value.isLong() ? null : Quotient.of(value);
    if (held == null || held.bottom().bitLength() < SHORT_BITS) {
      shortPart = shortPart.add(factor.multiply(value));
      if (!shortPart.isLong() && bits(shortPart) > GROWTH_BITS) {
        putAside(shortPart);
        shortPart = Rational.ZERO;
      }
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
    for (int k = 0; k < parts.size(); k++) {
      Part part = parts.get(k);
      if (Math.abs(part.base.bitLength() - bottom.bitLength()) < SHORT_BITS) {
        part.add(factor, top, bottom);
        if (part.scale.bitLength() > GROWTH_BITS + 2 * part.base.bitLength()) {
          parts.remove(k);
          putAside(Rational.of(part.numerator, part.scale.multiply(part.base)));
        }
        return;
      }
    }
    parts = parts.isEmpty() ? new ArrayList<>() : parts;
    parts.add(new Part(top.multiply(factor.numerator()), factor.denominator(), bottom));
  }

  private static int bits(Rational value) {
    return Quotient.of(value).bottom().bitLength();
  }

  private void putAside(Rational value) {
    earlier = earlier.isEmpty() ? new ArrayList<>() : earlier;
    Rational sum = value;
    while (!earlier.isEmpty() && bits(earlier.get(earlier.size() - 1)) <= 2 * bits(sum)) {
      sum = sum.add(earlier.remove(earlier.size() - 1));
    }
    earlier.add(sum);
  }

  public Rational value() {
    return parts.isEmpty() && earlier.isEmpty()
        ? shortPart
        : Rational.of(numerator(), denominator());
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
    while (!earlier.isEmpty()) {
      shortPart = shortPart.add(earlier.remove(earlier.size() - 1));
    }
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
