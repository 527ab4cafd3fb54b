package dev.trestle.lang.syntax;

import java.util.ArrayList;
import java.util.List;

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
    long open =
        tokens.stream().filter(Token::opensBracket).count()
            - tokens.stream().filter(Token::closesBracket).count();
    return !tokens.isEmpty() && (open > 0 || invitesMore(tokens.get(tokens.size() - 1)));
  }
}
