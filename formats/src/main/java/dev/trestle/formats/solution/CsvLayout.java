package dev.trestle.formats.solution;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.solution.Lines.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Reads a table with the columns {@code name} and {@code solution}, as CBC writes it and as a
 * spreadsheet saves it again.
 */
record CsvLayout(Lines lines, Entries entries) {
  /** Returns false, and reads nothing, unless the file starts with such a heading. */
  boolean read() throws IOException {
    for (char separator : new char[] {',', ';', '\t'}) {
      List<String> titles =
          cells(lines.peek(0), separator).stream()
              .map(cell -> cell.text().toLowerCase(Locale.ROOT))
              .toList();
      if (titles.contains("name") && titles.contains("solution")) {
        lines.next();
        entries.omitsZeros = true;
        for (Line line = lines.next(); !line.isEnd(); line = lines.next()) {
          row(line, cells(line, separator), titles);
        }
        return true;
      }
    }
    return false;
  }

  private void row(Line line, List<Line> cells, List<String> titles) throws FormatException {
    if (entries.comment(line) || cells.stream().allMatch(cell -> cell.text().isEmpty())) {
      return;
    }
    int name = titles.indexOf("name");
    int value = titles.indexOf("solution");
    if (cells.size() > titles.size()) {
      // CBC does not quote a name such as x(1,2).
      int comma = line.text().lastIndexOf(',');
      if (comma > 0 && entries.names.contains(line.text().substring(0, comma))) {
        entries.put(line.part(0, comma), line.part(comma + 1, line.text().length()));
        return;
      }
      if (cells.stream().skip(titles.size()).anyMatch(cell -> !cell.text().isEmpty())) {
        throw entries.error(line, "this row has more cells than the heading");
      }
    }
    if (cells.size() <= Math.max(name, value) || cells.get(value).text().isEmpty()) {
      throw entries.error(line, "expected a name and a value");
    }
    entries.put(cells.get(name), cells.get(value));
  }

  /** A separator between quotes is part of its cell. */
  private static List<Line> cells(Line line, char separator) {
    String text = line.text();
    List<Line> cells = new ArrayList<>();
    boolean inQuotes = false;
    for (int start = 0, end = 0; end <= text.length(); end++) {
      if (end == text.length() || (text.charAt(end) == separator && !inQuotes)) {
        cells.add(
            new Line(
                unquoted(text.substring(start, end).strip()),
                line.number(),
                line.column() + start));
        start = end + 1;
      } else if (text.charAt(end) == '"') {
        inQuotes = !inQuotes;
      }
    }
    return cells;
  }

  private static String unquoted(String cell) {
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"")
        : cell;
  }
}
