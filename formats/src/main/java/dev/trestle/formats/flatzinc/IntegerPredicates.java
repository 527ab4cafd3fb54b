package dev.trestle.formats.flatzinc;

import dev.trestle.Constraint;
import dev.trestle.Globals;
import dev.trestle.IntExpr;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/** The standard predicates on integers and Booleans. */
final class IntegerPredicates {
  private IntegerPredicates() {}

  static void addTo(Predicates table) {
    Map<String, BiFunction<IntExpr, IntExpr, Constraint>> relations =
        Map.of(
            "eq",
            IntExpr::eq,
            "ne",
            IntExpr::ne,
            "le",
            IntExpr::le,
            "lt",
            IntExpr::lt,
            "ge",
            IntExpr::ge,
            "gt",
            IntExpr::gt);
    relations.forEach(
        (name, relation) -> {
          for (String type : List.of("int_", "bool_")) {
            table.add(type + name, 2, a -> relation.apply(a.integer(0), a.integer(1)));
            table.add(
                type + "lin_" + name,
                3,
                a ->
                    relation.apply(
                        Globals.scalarProduct(a.integers(0), a.integers(1)), a.integer(2)));
          }
        });
    Map<String, BinaryOperator<IntExpr>> functions =
        Map.of(
            "plus",
            IntExpr::plus,
            "minus",
            IntExpr::minus,
            "times",
            IntExpr::times,
            "div",
            IntExpr::quotient,
            "mod",
            IntExpr::remainder,
            "min",
            IntExpr::min,
            "max",
            IntExpr::max);
    functions.forEach(
        (name, function) ->
            table.add(
                "int_" + name,
                3,
                a -> function.apply(a.integer(0), a.integer(1)).eq(a.integer(2))));
    table.add("int_pow", 3, IntegerPredicates::power);
    table.add("int_pow_fixed", 3, IntegerPredicates::power);
    table.add("int_abs", 2, a -> a.integer(0).abs().eq(a.integer(1)));
    table.add("set_in", 2, a -> RangePredicates.ofInteger(a.ends(1)));
    table.add("array_int_maximum", 2, a -> Globals.maximum(notEmpty(a.integers(1)), a.integer(0)));
    table.add("array_int_minimum", 2, a -> Globals.minimum(notEmpty(a.integers(1)), a.integer(0)));
    for (String array :
        List.of(
            "int_element",
            "bool_element",
            "var_int_element",
            "var_bool_element",
            "var_int_element_nonshifted",
            "var_bool_element_nonshifted")) {
      table.add(
          "array_" + array, 3, a -> Globals.element(a.integer(0), a.integers(1), a.integer(2)));
    }
    addBooleans(table);
  }

  private static void addBooleans(Predicates table) {
    table.add("bool2int", 2, a -> a.integer(0).eq(a.integer(1)));
    table.add("bool_not", 2, a -> a.integer(0).ne(a.integer(1)));
    addWithResult(table, "bool_xor", 2, a -> a.integer(0).ne(a.integer(1)));
    addWithResult(table, "bool_and", 2, a -> a.truth(0).and(a.truth(1)));
    addWithResult(table, "bool_or", 2, a -> a.truth(0).or(a.truth(1)));
    addWithResult(table, "array_bool_and", 1, a -> Constraint.all(a.truths(0)));
    addWithResult(table, "array_bool_or", 1, a -> Constraint.any(a.truths(0)));
    addWithResult(
        table,
        "array_bool_xor",
        1,
        a ->
            a.truths(0).isEmpty()
                ? Constraint.any(List.of())
                : fold(a.truths(0), (x, y) -> x.iff(y.not())));
    table.add(
        "bool_clause",
        2,
        a ->
            Constraint.any(
                Stream.concat(a.truths(0).stream(), a.truths(1).stream().map(Constraint::not))
                    .toList()));
  }

  /** A connective is a constraint as it stands, and a function with one more argument. */
  private static void addWithResult(
      Predicates table, String name, int arity, Function<Arguments, Constraint> meaning) {
    table.add(name, arity, meaning);
    table.add(name, arity + 1, a -> meaning.apply(a).iff(a.truth(arity)));
  }

  /** In FlatZinc a negative power is {@code 1 div x ^ -y}, which is 0 unless x is 1 or -1. */
  private static Constraint power(Arguments a) {
    IntExpr base = a.integer(0);
    IntExpr result = a.integer(2);
    Constraint vanishes = a.integer(1).lt(0).and(base.between(-1, 1).not());
    return base.pow(a.integer(1)).eq(result).or(vanishes.and(result.eq(0)));
  }

  private static <T> List<T> notEmpty(List<T> items) {
    if (items.isEmpty()) {
      throw new IllegalArgumentException("its array must not be empty");
    }
    return items;
  }

  /** Combines as a balanced tree, through which a change travels in few steps. */
  static <T> T fold(List<T> items, BinaryOperator<T> operation) {
    int half = notEmpty(items).size() / 2;
    return half == 0
        ? items.get(0)
        : operation.apply(
            fold(items.subList(0, half), operation),
            fold(items.subList(half, items.size()), operation));
  }
}
