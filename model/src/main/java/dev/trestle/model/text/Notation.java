package dev.trestle.model.text;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.InRange;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Enclosed;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/**
 * Writes expressions and formulas as they were built, with Java's operators and without recursion.
 */
public final class Notation {
  /** A graph that shares its nodes can be exponentially long as text. */
  private static final int MAX_LENGTH = 10_000;

  // How tightly each kind of operator binds.
  private static final int ANY = 0;
  private static final int JUNCTION = 1;
  private static final int RELATION = 2;
  private static final int SUM = 3;
  private static final int PRODUCT = 4;
  private static final int ATOM = 5;

  /** A term in a place that needs at least this precedence. */
  private record Slot(TermNode term, int precedence) {}

  private final List<String> names;

  /** The strings and slots of the node that is being opened. */
  private final List<Object> pieces = new ArrayList<>();

  private Notation(List<String> names) {
    this.names = names;
  }

  /** The names are those of the unknowns, by their indices. */
  public static String of(TermNode term, List<String> names) {
    Notation notation = new Notation(names);
    StringBuilder text = new StringBuilder();
    Deque<Object> work = new ArrayDeque<>(List.of(new Slot(term, ANY)));
    while (!work.isEmpty() && text.length() < MAX_LENGTH) {
      Object next = work.pop();
      if (next instanceof Slot slot) {
        notation.pieces.clear();
        if (notation.open(slot.term, slot.precedence) < slot.precedence) {
          text.append('(');
          work.push(")");
        }
        for (int i = notation.pieces.size() - 1; i >= 0; i--) {
          work.push(notation.pieces.get(i));
        }
      } else {
        text.append(next);
      }
    }
    return work.isEmpty() ? text.toString() : text + " ...";
  }

  /** Cuts a term into pieces, and returns the precedence of its operator. */
  private int open(TermNode term, int context) {
    if (term instanceof Numeral numeral) {
      String text = numeral.value().toString();
      pieces.add(text);
      return text.contains("/") ? PRODUCT : numeral.value().signum() < 0 ? SUM : ATOM;
    }
    if (term instanceof Unknown unknown) {
      pieces.add(names.get(unknown.index()));
      return ATOM;
    }
    if (term instanceof Sum sum) {
      return sum(sum);
    }
    if (term instanceof Apply apply) {
      return apply(apply, context);
    }
    if (term instanceof Indicator indicator) {
      return call("toInt", indicator.operands());
    }
    if (term instanceof Enclosed enclosed) {
      pieces.add("~" + enclosed.estimate().middle());
      return ATOM;
    }
    if (term instanceof Formula formula) {
      return formula(formula);
    }
    pieces.add(Boolean.toString(term == Compound.TRUE));
    return ATOM;
  }

  private int sum(Sum sum) {
    for (int i = 0; i < sum.operands().size(); i++) {
      TermNode operand = sum.operand(i);
      Rational factor = sum.factor(i);
      factor = operand instanceof Numeral known ? factor.multiply(known.value()) : factor;
      boolean negative = factor.signum() < 0;
      pieces.add(i == 0 ? (negative ? "-" : "") : negative ? " - " : " + ");
      if (operand instanceof Numeral) {
        pieces.add(factor.abs().toString());
      } else {
        pieces.add(factor.abs().equals(Rational.ONE) ? "" : factor.abs() + " * ");
        pieces.add(new Slot(operand, factor.equals(Rational.ONE) ? SUM : PRODUCT));
      }
    }
    return sum.operands().size() == 1
            && sum.factor(0).signum() > 0
            && !sum.factor(0).equals(Rational.ONE)
        ? PRODUCT
        : SUM;
  }

  private int apply(Apply apply, int context) {
    return switch (apply.operation()) {
      case TO_REAL -> open(apply.operand(0), context);
      case TIMES -> infix(" * ", apply.operands(), PRODUCT, PRODUCT);
      case DIVIDE -> {
        pieces.addAll(
            List.of(new Slot(apply.operand(0), PRODUCT), " / ", new Slot(apply.operand(1), ATOM)));
        yield PRODUCT;
      }
      case INT_POWER, REAL_POWER -> call("pow", apply.operands());
      default -> call(camelCase(apply.operation().name()), apply.operands());
    };
  }

  private int formula(Formula formula) {
    List<TermNode> operands = formula.operands();
    if (formula instanceof Comparison comparison) {
      return infix(" " + symbol(comparison.relation()) + " ", operands, SUM, RELATION);
    }
    if (formula instanceof Bridging) {
      return infix(" == ", operands, SUM, RELATION);
    }
    if (formula instanceof Member member) {
      pieces.addAll(List.of(new Slot(operands.get(0), SUM), " in " + member.set()));
      return RELATION;
    }
    if (formula instanceof Connective connective) {
      String word = camelCase(connective.kind().name());
      return connective.kind() == Connective.Kind.NOT
          ? call(word, operands)
          : infix(" " + word + " ", operands, RELATION, JUNCTION);
    }
    if (formula instanceof Global global) {
      return global(global);
    }
    return formula instanceof InRange indexical
        ? open(indexical.decomposition(), ANY)
        : call("custom", operands);
  }

  private int global(Global global) {
    String shape = global.definition().shape();
    List<List<TermNode>> rows = global.rows(global.operands());
    pieces.add(camelCase(global.definition().name()) + "(");
    for (int i = 0; i < rows.size(); i++) {
      boolean isList = i >= shape.length() || shape.charAt(i) != 'i';
      pieces.add((i == 0 ? "" : ", ") + (isList ? "[" : ""));
      infix(", ", rows.get(i), ANY, ANY);
      pieces.add(isList ? "]" : "");
    }
    pieces.add(")");
    return ATOM;
  }

  private int infix(String operator, List<TermNode> operands, int inner, int precedence) {
    for (int i = 0; i < operands.size(); i++) {
      pieces.add(i == 0 ? "" : operator);
      pieces.add(new Slot(operands.get(i), inner));
    }
    return precedence;
  }

  private int call(String name, List<TermNode> operands) {
    pieces.add(name + "(");
    infix(", ", operands, ANY, ANY);
    pieces.add(")");
    return ATOM;
  }

  private static String symbol(Relation relation) {
    return switch (relation) {
      case EQ -> "==";
      case NE -> "!=";
      case LT -> "<";
      case LE -> "<=";
      case GT -> ">";
      case GE -> ">=";
    };
  }

  private static String camelCase(String name) {
    return java.util.regex.Pattern.compile("_(.)")
        .matcher(name.toLowerCase(Locale.ROOT))
        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
  }
}
