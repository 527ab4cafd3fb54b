package dev.trestle.formats.text;

import dev.trestle.formats.FormatException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.IntPredicate;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads a source a byte at a time, and knows its place. A line ends in LF, CRLF or CR. */
public final class Cursor implements Closeable {
  /** The most bytes in a name, a number, a string or a line of an MPS file. */
  public static final int MAX_TOKEN = 4096;

  /** How far {@link #peek(int)} can see. */
  public static final int MAX_AHEAD = 1 << 15;

  private final Source source;
  private @Nullable InputStream in;
  private final byte[] buffer = new byte[2 * MAX_AHEAD];
  private final byte[] token = new byte[MAX_TOKEN];
  private int position;
  private int end;
  private long total;
  private int line = 1;
  private int column = 1;

  Cursor(Source source) {
    this.source = source;
  }

  public int line() {
    return line;
  }

  public int column() {
    return column;
  }

  /** The next byte, or -1 at the end. */
  public int peek() throws IOException {
    return position < end ? buffer[position] & 0xFF : peek(0);
  }

  /** A byte further on, or -1 past the end. */
  public int peek(int ahead) throws IOException {
    while (position + ahead >= end) {
      if (!fill()) {
        return -1;
      }
    }
    return buffer[position + ahead] & 0xFF;
  }

  private boolean fill() throws IOException {
    System.arraycopy(buffer, position, buffer, 0, end - position);
    end -= position;
    position = 0;
    int count;
    try {
      in = in == null ? source.bytes() : in;
      count = in.read(buffer, end, buffer.length - end);
    } catch (EOFException | ZipException broken) {
      throw fault(
          broken instanceof EOFException
              ? "the gzip file is cut short"
              : "the gzip file is damaged: " + broken.getMessage());
    }
    if (total > 0 && count > 0) {
      source.checkpoint();
    }
    end += Math.max(0, count);
    total += Math.max(0, count);
    if (total > Source.MAX_BYTES) {
      throw fault(Source.TOO_LARGE + " once it is unpacked");
    }
    return count > 0;
  }

  /** An error without an excerpt, since getting one would run into it again. */
  private FormatException fault(String cause) {
    return new FormatException(source.place(line, column) + cause, line);
  }

  /** Passes the byte that was just peeked at. */
  public void advance() throws IOException {
    byte passed = buffer[position++];
    column++;
    if (passed == '\n' || (passed == '\r' && peek() != '\n')) {
      line++;
      column = 1;
    }
  }

  public boolean atLineEnd() throws IOException {
    int next = peek();
    return next < 0 || next == '\n' || next == '\r';
  }

  /** Also counts the Ctrl-Z with which old editors end a file. */
  public static boolean isBlank(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == 0x1A;
  }

  public void skipBlanks() throws IOException {
    while (isBlank(peek())) {
      advance();
    }
  }

  /** Goes to the start of the next line. */
  public void skipLine() throws IOException {
    for (int start = line; line == start && peek() >= 0; ) {
      advance();
    }
  }

  /** Goes past two bytes that close a comment, which opens here with two others. */
  public void skipComment(char first, char second) throws IOException {
    int startLine = line;
    int startColumn = column;
    for (int passed = 0; passed < 2 || peek() != first || peek(1) != second; passed++) {
      if (peek() < 0) {
        throw source.error(startLine, startColumn, "this comment is never closed");
      }
      advance();
    }
    advance();
    advance();
  }

  /** Reading to the end also makes gzip test its checksum. */
  public void skipToEnd() throws IOException {
    while (peek() >= 0) {
      advance();
    }
  }

  /** The text up to the end of the line or the first byte that fails a test. */
  public String takeWhile(IntPredicate belongs) throws IOException {
    int length = 0;
    int bits = 0;
    for (int next = peek();
        next >= 0 && next != '\n' && next != '\r' && belongs.test(next);
        next = peek()) {
      if (length == MAX_TOKEN) {
        throw source.error(
            line, column - length, "this is longer than the limit of " + MAX_TOKEN + " bytes");
      }
      token[length++] = (byte) next;
      bits |= next;
      position++;
      column++;
    }
    return bits < 0x80 ? new String(token, 0, length, StandardCharsets.ISO_8859_1) : decode(length);
  }

  /** The text up to the end of the line. Most lines are ASCII and lie within the buffer. */
  public String takeLine() throws IOException {
    int stop = position;
    int last = Math.min(end, position + MAX_TOKEN);
    while (stop < last && (buffer[stop] >= ' ' || buffer[stop] == '\t')) {
      stop++;
    }
    if (stop == last || (buffer[stop] != '\n' && buffer[stop] != '\r')) {
      return takeWhile(unused -> true);
    }
    String text = new String(buffer, position, stop - position, StandardCharsets.ISO_8859_1);
    column += stop - position;
    position = stop;
    return text;
  }

  /** What is not UTF-8 is taken for the Western code page. */
  private String decode(int length) {
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(token, 0, length))
          .toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(token, 0, length, Charset.forName("windows-1252"));
    }
  }

  /** The digits, point and exponent of a number. Two points in a row are not part of one. */
  public String takeNumber() throws IOException {
    String text = takeWhile(Numbers::isDigit);
    if (peek() == '.' && peek(1) != '.') {
      advance();
      text += "." + takeWhile(Numbers::isDigit);
    }
    boolean signed = (peek() | ' ') == 'e' && (peek(1) == '+' || peek(1) == '-');
    if ((peek() | ' ') == 'e' && Numbers.isDigit(peek(signed ? 2 : 1))) {
      text += peek(1) == '-' ? "e-" : "e";
      for (int i = signed ? 2 : 1; i > 0; i--) {
        advance();
      }
      text += takeWhile(Numbers::isDigit);
    }
    return text;
  }

  @Override
  public void close() throws IOException {
    if (in != null) {
      in.close();
    }
  }
}
