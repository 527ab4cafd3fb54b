package dev.trestle.lang.syntax;

import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The tokens of one declaration or goal, with the bookkeeping that every parser needs. */
final class TokenStream {
  /** The deepest that expressions and types may nest. A chain of operators counts by its length. */
  static final int MAX_NESTING = 10_000;

  private final List<Token> tokens = new ArrayList<>();
  private final Token end;
  private int position;
  private int nesting;

  /** In an indented block, a line that starts at this column or before ends the present item. */
  private int blockColumn = -1;

  private int itemStart;

  TokenStream(List<Token> given, Fixities fixities) {
    if (given.get(0).declaresFixity()) {
      tokens.addAll(given);
    } else {
      given.forEach(token -> addSplitting(token, fixities));
      markKeywords(fixities);
      AsPatterns.mark(tokens, fixities);
    }
    Place last = given.get(given.size() - 1).place();
    end = new Token(Token.Kind.END, "", new Place(last.file(), last.end(), last.end()), 0, false);
    checkBrackets();
  }

  /** In {@code X*-1} and {@code F$\X}, the unknown operator is a known one and a prefix. */
  private void addSplitting(Token token, Fixities fixities) {
    String text = token.text();
    boolean splits =
        token.kind() == Token.Kind.OPERATOR
            && (text.endsWith("-") || text.endsWith("\\"))
            && !fixities.knows(text);
    String front = splits ? text.substring(0, text.length() - 1) : "";
    boolean reserved = Lexer.RESERVED_OPERATORS.contains(front);
    if (!reserved && !fixities.knows(front)) {
      tokens.add(token);
      return;
    }
    Place place = token.place();
    tokens.add(
        new Token(
            reserved ? Token.Kind.SYMBOL : Token.Kind.OPERATOR,
            front,
            new Place(place.file(), place.start(), place.end() - 1),
            token.column(),
            token.startsLine()));
    tokens.add(
        new Token(
            Token.Kind.OPERATOR,
            text.substring(front.length()),
            new Place(place.file(), place.end() - 1, place.end()),
            token.column() + front.length(),
            false));
  }

