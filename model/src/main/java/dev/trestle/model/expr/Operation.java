package dev.trestle.model.expr;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.real.interval.Elementary;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The operations that are not linear, with their spelling in the language. */
public enum Operation {
  TIMES("*"),
  ABS("abs"),
  MIN("min"),
  MAX("max"),
  /** Integer division that truncates. */
  QUOTIENT("#/"),
  REMAINDER("#&"),
  /** Integer division that floors. */
  DIV("div"),
  MOD("mod"),
  INT_POWER("^"),
  DIVIDE("/"),
  REAL_POWER("**"),
  /** The logarithm of the second operand to the base of the first. */
  LOG("log"),
  /** Its operand. It tells an indexical to wait until that is fixed. */
  VALUE_OF("valOf"),
  TO_REAL("toReal"),
  FLOOR("floor"),
  CEILING("ceiling"),
  /** To the nearest integer, and away from zero at a half. */
  ROUND("round"),
  TRUNC("trunc"),
  EXP(Elementary.EXP),
  LN(Elementary.LN),
  SIN(Elementary.SIN),
  COS(Elementary.COS),
  TAN(Elementary.TAN),
  ASIN(Elementary.ASIN),
  ACOS(Elementary.ACOS),
  ATAN(Elementary.ATAN),
  SINH(Elementary.SINH),
  COSH(Elementary.COSH),
  TANH(Elementary.TANH),
  ASINH(Elementary.ASINH),
  ACOSH(Elementary.ACOSH),
  ATANH(Elementary.ATANH);

  private final String spelling;
  private final @Nullable Elementary function;

  Operation(String spelling) {
    this.spelling = spelling;
    this.function = null;
  }

  Operation(Elementary function) {
    this.spelling = function.name().toLowerCase(Locale.ROOT);
    this.function = function;
  }

  public String spelling() {
    return spelling;
  }

  /** The transcendental function that this is, if it is one. */
  public @Nullable Elementary function() {
    return function;
  }

  /** The formula under which the operation is defined. A unary one takes its operand twice. */
  TermNode condition(TermNode x, TermNode y) {
    return switch (this) {
      case QUOTIENT, REMAINDER, DIV, MOD -> sign(Sort.INT, y, Relation.NE);
      case DIVIDE -> sign(Sort.REAL, y, Relation.NE);
      case INT_POWER ->
          Formulas.or(
              sign(Sort.INT, y, Relation.GE),
              Formulas.member(x, IntegerSet.of(List.of(Span.of(-1, -1), Span.of(1, 1)))));
      case REAL_POWER -> powerCondition(x, y);
      case LOG ->
          Formulas.all(
              List.of(
                  sign(Sort.REAL, x, Relation.GT),
                  Formulas.compare(Sort.REAL, x, Relation.NE, Numeral.of(1)),
                  sign(Sort.REAL, y, Relation.GT)));
      default ->
          function == null
              ? Compound.TRUE
              : Formulas.all(
                  function.domain().stream()
                      .map(
                          limit ->
                              Formulas.compare(
                                  Sort.REAL, x, limit.relation(), Numeral.of(limit.value())))
                      .toList());
    };
  }

  private static TermNode powerCondition(TermNode x, TermNode y) {
    TermNode whole =
        Formulas.compare(Sort.REAL, y, Relation.EQ, Exprs.toReal(Exprs.apply(FLOOR, Sort.INT, y)));
    return Formulas.and(
        Formulas.or(sign(Sort.REAL, x, Relation.GE), whole),
        Formulas.or(sign(Sort.REAL, x, Relation.NE), sign(Sort.REAL, y, Relation.GE)));
  }

  private static TermNode sign(Sort sort, TermNode term, Relation relation) {
    return Formulas.compare(sort, term, relation, Numeral.of(0));
  }
}
