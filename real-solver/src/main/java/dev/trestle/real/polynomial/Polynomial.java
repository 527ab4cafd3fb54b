package dev.trestle.real.polynomial;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** An immutable polynomial with whole coefficients. */
public final class Polynomial {
  public static final Polynomial ONE = of(BigInteger.ONE);

  /** From the constant up. The last is not zero. */
  private final BigInteger[] coefficients;

  private Polynomial(BigInteger[] coefficients) {
    this.coefficients = coefficients;
  }

  /** Takes the coefficients from the constant up. */
  public static Polynomial of(BigInteger... coefficients) {
    int length = coefficients.length;
    while (length > 0 && coefficients[length - 1].signum() == 0) {
      length--;
    }
    return new Polynomial(Arrays.copyOf(coefficients, length));
  }

  private static Polynomial of(int degree, IntFunction<BigInteger> coefficient) {
    return of(IntStream.rangeClosed(0, degree).mapToObj(coefficient).toArray(BigInteger[]::new));
  }

  /** It is -1 for the zero polynomial. */
  public int degree() {
    return coefficients.length - 1;
  }

  BigInteger coefficient(int power) {
    return power < 0 || power > degree() ? BigInteger.ZERO : coefficients[power];
  }

  public BigInteger leading() {
    return coefficient(degree());
  }

  /** The length of the longest coefficient. */
  public int bits() {
    return Arrays.stream(coefficients).mapToInt(BigInteger::bitLength).max().orElse(0);
  }

  public Polynomial plus(Polynomial other) {
    return of(Math.max(degree(), other.degree()), k -> coefficient(k).add(other.coefficient(k)));
  }

  public Polynomial times(BigInteger factor) {
    return of(degree(), k -> coefficients[k].multiply(factor));
  }

  public Polynomial negate() {
    return times(BigInteger.ONE.negate());
  }

  public Polynomial times(Polynomial other) {
    return of(
        degree() + other.degree(),
        k ->
            IntStream.rangeClosed(0, Math.min(k, degree()))
                .mapToObj(i -> coefficients[i].multiply(other.coefficient(k - i)))
                .reduce(BigInteger.ZERO, BigInteger::add));
  }

  public Polynomial derivative() {
    return of(degree() - 1, k -> coefficients[k + 1].multiply(BigInteger.valueOf(k + 1L)));
  }

  /** The polynomial of the magnitudes of the coefficients. */
  Polynomial majorant() {
    return of(degree(), k -> coefficients[k].abs());
  }

  /** The greatest common divisor of the coefficients. */
  BigInteger content() {
    BigInteger content = BigInteger.ZERO;
    for (BigInteger coefficient : coefficients) {
      content = content.gcd(coefficient);
    }
    return content;
  }

  Polynomial primitive() {
    return degree() < 0 ? this : divide(of(content()));
  }

  /** For a divisor that leaves no remainder and a whole quotient. */
  Polynomial divide(Polynomial divisor) {
    BigInteger[] rest = coefficients.clone();
    BigInteger[] quotient = new BigInteger[Math.max(0, degree() - divisor.degree() + 1)];
    for (int k = quotient.length - 1; k >= 0; k--) {
      quotient[k] = rest[k + divisor.degree()].divide(divisor.leading());
      for (int i = 0; i <= divisor.degree(); i++) {
        rest[k + i] = rest[k + i].subtract(quotient[k].multiply(divisor.coefficients[i]));
      }
    }
    assert of(rest).degree() < 0;
    return of(quotient);
  }

  /** The primitive positive multiple of the remainder. */
  Polynomial remainder(Polynomial divisor, Limits limits) {
    Polynomial positive = divisor.leading().signum() > 0 ? divisor : divisor.negate();
    Polynomial rest = this;
    while (rest.degree() >= positive.degree()) {
      limits.check();
      Polynomial top = rest;
      int shift = top.degree() - positive.degree();
      rest =
          of(
              top.degree() - 1,
              k ->
                  top.coefficient(k)
                      .multiply(positive.leading())
                      .subtract(top.leading().multiply(positive.coefficient(k - shift))));
    }
    return rest.primitive();
  }

  /** The primitive greatest common divisor, of either sign. */
  Polynomial gcd(Polynomial other, Limits limits) {
    Polynomial a = this;
    Polynomial b = other;
    while (b.degree() >= 0) {
      Polynomial rest = a.remainder(b, limits);
      a = b;
      b = rest;
    }
    return a.primitive();
  }

  /** The value times the denominator to the power of the degree, which needs no cancelling. */
  private BigInteger homogeneous(Rational x) {
    BigInteger sum = BigInteger.ZERO;
    BigInteger scale = BigInteger.ONE;
    for (int k = degree(); k >= 0; k--) {
      sum = sum.multiply(x.numerator()).add(coefficients[k].multiply(scale));
      scale = scale.multiply(x.denominator());
    }
    return sum;
  }

  public int signAt(Rational x) {
    return homogeneous(x).signum();
  }

  public Rational valueAt(Rational x) {
    return Rational.of(homogeneous(x), x.denominator().pow(Math.max(0, degree())));
  }
}
