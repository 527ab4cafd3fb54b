package dev.trestle.search.nonlinear;

import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Sort;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.ProgramBuilder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Says the smooth operations of formulas to a {@link ProgramBuilder}. */
public final class SmoothOperations {
  private SmoothOperations() {}

  /**
   * The value of an operation, whose domain is then required. A unary one takes its operand twice.
   * Null if it is not smooth, or is a power that needs a positive base and has none for certain.
   */
  public static @Nullable LinearForm<Expression> apply(
      Apply apply,
      LinearForm<Expression> x,
      LinearForm<Expression> y,
      BooleanSupplier isBasePositive,
      ProgramBuilder builder) {
    Elementary function = apply.operation().function();
    return function != null
        ? builder.apply(function, x)
        : switch (apply.operation()) {
          case TO_REAL -> x;
          case TIMES -> builder.multiply(x, y);
          case DIVIDE -> builder.divide(x, y);
          case LOG ->
              builder.divide(builder.apply(Elementary.LN, y), builder.apply(Elementary.LN, x));
          case INT_POWER, REAL_POWER ->
              power(apply.sort() == Sort.REAL, x, y, isBasePositive, builder);
          default -> null;
        };
  }

  private static @Nullable LinearForm<Expression> power(
      boolean isReal,
      LinearForm<Expression> base,
      LinearForm<Expression> exponent,
      BooleanSupplier isBasePositive,
      ProgramBuilder builder) {
    int sign = exponent.constant().signum();
    if (exponent.isConstant() && (sign >= 0 || isReal)) {
      return builder.power(
          sign == 0 ? base : builder.apply(new Power(exponent.constant().abs()), base), sign);
    }
    return isReal
            && (base.isConstant() ? base.constant().signum() > 0 : isBasePositive.getAsBoolean())
        ? builder.apply(
            Elementary.EXP, builder.multiply(exponent, builder.apply(Elementary.LN, base)))
        : null;
  }
}
