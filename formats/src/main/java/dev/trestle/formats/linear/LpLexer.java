package dev.trestle.formats.linear;

import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Cuts a CPLEX LP file into tokens, with a few of them in view. */
final class LpLexer {
  private static final String DELIMITERS = "+-<>=:*^[]\\";

  enum Kind {
    NAME,
    NUMBER,
    SIGN,
    RELATION,
    COLON,
    OTHER,
    END
  }

  /** The text of a relation is {@code <}, {@code >} or {@code =}, however it was written. */
  record Token(Kind kind, String text, int line, int column, boolean startsLine) {
    boolean is(String word) {
      return text.equalsIgnoreCase(word);
    }
  }

  private final Cursor cursor;
  private final List<Token> ahead = new ArrayList<>();
  private int lastLine;

  LpLexer(Cursor cursor) {
    this.cursor = cursor;
  }

  Token peek(int distance) throws IOException {
    while (ahead.size() <= distance) {
      ahead.add(scan());
    }
    return ahead.get(distance);
  }

  Token next() throws IOException {
    peek(0);
    return ahead.remove(0);
  }

  /** Passes blanks and comments, and returns whether the file ends there. */
  boolean skipToToken() throws IOException {
    for (cursor.skipBlanks(); cursor.peek() == '\\'; cursor.skipBlanks()) {
      if (cursor.peek(1) == '*' && cursor.peek(2) != '*') {
        cursor.skipComment('*', '\\');
      } else {
        cursor.skipLine();
      }
    }
    return cursor.peek() < 0;
  }

  private Token scan() throws IOException {
    skipToToken();
    int line = cursor.line();
    int column = cursor.column();
    int first = cursor.peek();
    Kind kind;
    String text;
    if (first < 0) {
      kind = Kind.END;
      text = "the end of the file";
    } else if (Numbers.isDigit(first) || (first == '.' && Numbers.isDigit(cursor.peek(1)))) {
      kind = Kind.NUMBER;
      text = cursor.takeNumber();
    } else if (first == '<' || first == '>' || first == '=') {
      text = cursor.takeWhile(c -> c == '<' || c == '>' || c == '=');
      kind = text.matches("[<>=]=?|=[<>]") ? Kind.RELATION : Kind.OTHER;
      text = kind == Kind.OTHER ? text : text.contains("<") ? "<" : text.contains(">") ? ">" : "=";
    } else if (isInName(first) && first != ',' && first != ';' && cursor.peek() != '/') {
      kind = Kind.NAME;
      text = cursor.takeWhile(c -> isInName(c) || c == '[' || c == ']');
    } else {
      kind = first == '+' || first == '-' ? Kind.SIGN : first == ':' ? Kind.COLON : Kind.OTHER;
      text = Character.toString(first);
      cursor.advance();
    }
    boolean startsLine = line != lastLine;
    lastLine = line;
    return new Token(kind, text, line, column, startsLine);
  }

  private static boolean isInName(int c) {
    return c > ' ' && DELIMITERS.indexOf(c) < 0;
  }
}
