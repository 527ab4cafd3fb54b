package dev.trestle.lang.data;

import dev.trestle.kernel.Refusal;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a row of totals, which would otherwise pass for one more item. */
final class Totals {
  private static final Pattern LABEL =
      Pattern.compile(
          "(grand |sub-?)?tota(l[se]?|al)\\b.*|sum(me|ma|a)?:?|gesamt(summe)?:?|somme:?|合計|合计");

  private final Table table;
  private final List<Table.Row> rows;

  /** For each column, the sum of the rows that have been passed. */
  private final double[] sums;

  private Totals(Table table) {
    this.table = table;
    this.rows = table.rows();
    this.sums = new double[table.header().size()];
  }

  /** Throws a {@link Refusal} that names the line. */
  static void refuse(Table table) {
    new Totals(table).scan();
  }

  private void scan() {
    int summed = 0;
    for (int i = 1; i < rows.size(); i++) {
      Table.Row row = rows.get(i);
      boolean isLast = i == rows.size() - 1;
      boolean isSuspect = isLabelled(row) ? isLast || i > 1 : isLast && i > 1 && isNameless(row);
      for (; isSuspect && summed < i; summed++) {
        add(rows.get(summed));
      }
      if (isSuspect && columns().anyMatch(column -> holdsSum(row, column))) {
        throw new Refusal(row.place() + ": this row holds the totals of those above it. Delete it");
      }
    }
  }

  private IntStream columns() {
    return IntStream.range(0, sums.length);
  }

  private @Nullable Rational value(Table.Row row, int column) {
    return Numerals.value(row.cells().get(column), table.marks().charAt(column));
  }

  private void add(Table.Row row) {
    for (int column = 0; column < sums.length; column++) {
      Rational value = value(row, column);
      sums[column] += value == null ? 0 : value.doubleValue();
    }
  }

  /** A spreadsheet shows rounded numbers, so the sum need only be near. */
  private boolean holdsSum(Table.Row row, int column) {
    Rational value = value(row, column);
    return value != null
        && Math.abs(sums[column] - value.doubleValue()) < Math.abs(value.doubleValue()) / 100;
  }

  private static boolean isLabelled(Table.Row row) {
    return row.cells().stream().anyMatch(cell -> LABEL.matcher(Table.key(cell)).matches());
  }

  /** Whether the last row has only numbers, and a gap where every other row has its name. */
  private boolean isNameless(Table.Row last) {
    return columns().allMatch(i -> last.cells().get(i).isEmpty() || value(last, i) != null)
        && columns().anyMatch(i -> last.cells().get(i).isEmpty() && holdsNames(i));
  }

  /** Only in the first column may a name be a number. */
  private boolean holdsNames(int column) {
    return rows.subList(0, rows.size() - 1).stream()
        .allMatch(
            row ->
                !row.cells().get(column).isEmpty() && (column == 0 || value(row, column) == null));
  }
}
