package dev.trestle.number;

import static dev.trestle.number.Divisors.gcd;

import dev.trestle.kernel.LongArithmetic;
import dev.trestle.kernel.Quotient;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** An exact, immutable fraction of any size, always in lowest terms. */
public final class Rational extends Number implements Comparable<Rational> {
  private static final long serialVersionUID = 1;

  /** The number 0. */
  public static final Rational ZERO = new Rational(0, 1);

  /** The number 1. */
  public static final Rational ONE = new Rational(1, 1);

  /** Whole numbers up to this size are shared, since large models repeat them a lot. */
  private static final int SHARED = 128;

  private static final Rational[] SMALL = new Rational[2 * SHARED + 1];

  static {
    for (int i = 0; i < SMALL.length; i++) {
      SMALL[i] = new Rational((long) i - SHARED, 1);
    }
    Quotient.provide(value -> new Quotient(value.heldTop(), value.heldBottom()));
  }

  private static final int MAX_DECIMAL_EXPONENT = 100_000;
  private static final int EXACT_DOUBLE_BITS = 53;

  /** Stands for a product that does not fit. It is never a numerator, so negation is safe. */
  private static final long OVERFLOW = Long.MIN_VALUE;

  // A value that fits in the longs is always held there, so equal values have equal fields.
  private final long top;
  private final long bottom;
  private final @Nullable Big big;

  /** Whether {@link #big} may have a common factor. Even without it, the denominator is long. */
  private final boolean isDeferred;

  /** The lowest terms of a deferred fraction, once they are needed. Threads may race to set it. */
  private transient @Nullable Big lowest;

  private record Big(BigInteger top, BigInteger bottom) implements Serializable {
    Big reduced() {
      BigInteger common = gcd(top, bottom);
      return new Big(top.divide(common), bottom.divide(common));
    }
  }

  private Rational(long top, long bottom) {
    this.top = top;
    this.bottom = bottom;
    this.big = null;
    this.isDeferred = false;
  }

  private Rational(Big big, boolean isDeferred) {
    this.isDeferred = isDeferred;
    this.top = big.top.signum();
    this.bottom = 0;
    this.big = big;
  }

  /** Returns a whole number. */
  public static Rational of(long value) {
    if (value >= -SHARED && value <= SHARED) {
      return SMALL[(int) value + SHARED];
    }
    return value == OVERFLOW ? of(BigInteger.valueOf(value)) : new Rational(value, 1);
  }

  /** Returns a whole number. */
  public static Rational of(BigInteger value) {
    return inLowestTerms(value, BigInteger.ONE);
  }

  /** Returns a quotient; throws {@link ArithmeticException} if the denominator is zero. */
  public static Rational of(long numerator, long denominator) {
    return of(numerator).divide(of(denominator));
  }

  /** Returns a quotient; throws {@link ArithmeticException} if the denominator is zero. */
  public static Rational of(BigInteger numerator, BigInteger denominator) {
    LeadingBits leading = LeadingBits.of(numerator, denominator);
    if (leading != null && leading.staysLong()) {
      return new Rational(new Big(numerator, denominator), true);
    }
    if (leading != null) {
      BigInteger[] parts = leading.candidate();
      BigInteger above = numerator.signum() < 0 ? parts[0].negate() : parts[0];
      if (numerator.multiply(parts[1]).equals(denominator.multiply(above))) {
        return inLowestTerms(above, parts[1]);
      }
    }
    return of(numerator).divide(of(denominator));
  }

  /** Returns the decimal that was typed, so {@code 0.8} is 4/5. NaN and infinities are refused. */
  public static Rational of(double decimal) {
    if (!Double.isFinite(decimal)) {
      throw new IllegalArgumentException(decimal + " is not a finite number");
    }
    return of(DecimalConversion.shortest(decimal));
  }

  /** Returns a decimal exactly. An exponent beyond 100,000 either way is refused. */
  public static Rational of(BigDecimal decimal) {
    int scale = decimal.scale();
    if (Math.abs((long) scale) > MAX_DECIMAL_EXPONENT) {
      throw new IllegalArgumentException(
          "a decimal exponent may be at most " + MAX_DECIMAL_EXPONENT + " either way");
    }
    Rational digits = of(decimal.unscaledValue());
    Rational shift = of(BigInteger.TEN.pow(Math.abs(scale)));
    return scale > 0 ? digits.divide(shift) : digits.multiply(shift);
  }

