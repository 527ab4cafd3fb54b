package dev.trestle.lang.data;

import dev.trestle.kernel.Refusal;
import dev.trestle.number.Rational;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers from text exactly, and never guesses what a point or a comma means. */
public final class Numerals {
  /** Stands for a decimal mark where nothing has shown which it is. */
  static final char NO_MARK = ' ';

  /** Stands for a decimal mark where both have been seen. */
  static final char EITHER_MARK = '?';

  /** Stands for the mark of a column whose amounts cannot be added up. */
  static final char MIXED_CURRENCIES = '$';

  private static final int MAX_LENGTH = 100_000;
  private static final int MAX_QUOTED = 60;

  /** A longer cell has no separators of thousands. */
  private static final int MAX_GROUPED = 200;

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?+(\\d++/\\d++|(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+)");
  private static final Pattern GROUPED =
      Pattern.compile("([-+]?[1-9]\\d{0,2}([, '])\\d{3}(?:\\2\\d{3})*)(\\.\\d*)?");

  private Numerals() {}

  /** A number as a program would write it, or null. */
  public static @Nullable Rational plain(String text) {
    String bare = normalised(text);
    try {
      return bare.length() <= MAX_LENGTH && PLAIN.matcher(bare).matches()
          ? Rational.parse(bare)
          : null;
    } catch (IllegalArgumentException | ArithmeticException hugeOrUndefined) {
      return null;
    }
  }

  private static String normalised(String text) {
    StringBuilder bare = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean isFullWidth = c >= 0xFF01 && c <= 0xFF5E;
      bare.append(
          isFullWidth
              ? (char) (c - 0xFF01 + '!')
              : c == 0x2212 || c == 0x2013
                  ? '-'
                  : c == 0x2019 ? '\'' : Character.isSpaceChar(c) ? ' ' : c);
    }
    return bare.toString().strip();
  }

  /**
   * The number in a cell if it has this decimal mark, or null. A slash there may be part of a date.
   */
  private static @Nullable Rational withMark(String cell, char mark) {
    FormattedNumber amount = amount(cell);
    String text = amount.number();
    if (mark == ',') {
      text = text.replace('.', '/').replace(',', '.').replace('/', ',');
    }
    Matcher grouped = GROUPED.matcher(text);
    if (text.length() <= MAX_GROUPED && grouped.matches()) {
      text = text.replace(grouped.group(2), "");
    }
    Rational value = cell.contains("/") ? null : plain(text);
    return value != null && amount.isPerCent() ? value.divide(Rational.of(100)) : value;
  }

  static FormattedNumber amount(String cell) {
    return FormattedNumber.of(normalised(cell));
  }

  /**
   * The number in a cell, or null if there is none or if it depends on a mark that is not known.
   */
  static @Nullable Rational value(String cell, char mark) {
    Rational point = withMark(cell, '.');
    Rational comma = withMark(cell, ',');
    if (point == null || comma == null || point.equals(comma)) {
      return point == null ? comma : point;
    }
    return mark == '.' ? point : mark == ',' ? comma : null;
  }

  /** What is known of the decimal mark after one more cell. */
  static char markAfter(char known, String cell) {
    if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
      return known;
    }
    boolean point = withMark(cell, '.') != null;
    return point == (withMark(cell, ',') != null) ? known : join(known, point ? '.' : ',');
  }

  static char join(char first, char second) {
    return first == NO_MARK || first == second ? second : second == NO_MARK ? first : EITHER_MARK;
  }

  /** Throws a {@link Refusal} that starts with where the cell is. */
  public static Rational inCell(String cell, char mark, String where) {
    if (mark == MIXED_CURRENCIES && amount(cell).isMoney()) {
      throw new Refusal(
          where
              + quote(cell)
              + " is not in the same currency as the rest of the column. Convert them to one");
    }
    Rational value = value(cell, mark);
    if (value != null) {
      return value;
    }
    if (withMark(cell, '.') != null) {
      throw new Refusal(
          where
              + quote(cell)
              + " may be "
              + withMark(cell, '.')
              + " or "
              + withMark(cell, ',')
              + ", and the table does not show which. Write it without a separator of thousands, or with one more decimal");
    }
    throw new Refusal(
        where
            + (cell.isEmpty()
                ? "the cell is empty, but a number is needed"
                : quote(cell) + " is not a number. Write it like -1200.5, $18.50 or 15%"));
  }

  /** A text for a message: short, and without control characters. */
  public static String quote(String text) {
    return "\""
        + (text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text)
            .replaceAll("\\p{Cc}", "?")
        + "\"";
  }
}
