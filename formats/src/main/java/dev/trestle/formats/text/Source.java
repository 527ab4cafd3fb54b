package dev.trestle.formats.text;

import dev.trestle.formats.FormatException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A file that can be read again and again, as plain bytes whether it is gzipped or in UTF-16. */
public final class Source {
  /** A model takes up to about so many times the size of its file in memory. */
  private static final int EXPANSION = 16;

  /**
   * The most bytes that a file may have, after decompression too: from 256 MB to 2,000, by the
   * heap.
   */
  public static final long MAX_BYTES =
      Math.max(256, Math.min(2000, (Runtime.getRuntime().maxMemory() / EXPANSION) >> 20)) << 20;

  static final String TOO_LARGE =
      "the file is larger than the limit of " + (MAX_BYTES >> 20) + " MB";

  /** Deflate packs no tighter than this. */
  private static final int BEST_RATIO = 1100;

  private static final int EXCERPT = 60;

  private static final Pattern HIDDEN_BLANK = Pattern.compile("[\\p{Z}\\p{Cf}]");

  /** Also dashes, and the signs for plus, minus, times and comparisons. */
  private static final Pattern LOOKALIKE =
      Pattern.compile("[\\p{Z}\\p{Cf}\\p{Pd}\\uFF0B\\u2212\\u00D7\\u2260\\u2264\\u2265]");

  private final Path path;

  /** The whole of a pipe, which cannot be opened twice. */
  private final byte @Nullable [] spooled;

  private final Runnable checkpoint;

  public Source(Path path) throws IOException {
    this(path, () -> {});
  }

  /** The checkpoint is run every so often while reading, and may throw to end that. */
  public Source(Path path, Runnable checkpoint) throws IOException {
    this.path = path;
    this.checkpoint = checkpoint;
    if (Files.isDirectory(path)) {
      throw new java.nio.file.FileSystemException(path.toString(), null, "it is a folder");
    }
    if (Files.isRegularFile(path)) {
      spooled = null;
    } else {
      try (InputStream in = Files.newInputStream(path)) {
        spooled = in.readNBytes((int) MAX_BYTES + 1);
      }
    }
    long size = spooled == null ? Files.size(path) : spooled.length;
    if (size > MAX_BYTES) {
      throw new FormatException(path + ":1:1: " + TOO_LARGE, 1);
    }
    // Unpacking alone is many times quicker than finding out while building a model.
    if (size > MAX_BYTES / BEST_RATIO && isGzipped()) {
      try (Cursor cursor = open()) {
        cursor.skipToEnd();
      }
    }
  }

  public void checkpoint() {
    checkpoint.run();
  }

  public String name() {
    return path.toString();
  }

  private InputStream raw() throws IOException {
    return spooled == null ? Files.newInputStream(path) : new ByteArrayInputStream(spooled);
  }

  private boolean isGzipped() throws IOException {
    try (InputStream in = raw()) {
      return in.read() == 0x1F && in.read() == 0x8B;
    }
  }

  InputStream bytes() throws IOException {
    InputStream in =
        new BufferedInputStream(isGzipped() ? new GZIPInputStream(raw(), 1 << 16) : raw());
    in.mark(3);
    int first = in.read();
    int second = in.read();
    if (first == 0xEF && second == 0xBB && in.read() == 0xBF) {
      return in;
    }
    in.reset();
    if ((first ^ second) == 1 && (first | second) == 0xFF) {
      return new Utf8Stream(in, StandardCharsets.UTF_16);
    }
    if ((first == 0) != (second == 0) && second >= 0) {
      return new Utf8Stream(in, first == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    return in;
  }

  public Cursor open() {
    return new Cursor(this);
  }

  public String place(int line, int column) {
    return path + ":" + line + ":" + column + ": ";
  }

  public String warning(int line, int column, String text) {
    return place(line, column) + "warning: " + printable(text);
  }

  /** A warning about the whole file. */
  public String warning(String text) {
    return path + ": warning: " + printable(text);
  }

  /** Refuses a name with a character that a reader would take for a blank or an operator. */
  public void requirePlain(String name, int line, int column) throws FormatException {
    refuse(LOOKALIKE, name, line, column);
  }

  /** The same for a format that has no operators. */
  public void requireNoHiddenBlank(String name, int line, int column) throws FormatException {
    refuse(HIDDEN_BLANK, name, line, column);
  }

  private void refuse(Pattern characters, String word, int line, int column)
      throws FormatException {
    for (int k = 0; k < word.length(); k++) {
      char c = word.charAt(k);
      if (c >= 0x80 && characters.matcher(String.valueOf(c)).matches()) {
        throw error(
            line,
            column + word.substring(0, k).getBytes(StandardCharsets.UTF_8).length,
            String.format(
                "the character U+%04X (%s) is not allowed here: use ASCII for blanks and operators",
                (int) c, Character.getName(c)));
      }
    }
  }

  /** The column counts bytes from 1. */
  public FormatException error(int line, int column, String cause) {
    return new FormatException(
        place(line, column) + printable(cause) + excerpt(line, column), line);
  }

  private String excerpt(int line, int column) {
    try (Cursor cursor = open()) {
      while (cursor.line() < line && cursor.peek() >= 0) {
        cursor.advance();
      }
      while (cursor.column() < column - EXCERPT && !cursor.atLineEnd()) {
        cursor.advance();
      }
      String before =
          (cursor.column() > 1 ? "..." : "") + cursor.takeWhile(unused -> cursor.column() < column);
      String after =
          cursor.takeWhile(unused -> cursor.column() < column + EXCERPT)
              + (cursor.atLineEnd() ? "" : "...");
      return (before + after).isBlank()
          ? ""
          : "\n  " + printable(before + after) + "\n  " + " ".repeat(before.length()) + "^";
    } catch (IOException unreadable) {
      return "";
    }
  }

  /** Text from a file must not be able to steer a terminal. */
  public static String printable(String text) {
    return text.replace('\t', ' ').replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }
}
