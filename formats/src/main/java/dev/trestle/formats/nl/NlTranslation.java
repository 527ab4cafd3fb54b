package dev.trestle.formats.nl;

import static java.util.Objects.requireNonNull;

import dev.trestle.Constraint;
import dev.trestle.Globals;
import dev.trestle.IntExpr;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.formats.nl.NlExpression.Call;
import dev.trestle.formats.nl.NlExpression.Item;
import dev.trestle.formats.nl.NlExpression.Literal;
import dev.trestle.formats.nl.NlExpression.Reference;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives each operator its meaning in a model. */
final class NlTranslation {
  private final Model model;
  private final NlRounding rounding;
  private final Runnable checkpoint;

  /** The variables and the defined variables, by their indexes. */
  private final Map<Integer, NlValue> variables = new HashMap<>();

  private int choices;

  NlTranslation(Model model, NlRounding rounding, Runnable checkpoint) {
    this.model = model;
    this.rounding = rounding;
    this.checkpoint = checkpoint;
  }

  void define(int index, NlValue value) {
    variables.put(index, value);
  }

  NlValue variable(int index) {
    return requireNonNull(variables.get(index));
  }

  NlValue number(Rational written) {
    NlRounding.Meaning meaning = rounding.of(written);
    NlValue value = NlValue.of(meaning.value());
    value.isRounded = meaning.isRounded();
    return value;
  }

  /** Read from its end, an expression has each operand before its operator. */
  NlValue of(NlExpression expression) {
    Deque<NlValue> stack = new ArrayDeque<>();
    for (int k = expression.items().size() - 1; k >= 0; k--) {
      Item item = expression.items().get(k);
      if (item instanceof Call call) {
        checkpoint.run();
        List<NlValue> operands = new ArrayList<>(call.operands());
        while (operands.size() < call.operands()) {
          operands.add(stack.pop());
        }
        stack.push(
            call.operator() == NlOperator.IF
                ? choice(operands.get(0), operands.get(1), operands.get(2))
                : apply(call.operator(), operands)
                    .from(operands)
                    .within(NlRanges.of(call.operator(), operands)));
      } else {
        stack.push(
            item instanceof Literal literal
                ? number(literal.value())
                : variable(((Reference) item).index()));
      }
    }
    assert stack.size() == 1;
    return stack.pop();
  }

  private NlValue apply(NlOperator operator, List<NlValue> all) {
    return switch (operator) {
      case PLUS, SUM -> NlValue.of(RealExpr.sum(reals(all)), ifWhole(all, IntExpr::sum));
      case MINUS -> combine(all, RealExpr::minus, IntExpr::minus);
      case TIMES -> combine(all, RealExpr::times, IntExpr::times);
      case MIN -> combine(all, RealExpr::min, IntExpr::min);
      case MAX -> combine(all, RealExpr::max, IntExpr::max);
      case NEGATE -> NlValue.of(all.get(0).real().negate(), ifWhole(all, x -> x.get(0).negate()));
      case ABS -> NlValue.of(all.get(0).real().abs(), ifWhole(all, x -> x.get(0).abs()));
      case FLOOR -> NlValue.of(all.get(0).real().floor());
      case CEILING -> NlValue.of(all.get(0).real().ceiling());
      case QUOTIENT -> NlValue.of(quotient(all));
      case REMAINDER -> remainder(all);
      case DIVIDE, POWER, LESS, ROUND, TRUNC ->
          NlValue.of(binary(operator, all.get(0).real(), all.get(1).real()));
      case PIECEWISE_LINEAR -> NlValue.of(piecewiseLinear(all));
      case COUNT -> count(truths(all));
      case NUMBER_OF -> count(all.stream().skip(1).map(each -> equal(each, all.get(0))).toList());
      case AND, FOR_ALL -> NlValue.of(Constraint.all(truths(all)));
      case OR, EXISTS -> NlValue.of(Constraint.any(truths(all)));
      case NOT -> NlValue.of(all.get(0).truth().not());
      case IFF -> NlValue.of(all.get(0).truth().iff(all.get(1).truth()));
      case IMPLIES_ELSE ->
          NlValue.of(either(all.get(0).truth(), all.get(1).truth(), all.get(2).truth()));
      case LE, AT_LEAST -> NlValue.of(atMost(all.get(0), all.get(1)));
      case GE, AT_MOST -> NlValue.of(atMost(all.get(1), all.get(0)));
      case LT, NOT_AT_MOST -> NlValue.of(below(all.get(0), all.get(1)));
      case GT, NOT_AT_LEAST -> NlValue.of(below(all.get(1), all.get(0)));
      case EQ, EXACTLY -> NlValue.of(equal(all.get(0), all.get(1)));
      case NE, NOT_EXACTLY -> NlValue.of(equal(all.get(0), all.get(1)).not());
      case ALL_DIFFERENT -> NlValue.of(allDifferent(all));
      case SOME_SAME -> NlValue.of(allDifferent(all).not());
      default -> NlValue.of(function(operator, all.get(0).real()));
    };
  }