  /** Reads {@code 3}, {@code -3.5}, {@code 2e-3} or {@code 1/3}. */
  public static Rational parse(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return of(new BigDecimal(text));
    }
    return of(new BigInteger(text.substring(0, slash)), new BigInteger(text.substring(slash + 1)));
  }

  private static Rational inLowestTerms(BigInteger top, BigInteger bottom) {
    boolean fits = top.bitLength() < Long.SIZE && bottom.bitLength() < Long.SIZE;
    return fits && top.longValue() != OVERFLOW
        ? new Rational(top.longValue(), bottom.longValue())
        : new Rational(new Big(top, bottom), false);
  }

  /** Returns the numerator, which carries the sign. */
  public BigInteger numerator() {
    return big == null ? BigInteger.valueOf(top) : reduced(big).top;
  }

  /** Returns the denominator, which is positive. */
  public BigInteger denominator() {
    return big == null ? BigInteger.valueOf(bottom) : reduced(big).bottom;
  }

  private Big reduced(Big held) {
    Big known = isDeferred ? lowest : held;
    if (known == null) {
      known = LongArithmetic.run(bits(), bits(), held::reduced);
      lowest = known;
    }
    return known;
  }

  private BigInteger heldTop() {
    return big == null ? BigInteger.valueOf(top) : big.top;
  }

  private BigInteger heldBottom() {
    return big == null ? BigInteger.valueOf(bottom) : big.bottom;
  }

  /** Returns -1, 0 or 1. */
  public int signum() {
    return Long.signum(top);
  }

  /** Returns whether this is a whole number. */
  public boolean isInteger() {
    return big == null ? bottom == 1 : big.bottom.equals(BigInteger.ONE);
  }

  /** Returns whether this is a whole number whose magnitude fits in a {@code long}. */
  public boolean isLong() {
    return bottom == 1;
  }

  /** Returns this as a {@code long}; throws {@link ArithmeticException} if it is not one. */
  public long longValueExact() {
    if (isLong()) {
      return top;
    }
    if (!isInteger()) {
      throw new ArithmeticException(this + " is not a whole number");
    }
    return numerator().longValueExact();
  }

  /** Returns the sum. */
  public Rational add(Rational other) {
    if (top == 0) {
      return other;
    }
    if (other.top == 0) {
      return this;
    }
    if (bottom == 1
        && other.bottom == 1
        && (Math.abs(top) | Math.abs(other.top)) >>> (Long.SIZE - 2) == 0) {
      return of(top + other.top);
    }
    // Knuth, TAOCP 4.5.1: cancelling first keeps the intermediate numbers short.
    if (big == null && other.big == null) {
      long shared = gcd(bottom, other.bottom);
      long left = times(top, shared == 1 ? other.bottom : other.bottom / shared);
      long ownPart = shared == 1 ? bottom : bottom / shared;
      long right = times(other.top, ownPart);
      long common = times(ownPart, other.bottom);
      long sum = left + right;
      boolean wrapped = ((left ^ sum) & (right ^ sum)) < 0 || sum == OVERFLOW;
      if (!wrapped && left != OVERFLOW && right != OVERFLOW && common != OVERFLOW) {
        long cancel = gcd(Math.abs(sum), shared);
        return cancel == 1
            ? new Rational(sum, common)
            : new Rational(sum / cancel, common / cancel);
      }
    }
    return isInteger() && other.isInteger()
        ? of(numerator().add(other.numerator()))
        : LongArithmetic.run(bits(), other.bits(), () -> addBig(other));
  }

  private Rational addBig(Rational other) {
    BigInteger shared = gcd(denominator(), other.denominator());
    BigInteger ownPart = denominator().divide(shared);
    BigInteger sum =
        numerator()
            .multiply(other.denominator().divide(shared))
            .add(other.numerator().multiply(ownPart));
    BigInteger cancel = gcd(sum, shared);
    return inLowestTerms(sum.divide(cancel), ownPart.multiply(other.denominator().divide(cancel)));
  }

  /** Returns the difference. */
  public Rational subtract(Rational other) {
    return add(other.negate());
  }

  /** Returns the product. */
  public Rational multiply(Rational other) {
    if (top == 0 || other.top == 0) {
      return ZERO;
    }
    if (other.top == 1 && other.bottom == 1) {
      return this;
    }
    if (bottom == 1 && other.bottom == 1 && times(top, other.top) != OVERFLOW) {
      return of(top * other.top);
    }
    if (big == null && other.big == null) {
      long first = gcd(Math.abs(top), other.bottom);
      long second = gcd(Math.abs(other.top), bottom);
      boolean reduced = (first | second) == 1;
      long above = reduced ? times(top, other.top) : times(top / first, other.top / second);
      long below =
          reduced ? times(bottom, other.bottom) : times(bottom / second, other.bottom / first);
      if (above != OVERFLOW && below != OVERFLOW) {
        return new Rational(above, below);
      }
    }
    return LongArithmetic.run(bits(), other.bits(), () -> multiplyBig(other));
  }

  private Rational multiplyBig(Rational other) {
    if (isInteger() && other.isInteger()) {
      return of(numerator().multiply(other.numerator()));
    }
    BigInteger first = gcd(numerator(), other.denominator());
    BigInteger second = gcd(other.numerator(), denominator());
    return inLowestTerms(
        numerator().divide(first).multiply(other.numerator().divide(second)),
        denominator().divide(second).multiply(other.denominator().divide(first)));
  }

  /** Returns the quotient; throws {@link ArithmeticException} if the divisor is zero. */
  public Rational divide(Rational divisor) {
    if (divisor.top == 0) {
      throw new ArithmeticException("division by zero");
    }
    if (divisor.big == null) {
      return multiply(new Rational(divisor.signum() * divisor.bottom, Math.abs(divisor.top)));
    }
    BigInteger below = divisor.denominator();
    return multiply(
        inLowestTerms(divisor.top < 0 ? below.negate() : below, divisor.numerator().abs()));
  }

  /** Returns a power; throws {@link ArithmeticException} for a negative power of zero. */
  public Rational pow(int exponent) {
    int size = Math.absExact(exponent);
    double bits = (double) size * (numerator().bitLength() + denominator().bitLength() - 1);
    Rational power =
        LongArithmetic.run(
            bits, bits, () -> inLowestTerms(numerator().pow(size), denominator().pow(size)));
    return exponent < 0 ? ONE.divide(power) : power;
  }

  /** Returns this with the opposite sign. */
  public Rational negate() {
    if (isLong()) {
      return of(-top);
    }
    return big == null
        ? new Rational(-top, bottom)
        : new Rational(new Big(big.top.negate(), big.bottom), isDeferred);
  }

  /** Returns the magnitude. */
  public Rational abs() {
    return top < 0 ? negate() : this;
  }

  /** Returns the greatest whole number that is not above this. */
  public Rational floor() {
    if (isInteger()) {
      return this;
    }
    if (big == null) {
      return of(Math.floorDiv(top, bottom));
    }
    Big wide = big;
    return LongArithmetic.run(
        wide.top.bitLength(),
        wide.bottom.bitLength(),
        () -> of(wide.top.subtract(wide.top.mod(wide.bottom)).divide(wide.bottom)));
  }

  /** Returns the least whole number that is not below this. */
  public Rational ceiling() {
    return isInteger() ? this : floor().add(ONE);
  }

  /** Returns the integer part, or its low-order bits if it does not fit. */
  @Override
  public long longValue() {
    return numerator().divide(denominator()).longValue();
  }

  @Override
  public int intValue() {
    return (int) longValue();
  }

  @Override
  public float floatValue() {
    return (float) doubleValue();
  }

  /** Returns a {@code double} less than one unit in the last place away, or an infinity. */
  @Override
  public double doubleValue() {
    if (isLong() || (big == null && (Math.abs(top) | bottom) >>> EXACT_DOUBLE_BITS == 0)) {
      return (double) top / (double) bottom;
    }
    int shift = Long.SIZE + heldBottom().bitLength() - heldTop().bitLength();
    BigInteger[] parts =
        heldTop()
            .abs()
            .shiftLeft(Math.max(shift, 0))
            .divideAndRemainder(heldBottom().shiftLeft(Math.max(-shift, 0)));
    // The last bit stands for all that follow, so the result depends on the value alone.
    BigInteger leading = parts[1].signum() == 0 ? parts[0] : parts[0].setBit(0);
    return signum() * Math.scalb(leading.doubleValue(), -shift);
  }

  /** About the binary logarithm of the magnitude. */
  private int exponent() {
    return big == null
        ? Long.numberOfLeadingZeros(bottom) - Long.numberOfLeadingZeros(Math.abs(top))
        : big.top.bitLength() - big.bottom.bitLength();
  }

  private int bits() {
    return big == null ? Long.SIZE : Math.max(big.top.bitLength(), big.bottom.bitLength());
  }

  private static long times(long a, long b) {
    long low = a * b;
    return Math.multiplyHigh(a, b) == low >> (Long.SIZE - 1) ? low : OVERFLOW;
  }

  @Override
  public int compareTo(Rational other) {
    if (signum() != other.signum()) {
      return Integer.compare(signum(), other.signum());
    }
    if (big == null && other.big == null) {
      int high =
          Long.compare(Math.multiplyHigh(top, other.bottom), Math.multiplyHigh(other.top, bottom));
      return high != 0 ? high : Long.compareUnsigned(top * other.bottom, other.top * bottom);
    }
    // Two to the power of an exponent is within a factor of two of the magnitude.
    int longer = exponent() - other.exponent();
    if (Math.abs(longer) > 2) {
      return signum() * Integer.signum(longer);
    }
    if (heldBottom().equals(other.heldBottom())) {
      return heldTop().compareTo(other.heldTop());
    }
    return LongArithmetic.run(
        bits(),
        other.bits(),
        () ->
            heldTop()
                .multiply(other.heldBottom())
                .compareTo(other.heldTop().multiply(heldBottom())));
  }

  @Override
  public boolean equals(@Nullable Object object) {
    if (!(object instanceof Rational other) || top != other.top || bottom != other.bottom) {
      return false;
    }
    if (isDeferred || other.isDeferred) {
      return compareTo(other) == 0;
    }
    return big == null
        || (big.top.equals(other.heldTop()) && big.bottom.equals(other.heldBottom()));
  }

  @Override
  public int hashCode() {
    return big == null
        ? Long.hashCode(31 * top + bottom)
        : 31 * numerator().hashCode() + denominator().hashCode();
  }

  /** Returns {@code 3}, {@code -3.5} when the decimal ends, or else {@code 1/3}. */
  @Override
  public String toString() {
    return isLong()
        ? Long.toString(top)
        : LongArithmetic.run(
            bits(), bits(), () -> DecimalConversion.exactText(numerator(), denominator()));
  }
}
