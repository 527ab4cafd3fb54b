package dev.trestle.lang.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Groups tokens into declarations by where their lines start and end. */
public final class Layout {
  private Layout() {}

  public static List<List<Token>> declarations(List<Token> tokens) {
    List<List<Token>> declarations = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= tokens.size(); i++) {
      if (i == tokens.size()
          || (tokens.get(i).column() == 0
              && (tokens.get(start).declaresFixity() || !invitesMore(tokens.get(i - 1))))) {
        declarations.add(tokens.subList(start, i));
        start = i;
      }
    }
    // The lexer has reported these, and parsing them would only add noise.
    declarations.removeIf(
        declaration -> declaration.stream().anyMatch(token -> token.kind() == Token.Kind.ERROR));
    return declarations;
  }

  /** Whether a line that ends in this token goes on in the next. */
  static boolean invitesMore(Token last) {
    return last.kind() == Token.Kind.OPERATOR
        || (last.kind() == Token.Kind.SYMBOL && !last.closesBracket());
  }

  /** Whether a goal that is being typed needs another line. */
  public static boolean isIncomplete(List<Token> tokens) {
    if (tokens.isEmpty()) {
      return false;
    }
    Token last = tokens.get(tokens.size() - 1);
    boolean endsSentence = tokens.size() > 1 && last.isFullStopAfter(tokens.get(tokens.size() - 2));
    return tokens.stream().mapToInt(Token::nesting).sum() > 0
        || (invitesMore(last) && !endsSentence)
        || (last.isName("of") && tokens.stream().anyMatch(token -> token.isName("case")))
        || (last.isName("in") && tokens.stream().anyMatch(token -> token.isName("let")));
  }

  /**
   * Whether what was typed at the prompt declares something. An equation such as {@code X = 3} or
   * {@code 2 * X = 6} is a goal with the wrong sign of equality.
   */
  public static boolean isDeclaration(List<Token> tokens, Predicate<String> isLibraryOperator) {
    if (tokens.isEmpty()) {
      return false;
    }
    Token first = tokens.get(0);
    if (first.is("data") || first.is("type") || first.is("include") || first.declaresFixity()) {
      return true;
    }
    boolean hasName =
        first.kind() == Token.Kind.NAME
            || (first.is("(") && tokens.size() > 1 && tokens.get(1).kind() == Token.Kind.OPERATOR);
    boolean hasComma = false;
    int depth = 0;
    for (Token token : tokens) {
      depth += token.nesting();
      if (depth > 0 || token.closesBracket()) {
        continue;
      }
      if (token.is("::") || token.is("=") || token.is(":-") || token.is("|")) {
        return hasName && (!hasComma || token.is("::"));
      }
      boolean isOperator = token.kind() == Token.Kind.OPERATOR;
      if (token.isName("let")
          || (isOperator && isLibraryOperator.test(token.text()))
          || (token.kind() == Token.Kind.SYMBOL && !token.is(",") && !token.is("`"))) {
        return false;
      }
      hasComma |= token.is(",");
      hasName |= isOperator || token.is("`") || first.is("(");
    }
    return false;
  }
}
