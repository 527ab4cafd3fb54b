package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Relation;
import java.util.List;

/** {@code z = x * y} by interval arithmetic on each sign of the divisor, for small products. */
final class Product extends Ternary implements Explainer, Restatable {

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

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    boolean bound = atom.relation() != Relation.NE;
    if (!bound
        || z == x
        || z == y
        || reason.min(x) < 0
        || reason.min(y) < 0
        || !(atom.variable() == z
            ? explainProduct(atom, reason)
            : explainFactor(atom, atom.variable() == x ? y : x, reason))) {
      List.of(x, y, z).forEach(reason::domain);
    }
  }

  /** For factors that are not negative. Each bound is the weakest that will do. */
  private boolean explainProduct(Atom atom, Reason reason) {
    long value = atom.value();
    if (atom.relation() == Relation.GE) {
      long first = value <= 0 ? 0 : -Math.floorDiv(-value, reason.min(y));
      reason.atLeast(x, first);
      reason.atLeast(y, value <= 0 ? 0 : -Math.floorDiv(-value, first));
      return true;
    }
    reason.atLeast(x, 0);
    reason.atLeast(y, 0);
    if (reason.max(x) == 0 || reason.max(y) == 0) {
      reason.atMost(reason.max(x) == 0 ? x : y, 0);
    } else {
      long first = value / reason.max(y);
      reason.atMost(x, first);
      reason.atMost(y, value / first);
    }
    return true;
  }

  private boolean explainFactor(Atom atom, IntVariable other, Reason reason) {
    long value = atom.value();
    boolean lower = atom.relation() == Relation.GE;
    long partner = lower ? reason.max(other) : reason.min(other);
    if (value < (lower ? 1 : 0) || partner < 1 || value >= IntVariable.LIMIT / partner) {
      return false;
    }
    if (lower && reason.min(z) > (value - 1) * partner) {
      reason.atLeast(other, 0);
      reason.atMost(other, partner);
      reason.atLeast(z, (value - 1) * partner + 1);
      return true;
    }
    if (!lower && reason.max(z) < (value + 1) * partner) {
      reason.atLeast(other, partner);
      reason.atMost(z, (value + 1) * partner - 1);
      return true;
    }
    return false;
  }

  /** The LP gets the four planes that bound a product over a box (McCormick, 1976). */
  @Override
  public boolean restate(FlatModel model) {
    model.relax(
        rows -> {
          double size = (double) Math.max(-x.min(), x.max()) * (double) Math.max(-y.min(), y.max());
          for (int corner = 0; corner < 4 && 4 * size < (double) IntVariable.LIMIT; corner++) {
            long a = corner % 2 == 0 ? x.min() : x.max();
            long b = corner / 2 == 0 ? y.min() : y.max();
            long sign = corner == 0 || corner == 3 ? 1 : -1;
            rows.atMostZero(
                Literals.TRUE,
                rows.terms()
                    .plus(sign * b, x)
                    .plus(sign * a, y)
                    .plus(-sign * a * b)
                    .plus(-sign, z));
          }
        });
    return false;
  }
}
