package dev.trestle.formats.flatzinc;

import dev.trestle.Constraint;
import dev.trestle.RealExpr;
import dev.trestle.formats.text.Fractions;
import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Makes up for MiniZinc's rounding of constants. A long decimal that is next to a simple fraction
 * becomes that fraction. A relation with any other long decimal may miss by the tolerance.
 */
final class FloatRelations {
  /** Nobody types this many digits. */
  private static final int ROUNDED_DIGITS = 14;

  /** A fraction this simple is next to a given decimal by chance once in a thousand times. */
  private static final double SIMPLE = 2.5e11;

  private final Rational tolerance;
  private final boolean everywhere;
  private boolean anyStrict;

  /** A variable that equations make a multiple of a sum. */
  private record Multiple(RealExpr variable, Rational factor) {}

  /** The first variable that was defined by each sum, up to a factor. A constant has no key. */
  private final Map<Map<Optional<RealExpr>, Rational>, Multiple> definitions = new HashMap<>();

  private final Map<Value, RealExpr> multiples = new HashMap<>();

  /** If it applies everywhere, the tolerance is also given to relations with short constants. */
  FloatRelations(Rational tolerance, boolean everywhere) {
    this.tolerance = tolerance;
    this.everywhere = everywhere;
  }

  /** Whether some relation has gone without the tolerance that it could have had. */
  boolean hasWithheldTolerance() {
    return anyStrict && tolerance.signum() > 0;
  }

  Value.Decimal constant(String text, Rational written) {
    if (tolerance.signum() == 0
        || new BigDecimal(text).stripTrailingZeros().precision() < ROUNDED_DIGITS) {
      return new Value.Decimal(written, false);
    }
    Rational fraction = Fractions.near(written, Fractions.ROUNDOFF, SIMPLE);
    return new Value.Decimal(fraction == null ? written : fraction, fraction == null);
  }

  /** That a sum of terms is at most zero, or equal to it. */
  final class Sum {
    private final List<Rational> factors = new ArrayList<>();
    private final List<RealExpr> terms = new ArrayList<>();

    /** The size of each term is at least this factor times it. */
    private final List<Rational> sizes = new ArrayList<>();

    private boolean rounded = everywhere;

    Sum add(Value.Decimal factor, Value term) {
      rounded |= factor.rounded() || (term instanceof Value.Decimal known && known.rounded());
      int sign =
          term instanceof Value.Decimal known ? known.value().signum() : ((Value.Real) term).sign();
      factors.add(factor.value());
      terms.add(expression(term));
      sizes.add(factor.value().abs().multiply(Rational.of(sign)));
      return this;
    }

    Sum add(int sign, Value term) {
      return add(new Value.Decimal(Rational.of(sign), false), term);
    }

    RealExpr value() {
      return RealExpr.weightedSum(factors, terms);
    }

    private boolean isLoose() {
      anyStrict |= !rounded;
      return rounded && tolerance.signum() > 0;
    }

    /** Half the sum of all sizes is the size of one side. */
    private RealExpr slack() {
      return RealExpr.weightedSum(sizes, terms).times(tolerance.divide(Rational.of(2)));
    }

    Constraint atMostZero() {
      return isLoose() ? value().le(slack()) : value().le(0);
    }

    /** Takes note of the variable that this equation defines. Its last term is its constant. */
    void define(Value result, Rational constant) {
      int own = terms.indexOf(expression(result));
      int lead = own == 0 ? 1 : 0;
      boolean isMultiple = terms.size() == 3 && constant.signum() == 0;
      // A rounded factor is taken as it stands, or a product with it would never be convex.
      anyStrict |= rounded && isMultiple && !everywhere;
      if ((isMultiple ? everywhere : rounded)
          || own < 0
          || terms.size() < 3
          || factors.stream().anyMatch(factor -> factor.signum() == 0)) {
        return;
      }
      Map<Optional<RealExpr>, Rational> sum = new HashMap<>();
      for (int k = 0; k < terms.size() - 1; k++) {
        if (k != own) {
          sum.merge(
              Optional.of(terms.get(k)), factors.get(k).divide(factors.get(lead)), Rational::add);
        }
      }
      sum.put(Optional.empty(), constant.divide(factors.get(lead)));
      Rational factor = factors.get(lead).divide(factors.get(own)).negate();
      Multiple first =
          isMultiple
              ? new Multiple(terms.get(lead), Rational.ONE)
              : definitions.putIfAbsent(sum, new Multiple(terms.get(own), factor));
      if (first != null) {
        multiples.put(result, first.variable.times(factor.divide(first.factor)));
      }
    }

    Constraint isZero() {
      if (isLoose()) {
        return value().le(slack()).and(value().negate().le(slack()));
      }
      boolean isPair =
          terms.size() == 2
              && factors.get(0).equals(factors.get(1).negate())
              && factors.get(0).signum() != 0;
      return isPair ? terms.get(0).eq(terms.get(1)) : value().eq(0);
    }
  }

  /**
   * MiniZinc names {@code c * x} before it multiplies by {@code x}, which would hide the square.
   */
  RealExpr factor(Value number) {
    return multiples.getOrDefault(number, expression(number));
  }

  Sum difference(Value left, Value right) {
    return new Sum().add(1, left).add(-1, right);
  }

  /** That a result is a function of some operands. It is loose if any of them is rounded. */
  Constraint equation(RealExpr function, List<Value> operands, Value result) {
    Sum sum =
        difference(
            new Value.Real(
                function,
                result instanceof Value.Decimal known
                    ? known.value().signum()
                    : ((Value.Real) result).sign()),
            result);
    sum.rounded |=
        operands.stream()
            .anyMatch(operand -> operand instanceof Value.Decimal known && known.rounded());
    return sum.isZero();
  }

  static RealExpr expression(Value number) {
    return number instanceof Value.Decimal known
        ? RealExpr.of(known.value())
        : ((Value.Real) number).expression();
  }
}
