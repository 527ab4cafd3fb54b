package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;

/** {@code z = x * y} by interval arithmetic on each sign of the divisor, for small products. */
final class Product extends Ternary {

  Product(IntVariable x, IntVariable y, IntVariable z) {
    super(x, y, z);
  }

  @Override
  protected Outcome propagate() {
    long a = x.min() * y.min();
    long b = x.min() * y.max();
    long c = x.max() * y.min();
    long d = x.max() * y.max();
    boolean consistent =
        z.between(
            Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
    return Outcome.repeatIf(consistent && divide(x, y) && divide(y, x));
  }

  private boolean divide(IntVariable factor, IntVariable divisor) {
    if (!z.contains(0)) {
      if (!divisor.remove(0)) {
        return false;
      }
    } else if (divisor.contains(0)) {
      return true;
    }
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    if (divisor.max() > 0) {
      long least = divisor.next(0);
      low = -greatestQuotient(-z.min(), least, divisor.max());
      high = greatestQuotient(z.max(), least, divisor.max());
    }
    if (divisor.min() < 0) {
      long least = Math.max(1, -divisor.max());
      low = Math.min(low, -greatestQuotient(z.max(), least, -divisor.min()));
      high = Math.max(high, greatestQuotient(-z.min(), least, -divisor.min()));
    }
    return factor.between(low, high);
  }

  private static long greatestQuotient(long dividend, long leastDivisor, long greatestDivisor) {
    return Math.floorDiv(dividend, dividend >= 0 ? leastDivisor : greatestDivisor);
  }
}
