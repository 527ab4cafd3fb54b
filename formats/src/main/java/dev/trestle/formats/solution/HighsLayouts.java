package dev.trestle.formats.solution;

import dev.trestle.formats.solution.Lines.Line;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the files of HiGHS: raw, sparse and pretty, and that of its improving solutions. */
record HighsLayouts(Lines lines, Entries entries) {
  /** A count below zero is that of the values that are not zero. */
  private static final Pattern COLUMNS = Pattern.compile("# Columns\\s++(-?\\d{1,9})");

  private static final Pattern OBJECTIVE = Pattern.compile("Objective\\s++\\S++");
  private static final Pattern INDEX = Pattern.compile("\\s\\d++$");
  private static final Pattern AFTER_VALUES = Pattern.compile("# (Rows\\s|Dual solution|Basis).*");
  private static final String NUMBER = "[-+]?+(?:\\d[-+.e\\d]*+|inf|nan)";

  /** An index, perhaps a status, two bounds, a value, perhaps a dual and a type, and a name. */
  private static final Pattern PRETTY =
      Pattern.compile(
          "\\d++\\s++(?:[A-Z]{2}\\s++)?+\\S++\\s++\\S++\\s++(?<value>"
              + NUMBER
              + ")\\s++(?:"
              + NUMBER
              + "\\s++)?+(?:(?:Continuous|Integer|Semi-conts|Semi-int|ImpliedInt)\\s++)?+(?<name>.+)");

  /**
   * Whether the values of the raw or the sparse form come next, with or without their objective.
   */
  static boolean startsRaw(Lines lines) throws IOException {
    int at = OBJECTIVE.matcher(lines.peek(0).text()).matches() ? 1 : 0;
    return COLUMNS.matcher(lines.peek(at).text()).matches();
  }

  /** Returns false, and reads nothing, unless the file has one of these layouts. */
  boolean read() throws IOException {
    String first = lines.peek(0).text();
    if (first.equals("Columns")) {
      readPretty();
    } else if (first.equals("Model status")) {
      // If there are no primal values, the next columns are those of the duals.
      while (!startsRaw(lines)) {
        if (lines.peek(0).isEnd() || lines.peek(0).text().equals("None")) {
          throw entries.noValues(lines.peek(0));
        }
        lines.next();
      }
      readRaw(false);
    } else if (startsRaw(lines)) {
      // Each solution is better than the one before. The solver may have been killed in the last.
      boolean isImproving = !first.startsWith("#");
      do {
        entries.clear();
        readRaw(isImproving);
      } while (startsRaw(lines));
    } else {
      return false;
    }
    return true;
  }

  private void readRaw(boolean mustBeWhole) throws IOException {
    if (!lines.peek(0).text().startsWith("#")) {
      lines.next();
    }
    Line heading = lines.next();
    int count = Integer.parseInt(COLUMNS.matcher(heading.text()).replaceFirst("$1"));
    entries.omitsZeros = count <= 0;
    int found = 0;
    while (!atEndOfValues(found < Math.abs(count))) {
      Line line = lines.next();
      if (!entries.comment(line)) {
        // The sparse form has an index after each value.
        Matcher index = INDEX.matcher(line.text());
        entries.pair(count < 0 && index.find() ? line.part(0, index.start()) : line);
        found++;
      }
    }
    if (mustBeWhole && found < Math.abs(count)) {
      throw entries.error(
          heading, "only " + found + " of these values follow, so the file may be cut short");
    }
  }

  private boolean atEndOfValues(boolean lacksSome) throws IOException {
    Line next = lines.peek(0);
    if (lacksSome && entries.names.contains(next.firstWord())) {
      return false;
    }
    return next.isEnd() || AFTER_VALUES.matcher(next.text()).matches() || startsRaw(lines);
  }

  private void readPretty() throws IOException {
    lines.next();
    Line titles = lines.next();
    entries.requirePlain(titles);
    if (!titles.firstWord().equals("Index")) {
      throw entries.error(titles, "expected the heading of a table, which starts with Index");
    }
    for (Line line = lines.next(); !line.text().equals("Rows"); line = lines.next()) {
      Matcher fields = PRETTY.matcher(line.text());
      if (line.isEnd()) {
        throw entries.error(line, "the file ends without Rows, so it may be cut short");
      }
      if (!fields.matches()) {
        entries.requirePlain(line);
        throw entries.error(line, "expected an index, two bounds, a primal value and a name");
      }
      entries.put(
          line.part(fields.start("name"), fields.end("name")),
          line.part(fields.start("value"), fields.end("value")));
    }
  }
}
