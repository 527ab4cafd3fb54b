package dev.trestle.fd.arithmetic;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.List;

/** Posts the non-linear functions. Each makes the constraint that its result is defined, too. */
public final class IntFunctions {
  private IntFunctions() {}

  public static boolean product(IntVariable x, IntVariable y, IntVariable z) {
    FdStore store = z.store();
    return x.representative() == y.representative()
        ? power(x, store.constant(Rational.of(2)), z)
        : new WideProduct(x, y, z).install();
  }

  public static boolean power(IntVariable x, IntVariable y, IntVariable z) {
    return new Exponentiation(x, y, z).install();
  }

  public static boolean absolute(IntVariable x, IntVariable z) {
    return new WideAbsolute(x, z).install();
  }

  public static boolean maximum(IntVariable x, IntVariable y, IntVariable z) {
    return new WideExtremum(x, y, z, false).install();
  }

  public static boolean minimum(IntVariable x, IntVariable y, IntVariable z) {
    return new WideExtremum(x, y, z, true).install();
  }

  /** The result is the greatest of some small variables, or else the least. */
  public static void extremum(List<IntVariable> operands, IntVariable result, boolean least) {
    result.store().engine().post(new Extremum(operands, result, least));
  }

  /**
   * Posts {@code x = quotient * y + remainder} with {@code |remainder| < |y|}. The remainder has
   * the sign of the divisor if the quotient is floored, and of the dividend if it is truncated.
   */
  public static boolean divide(
      IntVariable x, IntVariable y, IntVariable quotient, IntVariable remainder, boolean floored) {
    FdStore store = x.store();
    Span dividends = Span.within(x.span().abs().high());
    IntVariable multiple = store.newVariable();
    IntVariable remainderSize = store.newVariable();
    IntVariable divisorSize = store.newVariable();
    store.engine().post(new SameSign(remainder, floored ? y : x));
    return y.remove(0)
        && quotient.restrict(dividends)
        && remainder.restrict(Span.within(y.span().abs().high()))
        && multiple.restrict(x.span().plus(remainder.span().negate()))
        && absolute(remainder, remainderSize)
        && absolute(y, divisorSize)
        && Linears.post(store, LinearForm.difference(remainderSize, divisorSize), Relation.LT)
        && Linears.post(
            store, LinearForm.difference(x, multiple).minus(LinearForm.of(remainder)), Relation.EQ)
        && product(quotient, y, multiple);
  }
}
