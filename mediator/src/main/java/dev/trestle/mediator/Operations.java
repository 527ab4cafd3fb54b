package dev.trestle.mediator;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Trigger;
import dev.trestle.fd.arithmetic.IntFunctions;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Trail;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.mediator.projection.Projector;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.simplex.Bound;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Posts one non-linear operation on linear operands, with common subexpression elimination: the
 * same operation on the same operands is posted once.
 */
final class Operations {
  private static final Numeral HALF = Numeral.of(Rational.of(1, 2));

  private final Mediator mediator;
  private final Trail trail;

  /** By form for an operand, and by a list of operation and operands for a result. */
  private final Map<Object, IntVariable> integers = new HashMap<>();

  private final Map<Object, RealVariable> reals = new HashMap<>();

  Operations(Mediator mediator) {
    this.mediator = mediator;
    this.trail = mediator.engine().trail();
  }

  static boolean takesIntegers(Apply apply) {
    return switch (apply.operation()) {
      case TO_REAL -> true;
      case FLOOR, CEILING -> false;
      default -> apply.sort() == Sort.INT;
    };
  }

  /**
   * Rounding that is symmetric about zero, in terms of floor and ceiling. Null for anything else.
   */
  static @Nullable TermNode expansion(Apply apply) {
    if (apply.operation() != Operation.ROUND && apply.operation() != Operation.TRUNC) {
      return null;
    }
    Numeral zero = Numeral.of(0);
    Numeral shift = apply.operation() == Operation.ROUND ? HALF : zero;
    TermNode above =
        Exprs.add(Sort.REAL, Exprs.apply(Operation.MAX, Sort.REAL, apply.operand(0), zero), shift);
    TermNode below =
        Exprs.subtract(
            Sort.REAL, Exprs.apply(Operation.MIN, Sort.REAL, apply.operand(0), zero), shift);
    return Exprs.add(
        Sort.INT,
        Exprs.apply(Operation.FLOOR, Sort.INT, above),
        Exprs.apply(Operation.CEILING, Sort.INT, below));
  }

  /** A variable equal to the form. Defining a new variable cannot fail. */
  IntVariable integerOperand(LinearForm<IntVariable> raw) {
    LinearForm<IntVariable> form = FdStore.simplify(raw);
    if (form.isConstant()) {
      return mediator.fd().constant(form.constant());
    }
    IntVariable operand = form.isVariable() ? form.variable(0) : integers.get(form);
    if (operand == null) {
      operand = mediator.fd().newVariable(IntegerSet.of(Linears.span(form)));
      mediator.projector().postInteger(form.minus(LinearForm.of(operand)), Relation.EQ);
      trail.put(integers, form, operand);
    }
    return operand;
  }

  RealVariable realOperand(LinearForm<RealVariable> raw) {
    LinearForm<RealVariable> form = RealStore.simplify(raw);
    RealVariable operand = form.isVariable() ? form.variable(0) : reals.get(form);
    if (operand == null) {
      operand = mediator.reals().newVariable();
      mediator.reals().post(form.minus(LinearForm.of(operand)), Relation.EQ);
      trail.put(reals, form, operand);
    }
    return operand;
  }

  /**
   * The variable for the result, or null on a conflict.
   *
   * @param guard if not null, the operation holds only once this is 1, and gives 0 otherwise
   * @param wanted if not null, a variable that may serve as the result
   */
  @Nullable Indexed onIntegers(
      Operation operation,
      LinearForm<IntVariable> left,
      LinearForm<IntVariable> right,
      @Nullable IntVariable guard,
      @Nullable IntVariable wanted) {
    if (operation == Operation.TO_REAL) {
      return realOperand(mediator.bridges().twin(left));
    }
    IntVariable x = integerOperand(left);
    if (operation == Operation.VALUE_OF) {
      return x;
    }
    IntVariable y = integerOperand(right);
    List<Object> key = key(operation, x, y);
    IntVariable known = integers.get(key);
    if (known != null) {
      return known;
    }
    IntVariable result =
        wanted == null || wanted == x || wanted == y ? mediator.fd().newVariable() : wanted;
    if (guard != null) {
      return when(guard, () -> postInteger(operation, x, y, result), () -> result.fix(0))
          ? result
          : null;
    }
    trail.put(integers, key, result);
    return postInteger(operation, x, y, result) ? result : null;
  }

  /** Like {@link #onIntegers}, for real operands. */
  @Nullable Indexed onReals(
      Operation operation,
      LinearForm<RealVariable> left,
      LinearForm<RealVariable> right,
      @Nullable IntVariable guard) {
    if (operation == Operation.FLOOR || operation == Operation.CEILING) {
      return round(operation, realOperand(left));
    }
    if (operation == Operation.TIMES) {
      return product(RealStore.simplify(left), RealStore.simplify(right));
    }
    Rational ratio = operation == Operation.DIVIDE ? ratio(left, right) : null;
    if (ratio != null && !ratio.equals(Rational.ONE)) {
      return onReals(operation, right, right, guard) instanceof RealVariable one
          ? realOperand(LinearForm.of(one).times(ratio))
          : null;
    }
    RealVariable x = realOperand(left);
    RealVariable y = realOperand(right);
    if (guard == null) {
      return realResult(operation, x, y);
    }
    RealVariable result = mediator.reals().newVariable();
    return when(
            guard,
            () -> postReal(operation, x, y, result),
            () -> mediator.reals().assume(result, Relation.EQ, Rational.ZERO))
        ? result
        : null;
  }

