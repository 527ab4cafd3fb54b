package dev.trestle.formats.nl;

import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * An expression in prefix order. It is a flat list, so nothing that reads it needs recursion.
 *
 * @param items each operator comes before its operands
 */
record NlExpression(List<Item> items) {
  static final NlExpression ZERO = new NlExpression(List.of(new Literal(Rational.ZERO)));

  /** An operator or a leaf. */
  sealed interface Item {}

  record Literal(Rational value) implements Item {}

  /** A variable, or past those a defined variable. */
  record Reference(int index) implements Item {}

  record Call(NlOperator operator, int operands) implements Item {}

  /**
   * Reads one expression.
   *
   * @param isKnown whether there is a variable, or already a defined variable, with an index
   * @param functions the names of the imported functions
   */
  static NlExpression read(NlInput in, IntPredicate isKnown, Map<Integer, String> functions)
      throws IOException {
    List<Item> items = new ArrayList<>();
    for (long missing = 1; missing > 0; missing--) {
      char letter = in.letter("an expression");
      Item item =
          switch (letter) {
            case 'o' -> call(in);
            case 'v' -> new Reference(variable(in, isKnown));
            case 'f' -> {
              int index = in.count("the index of a function");
              String name = functions.getOrDefault(index, "f" + index);
              throw in.error("the imported function " + name + " is not supported");
            }
            case 'h' -> throw in.error("a string is not supported in an expression");
            default -> literal(in, letter, "an expression");
          };
      in.endLine();
      items.add(item);
      if (item instanceof Call call) {
        missing +=
            call.operator == NlOperator.PIECEWISE_LINEAR ? pieces(in, call, items) : call.operands;
      }
    }
    return items.equals(ZERO.items) ? ZERO : new NlExpression(items);
  }

  static int variable(NlInput in, IntPredicate isKnown) throws IOException {
    int index = in.count("the index of a variable");
    if (!isKnown.test(index)) {
      throw in.error("v" + index + " is neither a variable nor defined before this place");
    }
    return index;
  }

  private static Literal literal(NlInput in, char letter, String what) throws IOException {
    return new Literal(
        switch (letter) {
          case 'n' -> in.number("a finite number");
          case 's' -> Rational.of(in.signed(Short.BYTES, "a whole number"));
          case 'l' -> Rational.of(in.signed(Integer.BYTES, "a whole number"));
          default -> throw in.expected(what, letter);
        });
  }

  private static Call call(NlInput in) throws IOException {
    long code = in.operatorCode();
    NlOperator operator = NlOperator.of(code);
    if (operator == null) {
      throw in.error(NlOperator.refusal(code));
    }
    if (operator.operands != NlOperator.COUNTED) {
      return new Call(operator, operator.operands);
    }
    in.endLine();
    int count = in.count("the number of operands");
    boolean mayBeEmpty =
        switch (operator) {
          case MIN, MAX, NUMBER_OF, PIECEWISE_LINEAR -> false;
          default -> true;
        };
    if (count == 0 && !mayBeEmpty) {
      throw in.error("o" + code + " needs an operand");
    }
    return new Call(operator, operator == NlOperator.PIECEWISE_LINEAR ? 2 * count : count);
  }

  /** Reads the slopes and breakpoints, and returns how many operands are left. */
  private static int pieces(NlInput in, Call call, List<Item> items) throws IOException {
    for (int k = 0; k < call.operands - 1; k++) {
      String what = k % 2 == 0 ? "a slope" : "a breakpoint";
      Literal next = literal(in, in.letter(what), what);
      if (k % 2 == 1
          && k > 1
          && next.value.compareTo(((Literal) items.get(items.size() - 2)).value) < 0) {
        throw in.error("this breakpoint is less than the one before it");
      }
      items.add(next);
      in.endLine();
    }
    return 1;
  }
}
