package dev.trestle.lang.library;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Powers;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The numeric functions that have no instruction of their own. */
final class NumericFunctions {
  private NumericFunctions() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "negate" ->
          new Primitive("h", call -> Exprs.negate(call.sort(), call.number(0, call.sort())));
      case "^", "#^" ->
          new Primitive(
              "hh",
              call ->
                  apply(
                      call,
                      call.sort() == Sort.INT ? Operation.INT_POWER : Operation.REAL_POWER,
                      2,
                      call.sort(),
                      call.sort()));
      case "abs" ->
          new Primitive("h", call -> apply(call, Operation.ABS, 1, call.sort(), call.sort()));
      case "min", "max" ->
          new Primitive("hh", call -> apply(call, spelled(name), 2, call.sort(), call.sort()));
      case "/", "**", "log" ->
          new Primitive("hh", call -> apply(call, spelled(name), 2, Sort.REAL, Sort.REAL));
      case "toReal" ->
          new Primitive("h", call -> apply(call, Operation.TO_REAL, 1, Sort.INT, Sort.REAL));
      case "floor", "ceiling", "round", "trunc" ->
          new Primitive("h", call -> apply(call, spelled(name), 1, Sort.REAL, Sort.INT));
      default -> transcendental(name);
    };
  }

  private static @Nullable Primitive transcendental(String name) {
    for (Operation operation : Operation.values()) {
      if (operation.function() != null && operation.spelling().equals(name)) {
        return new Primitive("h", call -> apply(call, operation, 1, Sort.REAL, Sort.REAL));
      }
    }
    return null;
  }

  private static Operation spelled(String name) {
    return switch (name) {
      case "/" -> Operation.DIVIDE;
      case "**" -> Operation.REAL_POWER;
      default -> Operation.valueOf(name.toUpperCase(Locale.ROOT));
    };
  }

  private static TermNode apply(
      Invocation call, Operation operation, int arity, Sort operands, Sort result) {
    TermNode x = call.number(0, operands);
    if (arity == 1) {
      return Exprs.apply(operation, result, x);
    }
    TermNode y = call.number(1, operands);
    // These can make a number far longer than their operands, which speculation must not risk.
    boolean grows =
        operation == Operation.INT_POWER
            || operation == Operation.REAL_POWER
            || operation == Operation.DIVIDE;
    call.require(
        !grows
            || !call.machine().isSpeculating()
            || (isBelow(x, Long.MAX_VALUE)
                && isBelow(y, operation == Operation.DIVIDE ? Long.MAX_VALUE : Long.SIZE)));
    double bits = (double) Numeral.bits(x) + Numeral.bits(y);
    if (grows
        && operation != Operation.DIVIDE
        && x instanceof Numeral base
        && y instanceof Numeral exponent) {
      bits += Powers.powerBits(base.value(), exponent.value().ceiling().numerator());
    }
    call.machine().beginArithmetic(bits);
    return Exprs.apply(operation, result, x, y);
  }

  private static boolean isBelow(TermNode term, long size) {
    return !(term instanceof Numeral number)
        || (Powers.bits(number.value()) < Long.SIZE
            && Math.abs(number.value().doubleValue()) <= (double) size);
  }
}
