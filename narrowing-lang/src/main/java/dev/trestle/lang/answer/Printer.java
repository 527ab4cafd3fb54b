package dev.trestle.lang.answer;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.syntax.Fixities;
import dev.trestle.lang.syntax.Lexer;
import dev.trestle.lang.types.Constructor;
import dev.trestle.lang.types.DataType;
import dev.trestle.lang.types.Lists;
import dev.trestle.lang.types.TermTypes;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.answer.Residuals;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Enclosed;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes terms and formulas in source syntax, without recursion. */
public final class Printer {
  // Precedences beyond those of the operators.
  private static final int APPLICATION = 100;
  private static final int ARGUMENT = 101;

  private static final int PRODUCT = 90;
  private static final int SUM = 50;
  private static final int COMPARISON = 30;
  private static final int EQUALITY = 20;

  private static final int LIMIT_CHECK_MASK = 0xFFFFF;

  /** A term to print where operators weaker than this precedence need brackets. */
  private record Item(TermNode term, int context, @Nullable Type type) {
    Item(TermNode term, int context) {
      this(term, context, null);
    }
  }

  private final Residuals residuals;
  private final Map<TermNode, String> names;
  private final boolean inFull;
  private int unnamed;
  private boolean hasEmptyList;

  /** While a {@link #literal} is written, whether it is one so far. */
  private boolean isLiteral;

  private boolean wantsLiteral;

  /**
   * Makes a printer.
   *
   * @param names what to call variables and unknowns; the others become _A, _B and so on
   * @param inFull whether a long fraction is written out, and not abbreviated with a tilde
   */
  public Printer(Residuals residuals, Map<TermNode, String> names, boolean inFull) {
    this.residuals = residuals;
    this.names = new HashMap<>(names);
    this.inFull = inFull;
  }

  /** Gives an unknown a name, unless it has one. */
  void name(TermNode unknown, String name) {
    names.putIfAbsent(unknown, name);
  }

  @Nullable String nameOf(TermNode unknown) {
    return names.get(unknown);
  }

  /** Writes a value. Whatever is tightly enclosed shows as an approximate number. */
  public String value(TermNode term) {
    return value(term, null);
  }

  /** Like {@link #value(TermNode)}, with what is known of its type. */
  public String value(TermNode term, @Nullable Type declared) {
    return typed(term, 0, declared == null ? Type.fresh() : declared, term);
  }

  /** An expression that has exactly this value, or null if the value has no such form. */
  @Nullable String literal(TermNode term, Type declared) {
    wantsLiteral = true;
    isLiteral = true;
    String text = value(term, declared);
    wantsLiteral = false;
    return isLiteral ? text : null;
  }

  /** Only its type tells an empty string from an empty list, so only then is that inferred. */
  private String typed(TermNode term, int context, Type declared, TermNode... alike) {
    hasEmptyList = false;
    String text = print(new Item(term, context), true);
    return hasEmptyList
        ? print(new Item(term, context, new TermTypes().learn(declared, alike)), true)
        : text;
  }

  /** Writes a call. What is not evaluated yet shows as a variable. */
  public String application(String function, List<TermNode> arguments) {
    List<String> texts =
        arguments.stream()
            .map(argument -> typed(argument, ARGUMENT, Type.fresh(), argument))
            .toList();
    return Lexer.isOperator(function) && texts.size() == 2
        ? texts.get(0) + " " + function + " " + texts.get(1)
        : function + " " + String.join(" ", texts);
  }

  /** Writes a formula that is already canonical. */
  public String constraint(TermNode formula) {
    return print(new Item(formula, 0), false);
  }

