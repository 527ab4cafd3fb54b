package dev.trestle.formats.nl;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Numbers;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The letters, numbers and names of a file. It starts as text, and may go on in binary. */
final class NlInput {
  /** Stands for an infinite number. By custom, so does any bound of this size or more. */
  static final Rational INFINITY = Rational.of(1e30);

  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?inf(inity)?");

  /**
   * How the binary part is written: the bytes of an integer and of an operator, and their order.
   */
  record Binary(int integerBytes, int operatorBytes, boolean bigEndian) {}

  final List<String> warnings = new ArrayList<>();

  private final Source source;
  private final Cursor cursor;
  private final Numbers numbers = new Numbers();
  private @Nullable Binary binary;

  // Where the last item began. The binary part counts as one line.
  private int line = 1;
  private int column = 1;
  private int binaryBytes;

  NlInput(Source source, Cursor cursor) {
    this.source = source;
    this.cursor = cursor;
  }

  void goOnInBinary(Binary layout) {
    binary = layout;
    line = cursor.line();
  }

  /** An error at the last item. */
  FormatException error(String cause) {
    return binary == null
        ? source.error(line, column, cause)
        : new FormatException(source.place(line, column) + Source.printable(cause), line);
  }

  private void beginItem() throws IOException {
    if (binary != null) {
      column = binaryBytes + 1;
      return;
    }
    while (!cursor.atLineEnd() && Cursor.isBlank(cursor.peek())) {
      cursor.advance();
    }
    line = cursor.line();
    column = cursor.column();
  }

  /** Whether a line of text has another item. */
  boolean hasMore() throws IOException {
    beginItem();
    return !cursor.atLineEnd() && cursor.peek() != '#';
  }

  /** Passes the rest of a line of text, which may only be a comment. */
  void endLine() throws IOException {
    if (binary == null && hasMore()) {
      throw expected("the end of the line", word());
    }
    if (binary == null && cursor.peek() < 0) {
      warnings.add(
          source.warning(
              line, column, "no line break ends this line, so the file may be cut short"));
    }
    skipLine();
  }

  void skipLine() throws IOException {
    if (binary == null) {
      cursor.skipLine();
    }
  }

  /** Passes blank lines and comments, and tells whether the file ends after them. */
  boolean atEnd() throws IOException {
    while (binary == null && !hasMore() && cursor.peek() >= 0) {
      cursor.skipLine();
    }
    beginItem();
    return cursor.peek() < 0;
  }

  /** The character that tells what follows. */
  char letter(String what) throws IOException {
    if (atEnd()) {
      throw expected(what, "");
    }
    return (char) bytes(1, what);
  }

  FormatException expected(String what, char found) throws IOException {
    return expected(
        what, found > ' ' && found < 0x7F ? "" + found : String.format("\\x%02X", (int) found));
  }

  private FormatException expected(String what, String found) throws IOException {
    if (binary == null) {
      source.requireNoHiddenBlank(found, line, column);
    }
    String end = cursor.peek() < 0 ? "the file ends here" : "the line ends here";
    return error("expected " + what + ", but " + (found.isEmpty() ? end : "found '" + found + "'"));
  }

  private String word() throws IOException {
    beginItem();
    return cursor.takeWhile(c -> !Cursor.isBlank(c) && c != '#');
  }

  /** The bits of so many bytes. */
  private long bytes(int count, String what) throws IOException {
    long bits = 0;
    for (int k = 0; k < count; k++) {
      long next = cursor.peek();
      if (next < 0) {
        throw expected(what, "");
      }
      cursor.advance();
      bits |= next << (8 * (binary != null && binary.bigEndian ? count - 1 - k : k));
    }
    binaryBytes += binary == null ? 0 : count;
    return bits;
  }

  /** A whole number, which takes so many bytes in binary. */
  long signed(int size, String what) throws IOException {
    if (binary != null) {
      beginItem();
      int unused = Long.SIZE - 8 * size;
      return bytes(size, what) << unused >> unused;
    }
    String word = word();
    try {
      return Long.parseLong(word);
    } catch (NumberFormatException notWhole) {
      throw expected(what, word);
    }
  }

  long integer(String what) throws IOException {
    return signed(binary == null ? 0 : binary.integerBytes, what);
  }

  long operatorCode() throws IOException {
    return signed(binary == null ? 0 : binary.operatorBytes, "the number of an operator");
  }

  int within(long least, long most, String what) throws IOException {
    long value = integer(what);
    if (value < least || value > most) {
      String range = most < least ? "of which there is none" : "from " + least + " to " + most;
      throw error("expected " + what + ", " + range + ", but found " + value);
    }
    return Math.toIntExact(value);
  }

  /** Each thing that is counted takes a byte at least, so no file can hold more. */
  int count(String what) throws IOException {
    return within(0, Source.MAX_BYTES, what);
  }

  int index(int size, String what) throws IOException {
    return within(0, size - 1L, what);
  }

  Rational number(String what) throws IOException {
    return real(what, false);
  }

  /** A number that may be infinite. */
  Rational bound(String what) throws IOException {
    return real(what, true);
  }

  private Rational real(String what, boolean mayBeInfinite) throws IOException {
    String word;
    if (binary == null) {
      word = word();
    } else {
      beginItem();
      word = Double.toString(Double.longBitsToDouble(bytes(Double.BYTES, what)));
    }
    Rational value;
    try {
      value = numbers.parse(word);
    } catch (IllegalArgumentException pastLimit) {
      throw error(String.valueOf(pastLimit.getMessage()));
    }
    if (value != null) {
      return value;
    }
    if (!mayBeInfinite || !INFINITE.matcher(word).matches()) {
      throw expected(what, word);
    }
    return word.startsWith("-") ? INFINITY.negate() : INFINITY;
  }

  String name(String what) throws IOException {
    if (binary == null) {
      String word = word();
      if (word.isEmpty()) {
        throw expected(what, word);
      }
      return word;
    }
    long length = signed(Integer.BYTES, what);
    if (length < 1 || length > Cursor.MAX_TOKEN) {
      throw error("expected " + what + ", but found one of " + length + " bytes");
    }
    byte[] name = new byte[(int) length];
    for (int k = 0; k < length; k++) {
      name[k] = (byte) bytes(1, what);
    }
    return new String(name, StandardCharsets.UTF_8);
  }
}
