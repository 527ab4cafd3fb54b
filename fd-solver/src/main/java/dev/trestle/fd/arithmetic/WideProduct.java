package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import java.util.List;

/** {@code z = x * y} on integers of any size. */
final class WideProduct extends WidePropagator {
  private static final Span POSITIVE = Span.atLeast(Endpoint.ONE);

  private final IntVariable x;
  private final IntVariable y;
  private final IntVariable z;

  WideProduct(IntVariable x, IntVariable y, IntVariable z) {
    super(List.of(x, y, z));
    this.x = x;
    this.y = y;
    this.z = z;
  }

  @Override
  boolean canHandOver() {
    if (x.isFixed() || y.isFixed()) {
      return !isTooLong();
    }
    return allSmall() && magnitude(x) <= IntVariable.LIMIT / magnitude(y);
  }

  private boolean isTooLong() {
    return !allSmall()
        && (long) x.span().bitLength() + y.span().bitLength() > MAX_RESULT_BITS
        && !z.isFixed();
  }

  private static long magnitude(IntVariable variable) {
    return Math.max(-variable.min(), variable.max());
  }

  private static boolean isBit(IntVariable variable) {
    return variable.min() == 0 && variable.max() == 1;
  }

  @Override
  boolean handOver() {
    if (!x.isFixed() && !y.isFixed()) {
      return post(
          isBit(x)
              ? new BooleanTimes(x, y, z)
              : isBit(y) ? new BooleanTimes(y, x, z) : new Product(x, y, z));
    }
    LinearForm<IntVariable> scaled =
        x.isFixed() ? LinearForm.of(y).times(x.value()) : LinearForm.of(x).times(y.value());
    return Linears.post(z.store(), scaled.minus(LinearForm.of(z)), Relation.EQ);
  }

  @Override
  boolean narrow() {
    return (isTooLong() || narrowNonlinear(z, x.span().times(y.span())))
        && divide(x, y)
        && divide(y, x);
  }

  private boolean divide(IntVariable factor, IntVariable divisor) {
    if (z.contains(0) && divisor.contains(0)) {
      return true;
    }
    Span byPositive = z.span().quotients(divisor.span().intersect(POSITIVE));
    Span byNegative = z.span().quotients(divisor.span().intersect(POSITIVE.negate()));
    return divisor.remove(0)
        && narrowNonlinear(factor, IntegerSet.of(List.of(byPositive, byNegative)).hull());
  }
}
