package dev.trestle.formats.solution;

import dev.trestle.formats.solution.Lines.Line;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import java.io.IOException;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads lines of {@code name value}, as Gurobi writes them, and with what SCIP and MIPLIB put
 * around them. The first lines tell the layouts of HiGHS and CBC from that.
 */
public final class SolutionReader {
  private static final Pattern SPARSE_HEADING =
      Pattern.compile("(?i)(solution status:|objective value:|=obj=).*");
  private static final Pattern SCIP_COST = Pattern.compile("\\(obj:[^()]*+\\)$");

  private SolutionReader() {}

  /**
   * Reads a file for a model.
   *
   * @param names those of the variables; any other is an error, unless it is one of SCIP's own
   * @param rowNames tell the rows in a file of CBC from the variables
   */
  public static SolutionValues read(
      Source source, Set<String> names, Supplier<Set<String>> rowNames) throws IOException {
    Entries entries = new Entries(source, names, "variable");
    try (Cursor cursor = source.open()) {
      Lines lines = new Lines(cursor);
      while (!HighsLayouts.startsRaw(lines) && entries.comment(lines.peek(0))) {
        lines.next();
      }
      if (lines.peek(0).text().startsWith("<?xml")) {
        throw entries.error(
            lines.peek(0), "XML is not read: give a line of name and value for each variable");
      }
      if (!new HighsLayouts(lines, entries).read()
          && !new CbcLayout(lines, entries, rowNames).read()
          && !new CsvLayout(lines, entries).read()) {
        readPlain(lines, entries);
      }
    }
    return entries.finish();
  }

  private static void readPlain(Lines lines, Entries entries) throws IOException {
    for (Line line = lines.next(); !line.isEnd(); line = lines.next()) {
      if (entries.isEmpty() && line.text().equals("no solution available")) {
        throw entries.noValues(line);
      }
      if (entries.isEmpty() && SPARSE_HEADING.matcher(line.text()).matches()) {
        entries.omitsZeros = true;
      } else if (!entries.comment(line)) {
        Matcher cost = SCIP_COST.matcher(line.text());
        entries.pair(cost.find() ? line.part(0, cost.start()) : line);
      }
    }
  }
}