  /** Takes scale factors out first, so that {@code 0.75 * T * T} is seen to be a square. */
  private @Nullable RealVariable product(
      LinearForm<RealVariable> left, LinearForm<RealVariable> right) {
    if (left.isConstant() || right.isConstant()) {
      return realOperand(
          left.isConstant() ? right.times(left.constant()) : left.times(right.constant()));
    }
    Rational a = left.coefficient(0);
    Rational b = right.coefficient(0);
    boolean proportional = ratio(left, right) != null;
    Rational leftScale = proportional || isMonomial(left) ? a : Rational.ONE;
    Rational rightScale = proportional || isMonomial(right) ? b : Rational.ONE;
    RealVariable product =
        realResult(
            Operation.TIMES,
            realOperand(left.times(Rational.ONE.divide(leftScale))),
            realOperand(right.times(Rational.ONE.divide(rightScale))));
    return product == null
        ? null
        : realOperand(LinearForm.of(product).times(leftScale.multiply(rightScale)));
  }

  /** The factor that makes the second form the first, if they have variables and there is one. */
  private static @Nullable Rational ratio(
      LinearForm<RealVariable> left, LinearForm<RealVariable> right) {
    if (left.isConstant() || right.isConstant()) {
      return null;
    }
    Rational ratio = left.coefficient(0).divide(right.coefficient(0));
    return right.times(ratio).equals(left) ? ratio : null;
  }

  private static boolean isMonomial(LinearForm<?> form) {
    return form.size() == 1 && form.constant().signum() == 0;
  }

  private @Nullable RealVariable realResult(Operation operation, RealVariable x, RealVariable y) {
    List<Object> key = key(operation, x, y);
    RealVariable known = reals.get(key);
    if (known != null) {
      return known;
    }
    RealVariable result = mediator.reals().newVariable();
    trail.put(reals, key, result);
    return postReal(operation, x, y, result) ? result : null;
  }

  private @Nullable IntVariable round(Operation operation, RealVariable x) {
    List<Object> key = key(operation, x, x);
    IntVariable known = integers.get(key);
    if (known != null) {
      return known;
    }
    IntVariable result = mediator.fd().newVariable();
    trail.put(integers, key, result);
    boolean down = operation == Operation.FLOOR;
    return mediator
            .bridges()
            .window(
                result,
                x,
                new Bound(Rational.of(down ? -1 : 0), down),
                new Bound(Rational.of(down ? 0 : 1), !down))
        ? result
        : null;
  }

  private static List<Object> key(Operation operation, Indexed x, Indexed y) {
    boolean commutes =
        operation == Operation.TIMES || operation == Operation.MIN || operation == Operation.MAX;
    return commutes && x.index() > y.index() ? List.of(operation, y, x) : List.of(operation, x, y);
  }

  private boolean when(IntVariable guard, BooleanSupplier defined, BooleanSupplier undefined) {
    BooleanSupplier action = () -> (guard.min() == 1 ? defined : undefined).getAsBoolean();
    if (guard.isFixed()) {
      return action.getAsBoolean();
    }
    mediator.engine().post(Trigger.whenFixed(List.of(guard), action));
    return true;
  }

  private boolean postInteger(
      Operation operation, IntVariable x, IntVariable y, IntVariable result) {
    return switch (operation) {
      case QUOTIENT, DIV ->
          divide(x, y, result, mediator.fd().newVariable(), operation == Operation.DIV);
      case REMAINDER, MOD ->
          divide(x, y, mediator.fd().newVariable(), result, operation == Operation.MOD);
      default -> mediator.projector().postInteger(new Fact.Equation<>(operation, x, y, result));
    };
  }

  private boolean divide(
      IntVariable x, IntVariable y, IntVariable quotient, IntVariable remainder, boolean floored) {
    Projector projector = mediator.projector();
    BooleanSupplier noteLinear =
        () ->
            projector.note(
                new Fact.Linear<>(
                    LinearForm.difference(remainder, x).plus(LinearForm.of(quotient), y.value()),
                    Relation.EQ));
    if (y.isFixed()) {
      return IntFunctions.divide(x, y, quotient, remainder, floored) && noteLinear.getAsBoolean();
    }
    if (!x.isSmall()) {
      // Without bounds, only the simplex may be able to use the equation once it is linear.
      mediator.engine().post(Trigger.whenFixed(List.of(y), noteLinear));
    }
    return IntFunctions.divide(x, y, quotient, remainder, floored)
        && projector.note(new Fact.Equation<>(Operation.DIV, x, y, quotient));
  }

  private boolean postReal(
      Operation operation, RealVariable x, RealVariable y, RealVariable result) {
    RealStore store = mediator.reals();
    Projector projector = mediator.projector();
    return switch (operation) {
      case DIVIDE ->
          store.post(LinearForm.of(y), Relation.NE)
              // Intervals around zero never show that this quotient is 1.
              && (x == y
                  ? store.post(LinearForm.of(result).plus(Rational.ONE.negate()), Relation.EQ)
                  : projector.postReal(new Fact.Equation<>(Operation.TIMES, result, y, x)));
      case LOG ->
          store.post(LinearForm.of(x), Relation.GT)
              && store.post(LinearForm.of(x).plus(Rational.ONE.negate()), Relation.NE)
              && store.post(LinearForm.of(y), Relation.GT)
              && projector.postReal(new Fact.Equation<>(Operation.REAL_POWER, x, result, y));
      default -> projector.postReal(new Fact.Equation<>(operation, x, y, result));
    };
  }
}