  /** These words are reserved only where a program has not given them a meaning of its own. */
  private void markKeywords(Fixities fixities) {
    boolean afterLet = false;
    boolean afterCase = false;
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      boolean opens =
          (token.isName("let") || token.isName("case") || token.isOperator("\\"))
              && !fixities.knows(token.text());
      boolean closes = (afterLet && token.isName("in")) || (afterCase && token.isName("of"));
      if ((opens || closes)
          && (i == 0
              || !(tokens.get(i - 1).is("`")
                  && i + 1 < tokens.size()
                  && tokens.get(i + 1).is("`")))) {
        afterLet |= token.isName("let");
        afterCase |= token.isName("case");
        tokens.set(i, token.asSymbol());
      }
    }
  }

  private void checkBrackets() {
    Deque<Token> open = new ArrayDeque<>();
    for (Token token : tokens) {
      if (token.opensBracket()) {
        open.push(token);
      } else if (token.closesBracket()) {
        if (open.isEmpty()) {
          throw new SourceError(token.place(), "this `" + token.text() + "` closes nothing");
        }
        Token opener = open.pop();
        if ("([{".indexOf(opener.text()) != ")]}".indexOf(token.text())) {
          throw new SourceError(
              opener.place(),
              "this `"
                  + opener.text()
                  + "` is closed by a `"
                  + token.text()
                  + "` at "
                  + token.place());
        }
      }
    }
    if (!open.isEmpty()) {
      throw new SourceError(
          open.element().place(),
          "this `" + open.element().text() + "` is never closed",
          "A line that goes on with a declaration must be indented.");
    }
  }

  Token peek() {
    Token token = peek(0);
    return token.startsLine()
            && token.column() <= blockColumn
            && position > itemStart
            && !Layout.invitesMore(tokens.get(position - 1))
            && !token.is("then")
            && !token.is("else")
            && !token.is("in")
            && !token.is("of")
            && !token.closesBracket()
        ? end
        : token;
  }

  Token peek(int ahead) {
    return position + ahead < tokens.size() ? tokens.get(position + ahead) : end;
  }

  Token next() {
    Token token = peek(0);
    position++;
    return token;
  }

  /** The stretch from an earlier token to the one just taken. */
  Place since(Token first) {
    return first.place().to(tokens.get(Math.min(position, tokens.size()) - 1).place());
  }

  boolean accept(String symbol) {
    boolean found = peek().is(symbol);
    if (found) {
      position++;
    }
    return found;
  }

  void expect(String symbol) {
    if (!accept(symbol)) {
      throw unexpected("`" + symbol + "`");
    }
  }

  Token expect(Token.Kind kind, String description) {
    if (peek().kind() != kind) {
      throw unexpected(description);
    }
    return next();
  }

  void expectEnd() {
    if (peek(0).kind() != Token.Kind.END) {
      throw unexpected("nothing more");
    }
  }

  SourceError unexpected(String wanted) {
    Token found = peek(0);
    String hint = "";
    Token stop = fullStop();
    if (stop != null) {
      boolean afterNumber =
          Character.isDigit(stop.place().file().text().charAt(stop.place().start() - 1));
      return new SourceError(
          stop.place(),
          "unexpected full stop",
          afterNumber ? "A decimal point needs a digit after it, as in `3.0`." : "",
          "Nothing ends with a full stop.");
    }
    if (found.is("=")) {
      hint = "Equality is `==`.";
    } else if (wanted.equals("`in`")) {
      hint = "A definition at the prompt needs no `let`.";
    } else if (found.is("<-")) {
      hint =
          "`<-` belongs in a `do` or a comprehension. To compare with a negative number, write `< -`.";
    } else if (found.place().lineText().matches("(--|#|//) .*")) {
      hint = "A comment starts with `%`.";
    } else if (found.is("||")) {
      hint = "Disjunction is `\\/`.";
    } else if (found.kind() == Token.Kind.END
        && position > 0
        && tokens.get(position - 1).isOperator(".")) {
      hint = "Nothing ends with a full stop.";
    } else if (found.startsLine() && found.column() > 0) {
      hint = "An indented line goes on with the declaration before it.";
    }
    return new SourceError(
        found.place(),
        "expected "
            + wanted
            + ", but found "
            + (found.kind() == Token.Kind.END ? "the end" : "`" + found.place().text() + "`"),
        hint);
  }

  /** The full stop that was just taken for an operator, or that has joined two declarations. */
  private @Nullable Token fullStop() {
    for (int i = 1; i < Math.min(position, tokens.size()); i++) {
      Token after = peek(i + 1 - position);
      if (tokens.get(i).isFullStopAfter(tokens.get(i - 1))
          && (i == position - 1 || (after.startsLine() && after.column() == 0))) {
        return tokens.get(i);
      }
    }
    return null;
  }

  /** Goes one level deeper, and returns the level to {@link #leave} to. */
  int enter() {
    if (nesting == MAX_NESTING) {
      throw new SourceError(
          peek(0).place(),
          "this is nested too deeply: the limit is " + MAX_NESTING + " levels",
          "Each operator of a chain counts as a level. A list may be any length.");
    }
    return nesting++;
  }

  void leave(int level) {
    nesting = level;
  }

  <T> List<T> separatedBy(String separator, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(separator));
    return items;
  }

  /** Items in optional braces, parted by semicolons or by starting lines at the same column. */
  <T> List<T> block(boolean commas, Supplier<T> item) {
    return block(commas, Set.of(), item);
  }

  /**
   * Like {@link #block(boolean, Supplier)}. Unless there are braces, a separator belongs to what is
   * around the block if the next item has none of the given symbols.
   */
  <T> List<T> block(boolean commas, Set<String> marks, Supplier<T> item) {
    boolean braced = accept("{");
    int outerColumn = blockColumn;
    blockColumn = peek(0).column();
    List<T> items = new ArrayList<>();
    boolean more = true;
    while (more) {
      itemStart = position;
      items.add(item.get());
      boolean parted =
          (peek().is(";") || (commas && peek().is(",")))
              && (braced || marks.isEmpty() || nextItemHas(marks));
      position += parted ? 1 : 0;
      Token next = peek(0);
      more =
          (parted || (next.startsLine() && next.column() == blockColumn))
              && !next.closesBracket()
              && !next.is("in")
              && !next.is("where")
              && !next.is("<==");
    }
    blockColumn = outerColumn;
    if (braced) {
      expect("}");
    }
    return items;
  }

  private boolean nextItemHas(Set<String> marks) {
    int depth = 0;
    for (int ahead = 1; peek(ahead).kind() != Token.Kind.END; ahead++) {
      Token token = peek(ahead);
      if (depth == 0
          && token.kind() == Token.Kind.SYMBOL
          && !token.opensBracket()
          && !token.is("`")) {
        return marks.contains(token.text());
      }
      depth += token.nesting();
    }
    return false;
  }
}
