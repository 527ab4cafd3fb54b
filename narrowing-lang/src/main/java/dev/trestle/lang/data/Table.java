package dev.trestle.lang.data;

import dev.trestle.kernel.Refusal;
import dev.trestle.number.Rational;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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
    Table table =
        new Table(
            header,
            new String(marks)
                .replace(Numerals.NO_MARK, common == Numerals.NO_MARK ? usualMark : common),
            rows);
    table.refuseTotals();
    return table;
  }

  /** A row of totals would pass for one more item. */
  private void refuseTotals() {
    if (rows.size() < 2) {
      return;
    }
    Row last = rows.get(rows.size() - 1);
    boolean isLabelled =
        last.cells.stream()
            .anyMatch(cell -> key(cell).matches("(grand |sub)?totals?:?|sum(me|a)?:?|gesamt:?"));
    if (isLabelled && IntStream.range(0, header.size()).anyMatch(this::endsInItsSum)) {
      throw new Refusal(last.place + ": this row holds the totals of those above it. Delete it");
    }
  }

  /** A spreadsheet shows rounded numbers, so the sum need only be near. */
  private boolean endsInItsSum(int column) {
    List<Double> values = new ArrayList<>();
    for (Row row : rows) {
      Rational value = Numerals.value(row.cells.get(column), marks.charAt(column));
      values.add(value == null ? 0 : value.doubleValue());
    }
    double last = values.remove(values.size() - 1);
    return Math.abs(values.stream().mapToDouble(Double::doubleValue).sum() - last)
        < Math.abs(last) / 100;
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