  private static RealExpr binary(NlOperator operator, RealExpr x, RealExpr y) {
    return switch (operator) {
      case DIVIDE -> x.divide(y);
      case POWER -> x.pow(y);
      case LESS -> x.minus(y).max(0);
      default -> {
        RealExpr scale = RealExpr.of(10).pow(y.trunc().toReal());
        RealExpr scaled = x.times(scale);
        yield (operator == NlOperator.ROUND ? scaled.round() : scaled.trunc())
            .toReal()
            .divide(scale);
      }
    };
  }

  private static RealExpr function(NlOperator operator, RealExpr x) {
    return switch (operator) {
      case SQRT -> x.sqrt();
      case EXP -> x.exp();
      case LOG -> x.ln();
      case LOG10 -> x.ln().divide(RealExpr.of(10).ln());
      case LOGISTIC -> RealExpr.of(1).divide(x.negate().exp().plus(1));
      case SIN -> x.sin();
      case COS -> x.cos();
      case TAN -> x.tan();
      case ASIN -> x.asin();
      case ACOS -> x.acos();
      case ATAN -> x.atan();
      case SINH -> x.sinh();
      case COSH -> x.cosh();
      case TANH -> x.tanh();
      case ASINH -> x.asinh();
      case ACOSH -> x.acosh();
      case ATANH -> x.atanh();
      default -> throw new AssertionError(operator);
    };
  }

  private static List<RealExpr> reals(List<NlValue> values) {
    return values.stream().map(NlValue::real).toList();
  }

  private static List<Constraint> truths(List<NlValue> values) {
    return values.stream().map(NlValue::truth).toList();
  }

  /** A function of the values as integers, or null unless they all are. */
  private static <T> @Nullable T ifWhole(
      List<NlValue> values, Function<List<IntExpr>, T> function) {
    List<IntExpr> integers = new ArrayList<>(values.size());
    for (NlValue value : values) {
      if (value.integer == null) {
        return null;
      }
      integers.add(value.integer);
    }
    return function.apply(integers);
  }

  private static NlValue combine(
      List<NlValue> all, BinaryOperator<RealExpr> onReals, BinaryOperator<IntExpr> onIntegers) {
    return NlValue.of(fold(reals(all), onReals), ifWhole(all, whole -> fold(whole, onIntegers)));
  }

  /** In halves, so that a long list gives a shallow expression. */
  private static <T> T fold(List<T> list, BinaryOperator<T> operation) {
    int half = list.size() / 2;
    return half == 0
        ? list.get(0)
        : operation.apply(
            fold(list.subList(0, half), operation),
            fold(list.subList(half, list.size()), operation));
  }

  private static IntExpr quotient(List<NlValue> pair) {
    IntExpr whole = ifWhole(pair, x -> x.get(0).quotient(x.get(1)));
    return whole != null ? whole : pair.get(0).real().divide(pair.get(1).real()).trunc();
  }

  private static NlValue remainder(List<NlValue> pair) {
    IntExpr whole = ifWhole(pair, x -> x.get(0).remainder(x.get(1)));
    return whole != null
        ? NlValue.of(whole)
        : NlValue.of(pair.get(0).real().minus(pair.get(1).real().times(quotient(pair))));
  }

  private static NlValue count(List<Constraint> conditions) {
    return NlValue.of(IntExpr.sum(conditions.stream().map(Constraint::toInt).toList()));
  }

