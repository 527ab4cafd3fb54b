package dev.trestle.mediator.projection;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.IntFunctions;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nonlinear.FunctionGraph;
import dev.trestle.real.nonlinear.GeneralPower;
import dev.trestle.real.nonlinear.Maximum;
import dev.trestle.real.nonlinear.Multiplication;

/** Turns an {@link Fact.Equation} into the propagators of its solver. */
final class EquationPosting {
  private EquationPosting() {}

  static boolean postInteger(Fact.Equation<IntVariable> equation) {
    IntVariable x = equation.x();
    IntVariable y = equation.y();
    IntVariable z = equation.result();
    return switch (equation.operation()) {
      case TIMES -> IntFunctions.product(x, y, z);
      case INT_POWER -> IntFunctions.power(x, y, z);
      case ABS -> IntFunctions.absolute(x, z);
      case MIN -> IntFunctions.minimum(x, y, z);
      case MAX -> IntFunctions.maximum(x, y, z);
      default ->
          throw new IllegalArgumentException(
              equation.operation() + " is not a primitive on integers");
    };
  }

  static boolean postReal(Fact.Equation<RealVariable> equation) {
    RealVariable x = equation.x();
    RealVariable y = equation.y();
    RealVariable z = equation.result();
    RealStore store = z.store();
    switch (equation.operation()) {
      case TIMES -> {
        if (x == y) {
          return FunctionGraph.post(Power.SQUARE, x, z);
        }
        store.post(new Multiplication(x, y, z));
        return true;
      }
      case REAL_POWER -> {
        Rational exponent = y.fixedValue();
        if (exponent != null) {
          return GeneralPower.post(x, exponent, z);
        }
        store.post(new GeneralPower(x, y, z));
        return true;
      }
      case ABS -> {
        return store.assume(z, Relation.GE, Rational.ZERO)
            && Maximum.post(
                x, negated(x), helper(store, LinearForm.of(x).times(Rational.of(2))), z);
      }
      case MAX -> {
        return Maximum.post(x, y, helper(store, LinearForm.difference(x, y)), z);
      }
      case MIN -> {
        return Maximum.post(
            negated(x), negated(y), helper(store, LinearForm.difference(y, x)), negated(z));
      }
      default -> {
        return FunctionGraph.post(requireNonNull(equation.operation().function()), x, z);
      }
    }
  }

  private static RealVariable negated(RealVariable x) {
    return helper(x.store(), LinearForm.of(x).negate());
  }

  /** A new variable equal to a form. That cannot fail, and is not worth projecting. */
  private static RealVariable helper(RealStore store, LinearForm<RealVariable> form) {
    RealVariable helper = store.newVariable();
    store.assume(form.minus(LinearForm.of(helper)), Relation.EQ);
    return helper;
  }
}
