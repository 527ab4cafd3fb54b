package dev.trestle.formats.flatzinc;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Numbers;
import dev.trestle.formats.text.Source;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts FlatZinc into tokens, one at a time. */
final class FlatZincLexer {
  enum Kind {
    NAME,
    NUMBER,
    STRING,
    SYMBOL,
    END
  }

  private static final List<String> SYMBOLS =
      IntStream.range(0, 256).mapToObj(Character::toString).toList();

  // The token in view.
  Kind kind = Kind.END;
  String text = "";
  int line;
  int column;

  /** What the last string said, or just more than the longest name of it. */
  String content = "";

  private final Source source;
  private final Cursor cursor;

  FlatZincLexer(Source source, Cursor cursor) {
    this.source = source;
    this.cursor = cursor;
  }

  private static boolean isInName(int c) {
    return ((c | ' ') >= 'a' && (c | ' ') <= 'z') || c == '_' || Numbers.isDigit(c);
  }

  void advance() throws IOException {
    for (cursor.skipBlanks();
        cursor.peek() == '%' || (cursor.peek() == '/' && cursor.peek(1) == '*');
        cursor.skipBlanks()) {
      if (cursor.peek() == '%') {
        cursor.skipLine();
      } else {
        cursor.skipComment('*', '/');
      }
    }
    line = cursor.line();
    column = cursor.column();
    int first = cursor.peek();
    if (first < 0) {
      set(Kind.END, "the end of the file");
    } else if (Numbers.isDigit(first)) {
      set(Kind.NUMBER, number());
    } else if (isInName(first)) {
      set(Kind.NAME, cursor.takeWhile(FlatZincLexer::isInName));
    } else {
      cursor.advance();
      if ((first == '-' || first == '+') && Numbers.isDigit(cursor.peek())) {
        set(Kind.NUMBER, first == '-' ? "-" + number() : number());
      } else if ((first == '-' || first == '+') && cursor.peek() == 'i') {
        // Of the names, only infinity takes a sign.
        set(Kind.SYMBOL, SYMBOLS.get(first) + cursor.takeWhile(FlatZincLexer::isInName));
      } else if (first == '"') {
        set(Kind.STRING, string());
      } else if (first == '\'') {
        set(Kind.NAME, quotedName());
      } else if ((first == ':' || first == '.') && cursor.peek() == first) {
        cursor.advance();
        set(Kind.SYMBOL, first == ':' ? "::" : "..");
      } else {
        set(Kind.SYMBOL, SYMBOLS.get(first));
      }
    }
  }

  private void set(Kind newKind, String newText) {
    kind = newKind;
    text = newText;
  }

  private String number() throws IOException {
    return cursor.peek() == '0' && (cursor.peek(1) == 'x' || cursor.peek(1) == 'o')
        ? cursor.takeWhile(FlatZincLexer::isInName)
        : cursor.takeNumber();
  }

  /** An escape stands for the character after it, which is all that names need. */
  private String string() throws IOException {
    StringBuilder kept = new StringBuilder();
    for (boolean escaped = false; escaped || cursor.peek() != '"'; cursor.advance()) {
      if (cursor.atLineEnd()) {
        throw error("this string is never closed");
      }
      escaped = !escaped && cursor.peek() == '\\';
      if (!escaped && kept.length() <= Cursor.MAX_TOKEN) {
        kept.append((char) cursor.peek());
      }
    }
    cursor.advance();
    content =
        new String(kept.toString().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    return "a string";
  }

  private String quotedName() throws IOException {
    String name = cursor.takeWhile(c -> c != '\'');
    if (cursor.atLineEnd()) {
      throw error("this name is never closed");
    }
    cursor.advance();
    return "'" + name + "'";
  }

  /** Passes the token if it is this keyword or symbol. */
  boolean accept(String wanted) throws IOException {
    boolean found = text.equals(wanted);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String wanted) throws IOException {
    if (!accept(wanted)) {
      throw expected(wanted);
    }
  }

  String name() throws IOException {
    String name = text;
    if (kind != Kind.NAME) {
      throw expected("a name");
    }
    advance();
    return name;
  }

  FormatException expected(String wanted) {
    return error("expected " + wanted + ", but found " + text);
  }

  FormatException error(String cause) {
    return source.error(line, column, cause);
  }
}
