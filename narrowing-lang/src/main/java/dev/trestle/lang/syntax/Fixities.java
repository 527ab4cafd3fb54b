package dev.trestle.lang.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How tightly each operator binds, and to which side. */
public final class Fixities {
  /** A leading minus binds between {@code ^} and {@code *}. */
  public static final int NEGATION = 95;

  private static final Fixity DEFAULT = new Fixity(90, Side.LEFT);

  /** These give way to a program's own operator, even if that has no fixity declaration. */
  private static final Map<String, Fixity> OVERRIDABLE =
      Map.of(
          "$",
          new Fixity(1, Side.RIGHT),
          "/==",
          new Fixity(20, Side.NONE),
          "#=<",
          new Fixity(30, Side.NONE));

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
    return table.getOrDefault(operator, OVERRIDABLE.getOrDefault(operator, DEFAULT));
  }

  boolean knows(String operator) {
    return table.containsKey(operator) || OVERRIDABLE.containsKey(operator);
  }

  void declare(String operator, Fixity fixity) {
    table.put(operator, fixity);
  }

  /**
   * Takes note of the operators that a declaration defines, whether or not they have a fixity. So
   * it does of {@code let} and {@code case}, which are keywords only if nothing is called so.
   */
  public void noticeDefinitions(List<Token> declaration) {
    boolean isData = declaration.get(0).is("data");
    // Until something else is seen that the declaration may define, an `@` is that.
    boolean hasName = declaration.get(0).kind() == Token.Kind.NAME;
    boolean mayDefineAt = false;
    int depth = 0;
    for (int i = 0; i < declaration.size(); i++) {
      Token token = declaration.get(i);
      depth += token.nesting();
      if (token.kind() == Token.Kind.SYMBOL
          && Lexer.RESERVED_OPERATORS.contains(token.text())
          && (!token.is("|") || depth == 0)
          && !isData) {
        break;
      }
      if (!isData && AsPatterns.fitsAt(declaration, i)) {
        mayDefineAt |= depth == 0;
        continue;
      }
      hasName |= depth == 0 && (token.kind() == Token.Kind.OPERATOR || token.is("`"));
      if (token.kind() == Token.Kind.OPERATOR || token.isName("let") || token.isName("case")) {
        table.putIfAbsent(token.text(), DEFAULT);
      }
    }
    if (mayDefineAt && !hasName) {
      table.putIfAbsent("@", DEFAULT);
    }
  }
}
