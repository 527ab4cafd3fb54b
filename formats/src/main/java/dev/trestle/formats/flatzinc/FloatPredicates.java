package dev.trestle.formats.flatzinc;

import dev.trestle.Constraint;
import dev.trestle.IntExpr;
import dev.trestle.RealExpr;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The standard predicates on floats. */
final class FloatPredicates {
  private FloatPredicates() {}

  static void addTo(Predicates table) {
    Map<String, Function<FloatRelations.Sum, Constraint>> relations =
        Map.of(
            "eq",
            FloatRelations.Sum::isZero,
            "le",
            FloatRelations.Sum::atMostZero,
            "lt",
            sum -> sum.value().lt(0),
            "ne",
            sum -> sum.isZero().not());
    relations.forEach(
        (name, relation) -> {
          table.add(
              "float_" + name,
              2,
              a -> relation.apply(a.floats().difference(a.number(0), a.number(1))));
          table.add("float_lin_" + name, 3, a -> relation.apply(linear(a)));
        });
    table.add(
        "float_plus",
        3,
        a -> a.floats().difference(a.number(0), a.number(2)).add(1, a.number(1)).isZero());
    addFunctions(table);
    table.add(
        "int2float",
        2,
        a ->
            a.number(1) instanceof Value.Real real
                ? a.integer(0).eq(real.expression())
                : a.floats().equation(a.integer(0).toReal(), List.of(), a.number(1)));
    table.add("float_in", 3, RangePredicates::ofFloatRange);
    table.add("float_dom", 2, RangePredicates::ofFloat);
    table.add("float_set_in", 2, a -> RangePredicates.ofFloat(a.ends(1)));
    table.add("array_float_maximum", 2, a -> extreme(a, RealExpr::max));
    table.add("array_float_minimum", 2, a -> extreme(a, RealExpr::min));
    for (String array :
        List.of("float_element", "var_float_element", "var_float_element_nonshifted")) {
      table.add("array_" + array, 3, FloatPredicates::element);
    }
  }

  private static void addFunctions(Predicates table) {
    table.add(
        "float_times",
        3,
        a ->
            a.floats()
                .equation(
                    a.floats().factor(a.number(0)).times(a.floats().factor(a.number(1))),
                    a.values(),
                    a.number(2)));
    Map<String, BinaryOperator<RealExpr>> binary =
        Map.of(
            "div",
            RealExpr::divide,
            "min",
            RealExpr::min,
            "max",
            RealExpr::max,
            "pow",
            RealExpr::pow);
    binary.forEach(
        (name, function) ->
            table.add(
                "float_" + name,
                3,
                a ->
                    a.floats()
                        .equation(function.apply(a.real(0), a.real(1)), a.values(), a.number(2))));
    addUnary(
        table,
        Map.of(
            "abs",
            RealExpr::abs,
            "sqrt",
            RealExpr::sqrt,
            "exp",
            RealExpr::exp,
            "ln",
            RealExpr::ln));
    addUnary(
        table,
        Map.of(
            "log10",
            x -> x.ln().divide(RealExpr.of(10).ln()),
            "log2",
            x -> x.ln().divide(RealExpr.of(2).ln())));
    addUnary(table, Map.of("sin", RealExpr::sin, "cos", RealExpr::cos, "tan", RealExpr::tan));
    addUnary(table, Map.of("asin", RealExpr::asin, "acos", RealExpr::acos, "atan", RealExpr::atan));
    addUnary(table, Map.of("sinh", RealExpr::sinh, "cosh", RealExpr::cosh, "tanh", RealExpr::tanh));
    addUnary(
        table,
        Map.of("asinh", RealExpr::asinh, "acosh", RealExpr::acosh, "atanh", RealExpr::atanh));
  }

  private static void addUnary(Predicates table, Map<String, UnaryOperator<RealExpr>> functions) {
    functions.forEach(
        (name, function) ->
            table.add(
                "float_" + name,
                2,
                a -> a.floats().equation(function.apply(a.real(0)), a.values(), a.number(1))));
  }

  /** Looks at a {@code float_lin_eq} that has been posted for the variable that it defines. */
  static void noteDefinition(Arguments a) {
    for (Value.Call annotation : a.annotations()) {
      if (annotation.name().equals("defines_var")
          && annotation.arguments().size() == 1
          && annotation.arguments().get(0) instanceof Value.Real result
          && a.number(2) instanceof Value.Decimal constant) {
        linear(a).define(result, constant.value());
      }
    }
  }

  private static FloatRelations.Sum linear(Arguments a) {
    List<Value.Decimal> factors = a.decimals(0);
    List<Value> terms = a.numbers(1);
    Arguments.requireEqualLengths(factors.size(), terms.size());
    FloatRelations.Sum sum = a.floats().new Sum();
    for (int k = 0; k < terms.size(); k++) {
      sum.add(factors.get(k), terms.get(k));
    }
    return sum.add(-1, a.number(2));
  }

  private static Constraint extreme(Arguments a, BinaryOperator<RealExpr> operation) {
    return a.floats()
        .equation(
            IntegerPredicates.fold(
                a.numbers(1).stream().map(FloatRelations::expression).toList(), operation),
            a.numbers(1),
            a.number(0));
  }

  /** Known entries make a sum over 0/1 choices, which the linear relaxation can use. */
  private static Constraint element(Arguments a) {
    IntExpr index = a.integer(0);
    List<Value> entries = a.numbers(1);
    List<Constraint> parts = new ArrayList<>(List.of(index.between(1, entries.size())));
    if (entries.stream().allMatch(Value.Decimal.class::isInstance)) {
      List<IntExpr> chosen =
          IntStream.rangeClosed(1, entries.size()).mapToObj(k -> index.eq(k).toInt()).toList();
      FloatRelations.Sum sum = a.floats().new Sum();
      for (int k = 0; k < entries.size(); k++) {
        sum.add((Value.Decimal) entries.get(k), new Value.Real(chosen.get(k).toReal(), 1));
      }
      parts.add(IntExpr.sum(chosen).eq(1));
      parts.add(sum.add(-1, a.number(2)).isZero());
    } else {
      for (int k = 0; k < entries.size(); k++) {
        parts.add(
            index.eq(k + 1L).implies(a.floats().difference(entries.get(k), a.number(2)).isZero()));
      }
    }
    return Constraint.all(parts);
  }
}