  private static RealExpr piecewiseLinear(List<NlValue> all) {
    List<Rational> numbers =
        all.subList(0, all.size() - 1).stream().map(x -> requireNonNull(x.constant)).toList();
    // The points are one before the first breakpoint, the breakpoints, and one after the last.
    List<Rational> xs = new ArrayList<>();
    List<Rational> ys = new ArrayList<>(List.of(Rational.ZERO));
    xs.add((numbers.size() > 1 ? numbers.get(1) : Rational.ZERO).subtract(Rational.ONE));
    Rational atZero = numbers.get(0).multiply(xs.get(0)).negate();
    for (int k = 0; k < numbers.size(); k += 2) {
      Rational x = xs.get(xs.size() - 1);
      Rational y = ys.get(ys.size() - 1);
      Rational next = k + 1 < numbers.size() ? numbers.get(k + 1) : x.add(Rational.ONE);
      atZero = x.signum() <= 0 ? y.subtract(numbers.get(k).multiply(x)) : atZero;
      if (next.compareTo(x) > 0) {
        xs.add(next);
        ys.add(y.add(numbers.get(k).multiply(next.subtract(x))));
      }
    }
    Rational offset = atZero;
    ys.replaceAll(y -> y.subtract(offset));
    return all.get(all.size() - 1).real().piecewiseLinear(xs, ys);
  }

  private static Constraint either(Constraint condition, Constraint then, Constraint otherwise) {
    return condition.implies(then).and(condition.or(otherwise));
  }

  /** A variable stands for the result, since the branch that is not taken need not be defined. */
  private NlValue choice(NlValue condition, NlValue then, NlValue otherwise) {
    List<NlValue> all = List.of(condition, then, otherwise);
    Interval range = then.range().hull(otherwise.range());
    if (then.constant != null && otherwise.constant != null) {
      IntExpr taken = condition.truth().toInt();
      return NlValue.of(
              taken.times(then.constant.subtract(otherwise.constant)).plus(otherwise.constant),
              ifWhole(
                  List.of(then, otherwise),
                  x -> taken.times(x.get(0).minus(x.get(1))).plus(x.get(1))))
          .from(all)
          .within(range);
    }
    String name = "if-then-else " + ++choices;
    boolean isWhole = then.integer != null && otherwise.integer != null;
    NlValue result = isWhole ? NlValue.of(model.intVar(name)) : NlValue.of(model.realVar(name));
    // Whole bounds keep the long fractions of doubles out of the model.
    if (Double.isFinite(range.low())) {
      model.post(
          Matrix.BOUNDS_OF + name, result.real().ge(new BigDecimal(Math.floor(range.low()))));
    }
    if (Double.isFinite(range.high())) {
      model.post(
          Matrix.BOUNDS_OF + name, result.real().le(new BigDecimal(Math.ceil(range.high()))));
    }
    Constraint first = then.with(equal(result, then, Rational.ZERO));
    Constraint second = otherwise.with(equal(result, otherwise, Rational.ZERO));
    result.from(all).definitions = condition.with(either(condition.truth(), first, second));
    return result.within(range);
  }

  /** How far a comparison may miss. */
  private Rational slack(NlValue x, NlValue y) {
    Rational size =
        x.constant != null ? x.constant : y.constant != null ? y.constant : Rational.ZERO;
    return x.isRounded || y.isRounded ? rounding.slack(size) : Rational.ZERO;
  }

  private Constraint atMost(NlValue x, NlValue y) {
    Rational slack = slack(x, y);
    if (slack.signum() > 0) {
      return x.real().le(y.real().plus(slack));
    }
    return x.integer != null && y.integer != null ? x.integer.le(y.integer) : x.real().le(y.real());
  }

  /** The opposite of {@link #atMost} with its operands swapped, where both are defined. */
  private Constraint below(NlValue x, NlValue y) {
    Rational slack = slack(x, y);
    if (slack.signum() > 0) {
      return x.real().plus(slack).lt(y.real());
    }
    return x.integer != null && y.integer != null ? x.integer.lt(y.integer) : x.real().lt(y.real());
  }

  private Constraint equal(NlValue x, NlValue y) {
    return equal(x, y, slack(x, y));
  }

  private static Constraint equal(NlValue x, NlValue y, Rational slack) {
    if (slack.signum() > 0) {
      return x.real().minus(y.real()).between(slack.negate(), slack);
    }
    return x.integer != null && y.integer != null ? x.integer.eq(y.integer) : x.real().eq(y.real());
  }

  private Constraint allDifferent(List<NlValue> all) {
    Constraint global = ifWhole(all, Globals::allDifferent);
    if (global != null) {
      return global;
    }
    List<Constraint> pairs = new ArrayList<>();
    for (int k = 0; k < all.size(); k++) {
      checkpoint.run();
      for (NlValue earlier : all.subList(0, k)) {
        pairs.add(equal(earlier, all.get(k)).not());
      }
    }
    return Constraint.all(pairs);
  }
}
