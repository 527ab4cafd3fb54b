package dev.trestle.lang.syntax;

import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.source.SourceFile;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Cuts a source file into tokens. */
public final class Lexer {
  private static final Set<String> KEYWORDS =
      Set.of(
          "data", "type", "infix", "infixl", "infixr", "include", "where", "if", "then", "else",
          "do");
  static final Set<String> RESERVED_OPERATORS =
      Set.of("=", "<==", ":-", "::", "->", "<-", "|", "||", "..");
  private static final String OPERATOR_CHARACTERS = "!#$&*+./<=>?@\\^|-~:";
  private static final int TAB_STOP = 8;

  private final SourceFile file;
  private final String text;
  private final Diagnostics diagnostics;
  private final List<Token> tokens = new ArrayList<>();
  private int position;
  private int start;
  private int column;
  private int startColumn;
  private boolean lineIsBlank = true;

  private Lexer(SourceFile file, Diagnostics diagnostics) {
    this.file = file;
    this.text = file.text();
    this.diagnostics = diagnostics;
  }

  public static List<Token> tokens(SourceFile file, Diagnostics diagnostics) {
    Lexer lexer = new Lexer(file, diagnostics);
    while (lexer.position < lexer.text.length() && !diagnostics.isFull()) {
      lexer.scanOrRecover();
    }
    return lexer.tokens;
  }

  public static boolean isOperator(String name) {
    return !name.isEmpty() && OPERATOR_CHARACTERS.indexOf(name.charAt(0)) >= 0;
  }

  private void scanOrRecover() {
    start = position;
    startColumn = column;
    try {
      scan();
    } catch (SourceError error) {
      diagnostics.error(error);
      emit(Token.Kind.ERROR, "");
      while (peek() != '\n' && peek() >= 0) {
        advance();
      }
    }
  }

  private void scan() {
    int c = peek();
    if (c == ' ' || c == '\t' || c == '\n') {
      advance();
    } else if (c == '%') {
      while (peek() != '\n' && peek() >= 0) {
        advance();
      }
    } else if (text.startsWith("/*", position)) {
      skipComment();
    } else if (isDigit(c)) {
      number();
    } else if (Character.isLetter(c) || c == '_') {
      word();
    } else if (c == '"' || c == '\'') {
      quoted(c);
    } else if (OPERATOR_CHARACTERS.indexOf(c) >= 0) {
      operator();
    } else {
      advance();
      if ("()[]{},;`".indexOf(c) < 0) {
        throw Lookalikes.unexpected(c, place());
      }
      emit(Token.Kind.SYMBOL, Character.toString(c));
    }
  }

  private int peek() {
    return peek(0);
  }

  private int peek(int ahead) {
    return position + ahead < text.length()
        ? Lookalikes.plain(text.codePointAt(position + ahead))
        : -1;
  }

  private int advance() {
    int c = text.codePointAt(position);
    position += Character.charCount(c);
    if (c == '\n') {
      column = 0;
      lineIsBlank = true;
    } else if (c == '\t') {
      column += TAB_STOP - column % TAB_STOP;
    } else if (c != 0xFEFF && c != 0x200B && c != '\f') {
      column++;
    }
    return c;
  }

  private Place place() {
    return new Place(file, start, position);
  }

  private void emit(Token.Kind kind, String spelling) {
    tokens.add(new Token(kind, spelling, place(), startColumn, lineIsBlank));
    lineIsBlank = false;
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private void skipComment() {
    int depth = 0;
    do {
      if (peek() < 0) {
        throw new SourceError(
            new Place(file, start, start + 2),
            "this comment is never closed",
            "Comments nest, so each `/*` needs its own `*/`.");
      }
      int step = text.startsWith("/*", position) ? 1 : text.startsWith("*/", position) ? -1 : 0;
      depth += step;
      advance();
      if (step != 0) {
        advance();
      }
    } while (depth > 0);
  }

  private void number() {
    StringBuilder digits = new StringBuilder();
    takeDigits(digits);
    int wholeLength = digits.length();
    if (peek() == '.' && isDigit(peek(1))) {
      takeDigits(digits);
    }
    boolean signed = peek(1) == '-' || peek(1) == '+';
    if ((peek() == 'e' || peek() == 'E') && isDigit(peek(signed ? 2 : 1))) {
      if (signed) {
        digits.appendCodePoint(advance());
      }
      takeDigits(digits);
    }
    emit(digits.length() == wholeLength ? Token.Kind.WHOLE : Token.Kind.DECIMAL, digits.toString());
  }

  /** Takes one character, whatever it is, and the digits after it. */
  private void takeDigits(StringBuilder digits) {
    do {
      digits.appendCodePoint(Lookalikes.plain(advance()));
    } while (isDigit(peek()));
  }

  private void word() {
    int first = peek();
    boolean plain = true;
    while (Character.isLetterOrDigit(peek())
        || peek() == '_'
        || peek() == '\''
        || Character.getType(peek()) == Character.NON_SPACING_MARK) {
      plain &= advance() < 0x7F;
    }
    String word = text.substring(start, position);
    if (!plain) {
      word = Normalizer.normalize(word, Normalizer.Form.NFKC).replace('\u2019', '\'');
    }
    if (Character.isUpperCase(first) || first == '_') {
      emit(Token.Kind.VARIABLE, word);
    } else {
      emit(KEYWORDS.contains(word) ? Token.Kind.SYMBOL : Token.Kind.NAME, word);
    }
  }

  private void operator() {
    StringBuilder spelling = new StringBuilder();
    while (peek() >= 0
        && OPERATOR_CHARACTERS.indexOf(peek()) >= 0
        && !text.startsWith("/*", position)) {
      spelling.appendCodePoint(Lookalikes.plain(advance()));
    }
    emit(
        RESERVED_OPERATORS.contains(spelling.toString()) ? Token.Kind.SYMBOL : Token.Kind.OPERATOR,
        spelling.toString());
  }

  /** Between plain quotes, typographic ones are ordinary text. */
  private void quoted(int quote) {
    boolean typographic = advance() != quote;
    StringBuilder content = new StringBuilder();
    while (peek() != quote || (!typographic && text.charAt(position) != quote)) {
      if (peek() < 0 || peek() == '\n') {
        throw new SourceError(
            new Place(file, start, start + 1), "this quote is never closed on its line");
      }
      int c = advance();
      content.appendCodePoint(c == '\\' ? escaped() : c);
    }
    advance();
    if (quote == '\'' && content.codePointCount(0, content.length()) != 1) {
      throw new SourceError(
          place(), "single quotes hold exactly one character", "A string goes in double quotes.");
    }
    emit(quote == '"' ? Token.Kind.STRING : Token.Kind.CHARACTER, content.toString());
  }

  private int escaped() {
    int backslash = position - 1;
    if (isDigit(peek())) {
      long code = 0;
      while (isDigit(peek())) {
        code = Math.min(10 * code + (advance() - '0'), Integer.MAX_VALUE);
      }
      if (code <= Character.MAX_CODE_POINT) {
        return (int) code;
      }
    } else if (peek() >= 0 && "ntr\\'\"".indexOf(peek()) >= 0) {
      return "\n\t\r\\'\"".charAt("ntr\\'\"".indexOf(Lookalikes.plain(advance())));
    }
    throw new SourceError(
        new Place(file, backslash, position),
        "unknown escape",
        "The escapes are \\n \\t \\r \\\\ \\' \\\" and a decimal code such as \\65.");
  }
}
