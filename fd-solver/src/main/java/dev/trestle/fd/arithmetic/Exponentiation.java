package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Priority;
import java.math.BigInteger;
import java.util.List;

/**
 * {@code z = x ^ y} on integers of any size, bounds consistent once the exponent is fixed. A
 * negative exponent needs a base of 1 or -1, and {@code 0 ^ 0} is 1.
 */
final class Exponentiation extends WidePropagator {
  private static final Endpoint TWO = Endpoint.of(2);

  private final IntVariable x;
  private final IntVariable y;
  private final IntVariable z;

  Exponentiation(IntVariable x, IntVariable y, IntVariable z) {
    // Last among the integer propagators: a bound on the result may spare computing a huge power.
    super(Priority.COSTLY, List.of(x, y, z));
    this.x = x;
    this.y = y;
    this.z = z;
  }

  @Override
  boolean canHandOver() {
    return allSmall() && y.min() == 2 && y.max() == 2 && Math.max(-x.min(), x.max()) <= 1 << 30;
  }

  @Override
  boolean handOver() {
    return post(new Square(x, z));
  }

  @Override
  boolean narrow() {
    if (!x.contains(1) && !x.contains(-1) && !y.atLeast(0)) {
      return false;
    }
    if (y.span().high().signum() < 0 && !(x.between(-1, 1) && x.remove(0))) {
      return false;
    }
    if (!x.contains(0) && !z.remove(0)) {
      return false;
    }
    if (x.span().low().signum() >= 0 && !z.atLeast(0)) {
      return false;
    }
    if (!z.contains(1) && !(y.remove(0) && x.remove(1))) {
      return false;
    }
    return narrowMagnitudes() && (!y.isFixed() || narrowByExponent(y.value().numerator()));
  }

  /** What holds for every sign: {@code |z| = |x| ^ y}. */
  private boolean narrowMagnitudes() {
    Span base = x.domain().mapChunks(Span::abs).hull();
    Span result = z.span().abs();
    if (!base.low().isBelow(TWO)
        && result.high().isFinite()
        && !y.atMost((long) (logarithm(result.high(), base.low()) + 1e-6))) {
      return false;
    }
    if (!base.high().isBelow(TWO)
        && !result.low().isBelow(TWO)
        && base.high().isFinite()
        && !y.atLeast((long) Math.ceil(logarithm(result.low(), base.high()) - 1e-6))) {
      return false;
    }
    Span exponent = y.span();
    Endpoint least =
        base.low().signum() == 0
            ? Endpoint.ZERO
            : power(base.low(), exponent.low().max(Endpoint.ZERO), false);
    Endpoint greatest =
        power(base.high().max(Endpoint.ONE), exponent.high().max(Endpoint.ZERO), true);
    return narrowNonlinear(z, bothSigns(new Span(least, greatest)))
        && (exponent.low().signum() <= 0
            || narrowNonlinear(x, Span.within(root(z.span().abs().high(), exponent.low()))));
  }

  private boolean narrowByExponent(BigInteger exponent) {
    if (exponent.signum() == 0) {
      return z.fix(1);
    }
    if (x.isFixed()) {
      // A result that is fixed has bounded the exponent, so the power is about as long as it is.
      return (!z.isFixed() && Powers.powerBits(x.value(), exponent) > MAX_RESULT_BITS)
          || z.restrict(Span.point(Endpoint.of(Powers.power(x.value(), exponent))));
    }
    // A negative exponent has left only 1 and -1, on which its magnitude acts alike.
    Endpoint degree = Endpoint.of(exponent.abs());
    boolean odd = exponent.testBit(0);
    Span base = odd ? x.span() : x.span().abs();
    if (!narrowNonlinear(
        z, new Span(power(base.low(), degree, false), power(base.high(), degree, true)))) {
      return false;
    }
    Span result = odd ? z.span() : z.span().abs();
    Span roots =
        new Span(root(result.low().negate(), degree).negate(), root(result.high(), degree));
    return narrowNonlinear(x, odd ? IntegerSet.of(roots) : bothSigns(roots));
  }

  private static IntegerSet bothSigns(Span magnitudes) {
    return IntegerSet.of(List.of(magnitudes, magnitudes.negate()));
  }

  private static double logarithm(Endpoint value, Endpoint base) {
    return Powers.log2(value.max(Endpoint.ONE).value()) / Powers.log2(base.value());
  }

  /** A bound on {@code sign(base) * |base| ^ exponent}: exact unless that would be very long. */
  private Endpoint power(Endpoint base, Endpoint exponent, boolean upper) {
    if (base.signum() < 0) {
      return power(base.negate(), exponent, !upper).negate();
    }
    if (exponent.signum() == 0) {
      return Endpoint.ONE;
    }
    if (base.isBelow(TWO)) {
      return base;
    }
    // A lower bound is useful only up to a little past the present bounds of the result.
    int useful =
        upper
            ? MAX_BOUND_BITS
            : 2 * Math.min(MAX_BOUND_BITS, Math.max(MAX_GROWN_BITS, z.span().bitLength()));
    if (!base.isFinite() || (double) base.bitLength() * (double) exponent.saturated() > useful) {
      // The base has two bits or more, so the power has over half of the bits just counted.
      return upper ? Endpoint.SUP : base.max(Endpoint.of(BigInteger.ONE.shiftLeft(useful / 2)));
    }
    return Endpoint.of(base.value().pow((int) exponent.saturated()));
  }

  /** The greatest {@code r} with {@code sign(r) * |r| ^ degree <= value}. */
  private static Endpoint root(Endpoint value, Endpoint degree) {
    if (!value.isFinite()) {
      return value;
    }
    if (value.signum() < 0) {
      return root(value.negate().plus(-1), degree).plus(1).negate();
    }
    return Endpoint.of(
        Powers.floorRoot(value.value(), (int) Math.min(degree.saturated(), Powers.MAX_BITS)));
  }
}