  /** Writes that one of the pairs differs. */
  public String disequality(List<Pair> pairs) {
    TermNode left =
        pairs.size() == 1
            ? pairs.get(0).left()
            : Compound.of(
                Lists.tuple(pairs.size()), pairs.stream().map(Pair::left).toArray(TermNode[]::new));
    TermNode right =
        pairs.size() == 1
            ? pairs.get(0).right()
            : Compound.of(
                Lists.tuple(pairs.size()),
                pairs.stream().map(Pair::right).toArray(TermNode[]::new));
    return typed(left, EQUALITY + 1, Type.fresh(), left, right)
        + " /= "
        + typed(right, EQUALITY + 1, Type.fresh(), left, right);
  }

  private String print(Item root, boolean asValue) {
    StringBuilder text = new StringBuilder();
    Deque<Object> work = new ArrayDeque<>(List.of(root));
    List<Object> parts = new ArrayList<>();
    for (int steps = 1; !work.isEmpty(); steps++) {
      // Sharing can make the text exponentially longer than the term.
      if ((steps & LIMIT_CHECK_MASK) == 0) {
        residuals.limits().check();
      }
      if (!(work.element() instanceof Item item)) {
        text.append(work.pop());
        continue;
      }
      work.pop();
      TermNode term = TermNode.resolve(item.term);
      if (asValue && term instanceof Foreign) {
        text.append(foreignValue(residuals.canonical(term), item.context));
        continue;
      }
      parts.clear();
      boolean bracketed =
          (term instanceof Compound compound
                  ? layOutCompound(compound, item.type, parts)
                  : layOut(term, parts))
              < item.context;
      text.append(bracketed ? "(" : "");
      work.push(bracketed ? ")" : "");
      for (int i = parts.size() - 1; i >= 0; i--) {
        work.push(parts.get(i));
      }
    }
    return text.toString();
  }

  private String foreignValue(TermNode canonical, int context) {
    isLiteral &= canonical instanceof Numeral || canonical instanceof Compound;
    Interval range = canonical instanceof Expr ? residuals.tightEnclosure(canonical) : null;
    return range != null
        ? NumberPrinter.approximate(range)
        : print(new Item(canonical, context), false);
  }

  /** Adds the strings and items that a term is written as, and returns its precedence. */
  private int layOut(TermNode term, List<Object> parts) {
    if (term instanceof Numeral number) {
      String text = NumberPrinter.exact(number.value(), inFull);
      parts.add(text);
      return text.contains("/") ? PRODUCT : text.startsWith("-") ? Fixities.NEGATION : ARGUMENT;
    }
    isLiteral &= term instanceof Letter;
    if (term instanceof Sum sum) {
      return layOutSum(sum, parts);
    }
    if (term instanceof Apply apply) {
      return layOutOperation(apply, parts);
    }
    if (term instanceof Indicator indicator) {
      return call("indicator", indicator.operands(), parts);
    }
    if (term instanceof Formula formula) {
      return layOutFormula(formula, parts);
    }
    if (term instanceof Letter letter) {
      parts.add(quoted(List.of(letter), '\''));
    } else if (term instanceof Enclosed constant) {
      parts.add(NumberPrinter.approximate(constant.estimate()));
    } else {
      parts.add(names.computeIfAbsent(term, unused -> newName()));
    }
    return ARGUMENT;
  }

  private String newName() {
    int number = unnamed++;
    return "_" + (char) ('A' + number % 26) + (number < 26 ? "" : Integer.toString(number / 26));
  }

  private static int call(String function, List<TermNode> arguments, List<Object> parts) {
    parts.add(Lexer.isOperator(function) ? "(" + function + ")" : function);
    arguments.forEach(argument -> parts.addAll(List.of(" ", new Item(argument, ARGUMENT))));
    return arguments.isEmpty() ? ARGUMENT : APPLICATION;
  }

  private static int infix(
      String operator, List<TermNode> operands, int precedence, int context, List<Object> parts) {
    separated(operands, " " + operator + " ", context, parts);
    return precedence;
  }

  private static void separated(
      List<TermNode> terms, String separator, int context, List<Object> parts) {
    for (int i = 0; i < terms.size(); i++) {
      parts.add(i == 0 ? "" : separator);
      parts.add(new Item(terms.get(i), context));
    }
  }

