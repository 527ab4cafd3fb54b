package dev.trestle.lang.syntax;

import dev.trestle.lang.source.Place;

/**
 * A word of the language.
 *
 * @param text the spelling, or for a string or a character its content
 * @param column where the token stands in its line, from 0, with tab stops at every eighth
 */
public record Token(Kind kind, String text, Place place, int column, boolean startsLine) {
  /**
   * A SYMBOL is punctuation, a keyword or a reserved operator. ERROR stands for unreadable text.
   */
  public enum Kind {
    NAME,
    VARIABLE,
    OPERATOR,
    SYMBOL,
    WHOLE,
    DECIMAL,
    CHARACTER,
    STRING,
    ERROR,
    END
  }

  boolean is(String symbol) {
    return kind == Kind.SYMBOL && text.equals(symbol);
  }

  boolean isOperator(String operator) {
    return kind == Kind.OPERATOR && text.equals(operator);
  }

  boolean isName(String name) {
    return kind == Kind.NAME && text.equals(name);
  }

  /** By how much this changes the number of open brackets. */
  int nesting() {
    return opensBracket() ? 1 : closesBracket() ? -1 : 0;
  }

  /** Whether this is a full stop with no space between it and the token before. */
  boolean isFullStopAfter(Token before) {
    return isOperator(".") && before.place.end() == place.start();
  }

  Token asSymbol() {
    return new Token(Kind.SYMBOL, text, place, column, startsLine);
  }

  boolean opensBracket() {
    return is("(") || is("[") || is("{");
  }

  boolean closesBracket() {
    return is(")") || is("]") || is("}");
  }

  boolean declaresFixity() {
    return is("infix") || is("infixl") || is("infixr");
  }
}
