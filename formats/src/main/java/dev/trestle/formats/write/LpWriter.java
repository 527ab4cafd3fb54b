package dev.trestle.formats.write;

import static java.util.Objects.requireNonNull;

import dev.trestle.formats.text.WholeFile;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.model.matrix.Matrix.Column;
import dev.trestle.model.matrix.Matrix.Entry;
import dev.trestle.model.matrix.Matrix.OrderedSet;
import dev.trestle.model.matrix.Matrix.Row;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a matrix of decimals in the CPLEX LP format. */
final class LpWriter implements WholeFile.Text {
  private static final int LINE_WIDTH = 80;

  private final Matrix matrix;
  private final List<Row> rows;
  private final List<String> names;
  private final List<String> labels;

  LpWriter(Matrix matrix) {
    assert matrix.constant().signum() == 0;
    this.matrix = matrix;
    rows = ModelWriter.split(matrix.rows(), range -> false);
    names = FileNames.forLp(matrix.columns().stream().map(Column::name).toList());
    labels = FileNames.forLp(ModelWriter.labels(rows, matrix.sets()));
  }

  @Override
  public void writeTo(Writer out) throws IOException {
    out.write(matrix.maximize() ? "Maximize\n" : "Minimize\n");
    line(out, objective());
    out.write("Subject To\n");
    for (int i = 0; i < rows.size(); i++) {
      line(out, row(labels.get(i), rows.get(i)));
    }
    out.write("Bounds\n");
    List<String> integers = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      Column column = matrix.columns().get(j);
      if (column.upper() != null || !Rational.ZERO.equals(column.lower())) {
        line(out, List.of(bounds(names.get(j), column.lower(), column.upper())));
      }
      if (column.isWhole()) {
        integers.add(names.get(j));
      }
    }
    if (!integers.isEmpty()) {
      out.write("Generals\n");
      line(out, integers);
    }
    out.write(matrix.sets().isEmpty() ? "" : "SOS\n");
    for (int k = 0; k < matrix.sets().size(); k++) {
      OrderedSet set = matrix.sets().get(k);
      List<String> words =
          new ArrayList<>(List.of(labels.get(rows.size() + k) + ": S" + set.type() + "::"));
      set.columns().forEach(column -> words.add(names.get(column) + ":" + words.size()));
      line(out, words);
    }
    out.write("End\n");
  }

  /** It lists every column, which declares them all and keeps their order. */
  private List<String> objective() {
    List<Entry> entries = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      entries.add(new Entry(Rational.ZERO, j, -1));
    }
    for (Entry entry : matrix.objective()) {
      if (entry.isLinear()) {
        entries.set(entry.column(), entry);
      } else {
        entries.add(
            new Entry(entry.factor().multiply(Rational.of(2)), entry.column(), entry.second()));
      }
    }
    List<String> words = new ArrayList<>(List.of(labels.get(labels.size() - 1) + ":"));
    addSum(words, entries, "] / 2");

    return words;
  }

  private List<String> row(String label, Row row) {
    List<String> words = new ArrayList<>(List.of(label + ":"));
    Matrix.Literal indicator = row.indicator();
    if (indicator != null) {
      words.add(names.get(indicator.column()) + " = " + indicator.value() + " ->");
    }
    addSum(
        words,
        row.entries().isEmpty() ? List.of(new Entry(Rational.ZERO, 0, -1)) : row.entries(),
        "]");
    String relation = row.lower() == null ? "<= " : row.upper() == null ? ">= " : "= ";
    words.add(
        relation + Decimals.text(requireNonNull(row.lower() == null ? row.upper() : row.lower())));
    return words;
  }

  private void addSum(List<String> words, List<Entry> entries, String closing) {
    entries.stream()
        .filter(Entry::isLinear)
        .forEach(entry -> words.add(signed(entry.factor()) + " " + names.get(entry.column())));
    List<Entry> products = entries.stream().filter(entry -> !entry.isLinear()).toList();
    if (!products.isEmpty()) {
      words.add("+ [");
      for (Entry entry : products) {
        String second = entry.second() == entry.column() ? "^2" : " * " + names.get(entry.second());
        words.add(signed(entry.factor()) + " " + names.get(entry.column()) + second);
      }
      words.add(closing);
    }
  }

  private static String signed(Rational number) {
    return (number.signum() < 0 ? "- " : "+ ") + Decimals.text(number.abs());
  }

  private static String bounds(String name, @Nullable Rational lower, @Nullable Rational upper) {
    if (upper == null) {
      return lower == null ? name + " free" : name + " >= " + Decimals.text(lower);
    }
    return (lower == null ? "-inf" : Decimals.text(lower))
        + " <= "
        + name
        + " <= "
        + Decimals.text(upper);
  }

  private static void line(Writer out, List<String> words) throws IOException {
    int width = 0;
    for (String word : words) {
      if (width > 0 && width + word.length() >= LINE_WIDTH) {
        out.write("\n  ");
        width = 2;
      }
      out.write(" " + word);
      width += 1 + word.length();
    }
    out.write("\n");
  }
}