  private int layOutCompound(Compound compound, @Nullable Type type, List<Object> parts) {
    Constructor constructor =
        compound.symbol().declaration() instanceof Constructor known ? known : null;
    String hidden =
        constructor != null && constructor.isPrivate() ? constructor.owner().name() : null;
    isLiteral &= constructor != null && hidden == null;
    if (constructor != null && constructor.isRowOfTable()) {
      if (!wantsLiteral) {
        parts.addAll(
            List.of(
                "csvRow ",
                new Item(
                    compound.argument(2),
                    ARGUMENT,
                    constructor.field(2, (Type.Applied) Type.of(constructor.owner())))));
        return APPLICATION;
      }
      parts.add("\n");
    }
    boolean isString = type != null && type.is(DataType.LIST) && type.argument(0).is(DataType.CHAR);
    hasEmptyList |= compound.symbol() == Lists.NIL.symbol();
    if (hidden != null || (isString && compound.symbol() == Lists.NIL.symbol())) {
      parts.add(hidden != null ? "<" + hidden + ">" : "\"\"");
      return ARGUMENT;
    }
    int precedence = layOutData(compound, parts);
    if (type != null && constructor != null && type.is(constructor.owner())) {
      int field = 0;
      for (int i = 0; i < parts.size(); i++) {
        if (parts.get(i) instanceof Item item) {
          Type own =
              type.is(DataType.LIST)
                  ? type.argument(0)
                  : constructor.field(field++, (Type.Applied) type.resolve());
          parts.set(i, new Item(item.term, item.context, own));
        }
      }
    }
    return precedence;
  }

  private static int layOutData(Compound compound, List<Object> parts) {
    String name = compound.symbol().name();
    List<TermNode> arguments = new ArrayList<>();
    if (compound.symbol() == Lists.CONS) {
      TermNode tail = Lists.spine(compound, arguments);
      boolean closed = tail instanceof Compound;
      if (closed
          && arguments.stream().allMatch(element -> TermNode.resolve(element) instanceof Letter)) {
        parts.add(quoted(arguments, '"'));
        return ARGUMENT;
      }
      parts.add("[");
      separated(arguments, ", ", 0, parts);
      parts.addAll(closed ? List.of("]") : List.of(" | ", new Item(tail, 0), "]"));
      return ARGUMENT;
    }
    for (int i = 0; i < compound.arity(); i++) {
      arguments.add(compound.argument(i));
    }
    if (name.equals(Lists.TUPLE)) {
      parts.add("(");
      separated(arguments, ", ", 0, parts);
      parts.add(")");
      return ARGUMENT;
    }
    // The fixity of a user's constructor is not known here, so operands get brackets if in doubt.
    boolean isInfix =
        Lexer.isOperator(name) && arguments.size() == 2 && !compound.symbol().family().isEmpty();
    return isInfix ? infix(name, arguments, 1, APPLICATION, parts) : call(name, arguments, parts);
  }

  private static String quoted(List<TermNode> letters, char quote) {
    StringBuilder text = new StringBuilder().append(quote);
    boolean afterCode = false;
    for (TermNode letter : letters) {
      int c = ((Letter) TermNode.resolve(letter)).codePoint();
      int escape = c == quote ? 4 : "\n\t\r\\".indexOf(c);
      afterCode = escape < 0 && (Character.isISOControl(c) || (afterCode && c >= '0' && c <= '9'));
      if (escape >= 0) {
        text.append('\\').append(("ntr\\" + quote).charAt(escape));
      } else if (afterCode) {
        text.append('\\').append(c);
      } else {
        text.appendCodePoint(c);
      }
    }
    return text.append(quote).toString();
  }

