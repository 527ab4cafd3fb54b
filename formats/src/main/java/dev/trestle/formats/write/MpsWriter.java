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
import java.util.stream.Stream;

/** Writes a matrix of decimals as free MPS. */
final class MpsWriter implements WholeFile.Text {
  private final Matrix matrix;
  private final List<Row> rows;
  private final List<String> names;
  private final List<String> labels;
  private final String objectiveLabel;

  MpsWriter(Matrix matrix) {
    assert matrix.constant().signum() == 0;
    this.matrix = matrix;
    rows = ModelWriter.split(matrix.rows(), MpsWriter::fitsRanges);
    names = FileNames.forMps(matrix.columns().stream().map(Column::name).toList());
    labels = FileNames.forMps(ModelWriter.labels(rows, matrix.sets()));
    objectiveLabel = labels.get(labels.size() - 1);
  }

  private static Rational width(Row row) {
    return row.lower() == null || row.upper() == null
        ? Rational.ZERO
        : row.upper().subtract(row.lower());
  }

  /** CPLEX takes no range on a quadratic row or under an indicator. */
  private static boolean fitsRanges(Row row) {
    return width(row).signum() > 0
        && Decimals.isFinite(width(row))
        && row.indicator() == null
        && row.entries().stream().allMatch(Entry::isLinear);
  }

  @Override
  public void writeTo(Writer out) throws IOException {
    // CBC goes by the last word to tell the free format from the fixed one.
    out.write("NAME model FREE\n" + (matrix.maximize() ? "OBJSENSE\n MAX\n" : "") + "ROWS\n");
    line(out, "N", objectiveLabel);
    List<String> sides = new ArrayList<>();
    List<String> ranges = new ArrayList<>();
    List<String> indicators = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      line(
          out,
          row.lower() == null ? "L" : row.lower().equals(row.upper()) ? "E" : "G",
          labels.get(i));
      Rational side = requireNonNull(row.lower() == null ? row.upper() : row.lower());
      if (side.signum() != 0) {
        sides.add("RHS " + labels.get(i) + " " + Decimals.text(side));
      }
      if (width(row).signum() != 0) {
        ranges.add("RANGE " + labels.get(i) + " " + Decimals.text(width(row)));
      }
      Matrix.Literal indicator = row.indicator();
      if (indicator != null) {
        indicators.add(
            "IF " + labels.get(i) + " " + names.get(indicator.column()) + " " + indicator.value());
      }
    }
    columns(out);
    // CBC needs this heading even if nothing follows it.
    out.write(sides.isEmpty() ? "RHS\n" : "");
    section(out, "RHS", sides);
    section(out, "RANGES", ranges);
    section(out, "BOUNDS", bounds());
    section(out, "SOS", sets());
    section(out, "QUADOBJ", triangle(matrix.objective()));
    for (int i = 0; i < rows.size(); i++) {
      section(out, "QCMATRIX " + labels.get(i), symmetric(rows.get(i).entries()));
    }
    section(out, "INDICATORS", indicators);
    out.write("ENDATA\n");
  }

  private void columns(Writer out) throws IOException {
    List<List<String>> cells =
        Stream.<List<String>>generate(ArrayList::new).limit(names.size()).toList();
    for (int i = -1; i < rows.size(); i++) {
      for (Entry entry : i < 0 ? matrix.objective() : rows.get(i).entries()) {
        if (entry.isLinear()) {
          cells
              .get(entry.column())
              .add((i < 0 ? objectiveLabel : labels.get(i)) + " " + Decimals.text(entry.factor()));
        }
      }
    }
    out.write("COLUMNS\n");
    boolean marked = false;
    for (int j = 0; j < names.size(); j++) {
      if (marked != matrix.columns().get(j).isWhole()) {
        marked = !marked;
        line(out, "MARKER 'MARKER'", marked ? "'INTORG'" : "'INTEND'");
      }
      for (String cell : cells.get(j).isEmpty() ? List.of(objectiveLabel + " 0") : cells.get(j)) {
        line(out, names.get(j), cell);
      }
    }
    out.write(marked ? " MARKER 'MARKER' 'INTEND'\n" : "");
  }

  /** Readers differ on the default bounds of an integer, so it gets both. */
  private List<String> bounds() {
    List<String> lines = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      Column column = matrix.columns().get(j);
      Rational lower = column.lower();
      Rational upper = column.upper();
      String name = " BOUND " + names.get(j);
      if (lower == null) {
        lines.add((upper == null ? "FR" : "MI") + name);
      } else if (lower.signum() != 0 || column.isWhole()) {
        lines.add("LO" + name + " " + Decimals.text(lower));
      }
      if (upper != null) {
        lines.add("UP" + name + " " + Decimals.text(upper));
      } else if (lower != null && column.isWhole()) {
        lines.add("PL" + name);
      }
    }
    return lines;
  }

  private List<String> sets() {
    List<String> lines = new ArrayList<>();
    for (int k = 0; k < matrix.sets().size(); k++) {
      OrderedSet set = matrix.sets().get(k);
      lines.add("S" + set.type() + " " + labels.get(rows.size() + k));
      for (int i = 0; i < set.columns().size(); i++) {
        lines.add("   " + names.get(set.columns().get(i)) + " " + (i + 1));
      }
    }
    return lines;
  }

  /** One triangle of Q, where the terms are half of x'Qx. */
  private List<String> triangle(List<Entry> entries) {
    return entries.stream()
        .filter(entry -> !entry.isLinear())
        .map(
            entry ->
                cell(
                    entry.column(),
                    entry.second(),
                    entry.factor().multiply(Rational.of(entry.column() == entry.second() ? 2 : 1))))
        .toList();
  }

  /** All of Q, where the terms are x'Qx. */
  private List<String> symmetric(List<Entry> entries) {
    List<String> lines = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.column() == entry.second()) {
        lines.add(cell(entry.column(), entry.column(), entry.factor()));
      } else if (!entry.isLinear()) {
        Rational half = entry.factor().divide(Rational.of(2));
        lines.add(cell(entry.column(), entry.second(), half));
        lines.add(cell(entry.second(), entry.column(), half));
      }
    }
    return lines;
  }

  private String cell(int first, int second, Rational value) {
    return names.get(first) + " " + names.get(second) + " " + Decimals.text(value);
  }

  private static void section(Writer out, String heading, List<String> lines) throws IOException {
    out.write(lines.isEmpty() ? "" : heading + "\n");
    for (String text : lines) {
      out.write(" " + text + "\n");
    }
  }

  private static void line(Writer out, String first, String rest) throws IOException {
    out.write(" " + first + " " + rest + "\n");
  }
}
