package dev.trestle.formats.write;

import dev.trestle.formats.text.WholeFile;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.model.matrix.Matrix.Column;
import dev.trestle.model.matrix.Matrix.Entry;
import dev.trestle.model.matrix.Matrix.OrderedSet;
import dev.trestle.model.matrix.Matrix.Row;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Writes a matrix in the format that a file's name asks for. */
public final class ModelWriter {
  private ModelWriter() {}

  /** Throws an {@link IllegalArgumentException} if the name or a number does not fit. */
  public static void write(Matrix matrix, Path path) throws IOException {
    String name = path.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    if (!name.endsWith(".lp") && !name.endsWith(".mps")) {
      throw new IllegalArgumentException(
          "its name must end in .lp or .mps, perhaps with .gz after that");
    }
    Matrix decimal = withoutConstant(Decimals.restate(matrix));
    WholeFile.write(path, name.endsWith(".lp") ? new LpWriter(decimal) : new MpsWriter(decimal));
  }

  /**
   * A constant of the objective goes on a column fixed at 1. CBC drops it from LP, and in MPS GLPK
   * gives it the other sign.
   */
  private static Matrix withoutConstant(Matrix matrix) {
    if (matrix.constant().signum() == 0) {
      return matrix;
    }
    List<Column> columns = new ArrayList<>(matrix.columns());
    List<Entry> objective = new ArrayList<>(matrix.objective());
    objective.add(new Entry(matrix.constant(), columns.size(), -1));
    columns.add(new Column("constant", false, Rational.ONE, Rational.ONE));
    return new Matrix(
        columns, matrix.rows(), matrix.sets(), objective, Rational.ZERO, matrix.maximize());
  }

  /** The rows, with two in place of each range that is not to be kept. */
  static List<Row> split(List<Row> rows, Predicate<Row> keepsRange) {
    List<Row> result = new ArrayList<>();
    for (Row row : rows) {
      if (row.lower() == null
          || row.upper() == null
          || row.lower().equals(row.upper())
          || keepsRange.test(row)) {
        result.add(row);
      } else {
        result.add(new Row(row.label(), row.entries(), row.lower(), null, row.indicator()));
        result.add(new Row(row.label(), row.entries(), null, row.upper(), row.indicator()));
      }
    }
    return result;
  }

  /** The labels of the rows, then of the sets, and last that of the objective. */
  static List<String> labels(List<Row> rows, List<OrderedSet> sets) {
    List<String> labels = new ArrayList<>(rows.stream().map(Row::label).toList());
    sets.forEach(set -> labels.add(set.label()));
    labels.add("obj");
    return labels;
  }
}