  private int layOutSum(Sum sum, List<Object> parts) {
    String hash = sum.sort() == Sort.INT ? "#" : "";
    for (int i = 0; i < sum.operands().size(); i++) {
      boolean negative = sum.factor(i).signum() < 0;
      boolean scaled = !sum.factor(i).abs().equals(Rational.ONE);
      parts.add(i > 0 ? " " + hash + (negative ? "- " : "+ ") : negative ? "-" : "");
      parts.add(scaled ? NumberPrinter.exact(sum.factor(i).abs(), inFull) + " " + hash + "* " : "");
      parts.add(
          new Item(
              sum.operand(i),
              scaled || (negative && i == 0) ? Fixities.NEGATION + 1 : negative ? SUM + 1 : SUM));
    }
    return sum.operands().size() > 1 || sum.factor(0).equals(Rational.ONE) ? SUM : PRODUCT;
  }

  private static int layOutOperation(Apply apply, List<Object> parts) {
    Operation operation = apply.operation();
    String name = operation.spelling();
    if (operation == Operation.REAL_POWER
        && apply.operand(1).equals(Numeral.of(Rational.of(1, 2)))) {
      return call("sqrt", List.of(apply.operand(0)), parts);
    }
    if (name.equals("acos") && apply.operand(0).equals(Numeral.of(-1))) {
      return call("pi", List.of(), parts);
    }
    if (!Lexer.isOperator(name)) {
      return call(name, apply.operands(), parts);
    }
    boolean power = operation == Operation.REAL_POWER || operation == Operation.INT_POWER;
    String operator = apply.sort() == Sort.INT && !name.startsWith("#") ? "#" + name : name;
    parts.addAll(
        List.of(
            new Item(apply.operand(0), power ? APPLICATION : PRODUCT),
            " " + operator + " ",
            new Item(apply.operand(1), power ? APPLICATION : PRODUCT + 1)));
    return power ? 98 : PRODUCT;
  }

  private static int layOutFormula(Formula formula, List<Object> parts) {
    List<TermNode> operands = formula.operands();
    if (formula instanceof Flag) {
      parts.add(new Item(operands.get(0), 0));
      return ARGUMENT;
    }
    if (formula instanceof Member member) {
      parts.addAll(List.of(new Item(operands.get(0), SUM), " in " + member.set()));
      return member.set().chunks().size() > 1 ? 1 : EQUALITY;
    }
    if (formula instanceof Bridging) {
      return infix("#==", operands, COMPARISON, COMPARISON + 1, parts);
    }
    if (formula instanceof Global global) {
      return call(global.definition().name(), arguments(global), parts);
    }
    if (formula instanceof Comparison comparison) {
      Relation relation = comparison.relation();
      String integral =
          relation == Relation.EQ
              ? "#="
              : relation == Relation.NE ? "#\\=" : "#" + relation.symbol();
      return infix(
          comparison.sort() == Sort.INT ? integral : relation.symbol(),
          operands,
          EQUALITY,
          COMPARISON + 1,
          parts);
    }
    return switch (((Connective) formula).kind()) {
      case AND -> infix("#/\\", operands, 18, 18, parts);
      case OR -> infix("#\\/", operands, 16, 16, parts);
      case IFF -> infix("#<=>", operands, 12, 13, parts);
      // With an undefined operand a bridge and its antibridge are both false.
      case NOT ->
          operands.get(0) instanceof Bridging bridge
                  && bridge.operands().stream().allMatch(Expr::isTotal)
              ? infix("#/==", bridge.operands(), COMPARISON, COMPARISON + 1, parts)
              : call("neg", operands, parts);
    };
  }

  private static List<TermNode> arguments(Global global) {
    List<List<TermNode>> rows = global.rows(global.operands());
    String shape = global.definition().shape();
    return IntStream.range(0, shape.length())
        .mapToObj(
            i ->
                switch (shape.charAt(i)) {
                  case 'i' -> rows.get(i).get(0);
                  case 'l' -> Lists.of(rows.get(i));
                  default ->
                      Lists.of(rows.subList(i, rows.size()).stream().map(Lists::of).toList());
                })
        .toList();
  }
}
