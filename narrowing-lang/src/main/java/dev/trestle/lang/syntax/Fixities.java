package dev.trestle.lang.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How tightly each operator binds, and to which side. */
public final class Fixities {
  /** A leading minus binds between {@code ^} and {@code *}. */
  public static final int NEGATION = 95;

  private static final Fixity DEFAULT = new Fixity(90, Side.LEFT);

  /** The side that an operator groups to. */
  public enum Side {
    LEFT,
    RIGHT,
    NONE
  }

  /** A higher precedence binds more tightly. */
  public record Fixity(int precedence, Side side) {}

  private final Map<String, Fixity> table = new HashMap<>();

  public Fixities copy() {
    Fixities copy = new Fixities();
    copy.table.putAll(table);
    return copy;
  }

  public Fixity of(String operator) {
    return table.getOrDefault(operator, DEFAULT);
  }

  boolean knows(String operator) {
    return table.containsKey(operator);
  }

  void declare(String operator, Fixity fixity) {
    table.put(operator, fixity);
  }

  /** Takes note of the operators that a declaration defines, whether or not they have a fixity. */
  public void noticeDefinitions(List<Token> declaration) {
    for (Token token : declaration) {
      if (token.kind() == Token.Kind.SYMBOL
          && Lexer.RESERVED_OPERATORS.contains(token.text())
          && !token.is("|")
          && !declaration.get(0).is("data")) {
        return;
      }
      if (token.kind() == Token.Kind.OPERATOR) {
        table.putIfAbsent(token.text(), DEFAULT);
      }
    }
  }
}
