package dev.trestle.lang.data;

import dev.trestle.kernel.Refusal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * The rows under a header, each with as many cells as that has.
 *
 * @param marks the decimal mark of each column, as far as the table shows it
 */
public record Table(List<String> header, String marks, List<Row> rows) {
  private static final int MAX_LISTED = 20;

  /** The cells of a row, and its file and line for messages. */
  public record Row(String place, List<String> cells) {}

  /**
   * A column's own numbers tell its decimal mark, or else the other columns' do.
   *
   * @param usualMark the mark if no number in the table tells
   */
  static Table of(List<String> header, List<Row> rows, char usualMark) {
    char[] marks = new char[header.size()];
    Arrays.fill(marks, Numerals.NO_MARK);
    char common = Numerals.NO_MARK;
    for (int i = 0; i < marks.length; i++) {
      for (Row row : rows) {
        marks[i] = Numerals.markAfter(marks[i], row.cells.get(i));
      }
      common = Numerals.join(common, marks[i]);
    }
    for (int i = 0; i < marks.length; i++) {
      marks[i] = markOfColumn(rows, i, marks[i] == Numerals.NO_MARK ? common : marks[i], usualMark);
    }
    Table table = new Table(header, new String(marks), rows);
    Totals.refuse(table);
    return table;
  }

  private static char markOfColumn(List<Row> rows, int column, char shown, char usual) {
    List<FormattedNumber> money =
        rows.stream()
            .map(row -> Numerals.amount(row.cells.get(column)))
            .filter(FormattedNumber::isMoney)
            .toList();
    if (money.stream().map(FormattedNumber::unit).distinct().count() > 1) {
      return Numerals.MIXED_CURRENCIES;
    }
    boolean isOpen = money.stream().anyMatch(FormattedNumber::mayHaveDecimalComma);
    return shown != Numerals.NO_MARK || isOpen ? shown : usual;
  }

  /** What names of columns are compared by. */
  static String key(String name) {
    return Normalizer.normalize(name.strip(), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  /** The position of a column. Throws a {@link Refusal} unless exactly one has the name. */
  public static int column(String name, String place, List<String> header) {
    List<String> keys = header.contains(name) ? header : header.stream().map(Table::key).toList();
    String wanted = header.contains(name) ? name : key(name);
    int position = keys.indexOf(wanted);
    if (position < 0 || position != keys.lastIndexOf(wanted)) {
      throw new Refusal(
          place
              + ": there is "
              + (position < 0 ? "no" : "more than one")
              + " column "
              + Numerals.quote(name)
              + ". The header has "
              + list(header));
    }
    return position;
  }

  static String list(List<String> names) {
    return names.stream()
        .limit(MAX_LISTED)
        .map(Numerals::quote)
        .collect(Collectors.joining(", ", "", names.size() > MAX_LISTED ? ", ..." : ""));
  }
}
