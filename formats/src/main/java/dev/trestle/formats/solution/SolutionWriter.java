package dev.trestle.formats.solution;

import dev.trestle.RealExpr;
import dev.trestle.Solution;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Source;
import dev.trestle.formats.text.WholeFile;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a line of {@code name value} for each variable, as Gurobi and SCIP read them. */
public final class SolutionWriter {
  /** More than a double holds. */
  private static final MathContext DIGITS = new MathContext(20);

  /** SCIP reads lines of up to 1,024 bytes. */
  private static final int CHUNK = 900;

  private SolutionWriter() {}

  /** A Farkas ray comes without a solution. */
  public static void write(
      Path path, Contents contents, @Nullable Solution solution, @Nullable Certificate certificate)
      throws IOException {
    WholeFile.write(
        path,
        out -> {
          if (solution != null) {
            writeValues(out, contents, solution);
          }
          if (certificate != null) {
            certificate.write(out);
          }
        });
  }

  private static void writeValues(Writer out, Contents contents, Solution solution)
      throws IOException {
    RealExpr objective = contents.objective();
    if (objective != null) {
      out.write("# Objective value = " + text(solution.value(objective)) + "\n");
    }
    for (Map.Entry<String, RealExpr> entry : contents.variables().entrySet()) {
      RealExpr variable = entry.getValue();
      writeEntry(out, entry.getKey(), solution.value(variable), solution.isExact(variable));
    }
  }

  /** A fraction that is no decimal is rounded, and a comment above it keeps it exact. */
  static void writeEntry(Writer out, String name, Rational value, boolean isExact)
      throws IOException {
    if (isExact && !Rational.of(rounded(value)).equals(value)) {
      writeExactly(out, value);
    }
    out.write(Source.printable(name) + " " + text(value) + "\n");
  }

  private static void writeExactly(Writer out, Rational value) throws IOException {
    String exact = value.numerator() + "/" + value.denominator();
    for (int at = 0; at < exact.length() && exact.length() <= Entries.MAX_EXACT; at += CHUNK) {
      out.write(Entries.EXACT + exact.substring(at, Math.min(exact.length(), at + CHUNK)) + "\n");
    }
  }

  static BigDecimal rounded(Rational value) {
    BigDecimal numerator = new BigDecimal(value.numerator());
    return value.isInteger()
        ? numerator
        : numerator.divide(new BigDecimal(value.denominator()), DIGITS);
  }

  private static String text(Rational value) {
    return rounded(value).toString().replace('E', 'e');
  }
}
