package dev.trestle.formats.linear;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Numbers;
import dev.trestle.formats.text.Source;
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

    boolean isInfinity() {
      return is("inf") || is("infinity");
    }
  }

  private final Source source;
  private final Cursor cursor;
  private final List<String> warnings;
  private final List<Token> ahead = new ArrayList<>();
  private int lastLine;

  /** Whether a bracket of quadratic terms is open, which a name then cannot close. */
  private boolean inBracket;

  LpLexer(Source source, Cursor cursor, List<String> warnings) {
    this.source = source;
    this.cursor = cursor;
    this.warnings = warnings;
  }

  FormatException error(Token token, String cause) {
    return source.error(token.line(), token.column(), cause);
  }

  void warn(Token token, String text) {
    warnings.add(source.warning(token.line(), token.column(), text));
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

  private void skipToToken() throws IOException {
    while (true) {
      cursor.skipBlanks();
      if (cursor.peek() == '/' && cursor.peek(1) == '*') {
        cursor.skipComment('*', '/');
      } else if (cursor.peek() == '\\') {
        skipBackslashComment();
      } else {
        return;
      }
    }
  }

  /** It ends with its line. Only one that is starred at both ends may have several lines. */
  private void skipBackslashComment() throws IOException {
    if (cursor.peek(1) == '*' && closesWithStar()) {
      cursor.skipComment('*', '\\');
      cursor.takeWhile(Cursor::isBlank);
      if (!cursor.atLineEnd() && cursor.peek() != '\\') {
        warnings.add(
            source.warning(
                cursor.line(), cursor.column(), "the rest of this line is part of the comment"));
      }
    }
    cursor.skipLine();
  }

  /**
   * Whether the next backslash has a star before it and none after. Outside a comment that is a
   * syntax error, so taking it for the end of this one changes the meaning of no valid file.
   */
  private boolean closesWithStar() throws IOException {
    for (int ahead = 2; ahead < Cursor.MAX_AHEAD && cursor.peek(ahead) >= 0; ahead++) {
      if (cursor.peek(ahead) == '\\') {
        return ahead > 2 && cursor.peek(ahead - 1) == '*' && cursor.peek(ahead + 1) != '*';
      }
    }
    return false;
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
      text = takeNumber();
    } else if (first == '<' || first == '>' || first == '=') {
      text = cursor.takeWhile(c -> c == '<' || c == '>' || c == '=');
      kind = text.matches("[<>=]=?|=[<>]") ? Kind.RELATION : Kind.OTHER;
      text = kind == Kind.OTHER ? text : text.contains("<") ? "<" : text.contains(">") ? ">" : "=";
    } else if (isInName(first) && first != ',' && first != ';' && cursor.peek() != '/') {
      kind = Kind.NAME;
      text = takeName();
      source.requirePlain(text, line, column);
    } else {
      kind = first == '+' || first == '-' ? Kind.SIGN : first == ':' ? Kind.COLON : Kind.OTHER;
      text = Character.toString(first);
      inBracket = first == '[' || (inBracket && first != ']');
      cursor.advance();
    }
    boolean startsLine = line != lastLine;
    lastLine = line;
    return new Token(kind, text, line, column, startsLine);
  }

  /** A fraction has no blanks in it. */
  private String takeNumber() throws IOException {
    String numerator = cursor.takeNumber();
    if (cursor.peek() != '/' || !Numbers.isDigit(cursor.peek(1))) {
      return numerator;
    }
    cursor.advance();
    return numerator + "/" + cursor.takeNumber();
  }

  /** A name may have brackets of its own, as in {@code x[1]}. */
  private String takeName() throws IOException {
    if (!inBracket) {
      return cursor.takeWhile(c -> isInName(c) || c == '[' || c == ']');
    }
    int[] open = {0};
    return cursor.takeWhile(
        c -> {
          open[0] += c == '[' ? 1 : c == ']' ? -1 : 0;
          return isInName(c) || c == '[' || (c == ']' && open[0] >= 0);
        });
  }

  private static boolean isInName(int c) {
    return c > ' ' && DELIMITERS.indexOf(c) < 0;
  }
}
