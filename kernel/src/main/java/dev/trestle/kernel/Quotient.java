package dev.trestle.kernel;

import static java.util.Objects.requireNonNull;

import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A fraction that need not be in lowest terms. The denominator is positive.
 *
 * <p>The values of an exact solution can share a denominator of thousands of digits. Reducing each
 * would cost far more than all the sums and comparisons that check it, so {@link Rational} puts
 * that off. This class gives the solvers the fraction as it is held, which is not public API.
 */
public record Quotient(BigInteger top, BigInteger bottom) {
  private static volatile @Nullable Function<Rational, Quotient> reader;

  /** {@link Rational} calls this as it is loaded. */
  public static void provide(Function<Rational, Quotient> heldForm) {
    reader = heldForm;
  }

  /** The value, reduced only if that has been done already. */
  public static Quotient of(Rational value) {
    return requireNonNull(reader).apply(value);
  }

  /** The bits in the longer part. */
  public int bits() {
    return Math.max(top.bitLength(), bottom.bitLength());
  }
}
