package dev.trestle.formats.solution;

import dev.trestle.formats.solution.Lines.Line;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Multipliers of the rows, from which a claim about a model can be proved. They are the last part
 * of a solution file, and all in comments, so a reader that does not know them skips them.
 *
 * @param isRay whether they are a Farkas ray, which refutes the model, and not dual values
 * @param multipliers by the names of the rows; any other row has zero
 */
public record Certificate(boolean isRay, Map<String, Rational> multipliers) {
  private static final String DUALS = "# Trestle certificate: dual values";
  private static final String RAY = "# Trestle certificate: Farkas ray";
  private static final String ROW = "# row ";

  void write(Writer out) throws IOException {
    out.write((isRay ? RAY : DUALS) + "\n");
    for (Map.Entry<String, Rational> entry : multipliers.entrySet()) {
      if (entry.getValue().signum() != 0) {
        SolutionWriter.writeEntry(out, ROW + entry.getKey(), entry.getValue(), true);
      }
    }
  }

  /** Null if the file has none. */
  public static @Nullable Certificate read(Source source, Supplier<Set<String>> rowNames)
      throws IOException {
    try (Cursor cursor = source.open()) {
      Lines lines = new Lines(cursor);
      Line line = lines.next();
      while (!line.isEnd() && !line.text().equals(DUALS) && !line.text().equals(RAY)) {
        line = lines.next();
      }
      return line.isEnd()
          ? null
          : new Certificate(line.text().equals(RAY), readRows(source, lines, rowNames.get()));
    }
  }

  private static Map<String, Rational> readRows(Source source, Lines lines, Set<String> names)
      throws IOException {
    Entries entries = new Entries(source, names, "row");
    entries.omitsZeros = true;
    for (Line line = lines.next(); !line.isEnd(); line = lines.next()) {
      if (line.text().startsWith(ROW)) {
        entries.pair(line.part(ROW.length(), line.text().length()));
      } else if (!entries.comment(line)) {
        throw entries.error(line, "the certificate must be the last part of the file");
      }
    }
    Map<String, Rational> multipliers = new LinkedHashMap<>();
    entries.finish().values().forEach((name, value) -> multipliers.put(name, value.number()));
    return multipliers;
  }
}
