package dev.trestle.lang.syntax;

import java.util.List;
import java.util.stream.IntStream;

/** Tells the {@code @} of a pattern such as {@code All@[X | Xs]} from a program's own operator. */
final class AsPatterns {
  private AsPatterns() {}

  /** Whether the token has a variable just before it, and something else just after it. */
  static boolean fitsAt(List<Token> tokens, int position) {
    if (position == 0 || position == tokens.size() - 1 || !tokens.get(position).isOperator("@")) {
      return false;
    }
    Token before = tokens.get(position - 1);
    Token after = tokens.get(position + 1);
    return before.kind() == Token.Kind.VARIABLE
        && after.kind() != Token.Kind.VARIABLE
        && before.place().end() + 1 == after.place().start();
  }

  /** Makes a symbol of each {@code @} in a declaration, unless one of them must be an operator. */
  static void mark(List<Token> tokens, Fixities fixities) {
    int[] signs =
        IntStream.range(0, tokens.size()).filter(i -> tokens.get(i).isOperator("@")).toArray();
    if (!fixities.knows("@") && IntStream.of(signs).allMatch(i -> fitsAt(tokens, i))) {
      IntStream.of(signs).forEach(i -> tokens.set(i, tokens.get(i).asSymbol()));
    }
  }
}
