package dev.trestle.lang.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.trestle.kernel.Refusal;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds the separator and the header of a CSV text, and writes one that a spreadsheet opens safely.
 */
public final class Csv {
  /** The comma comes last, since with a single column it may be a decimal mark. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

  /** The header is among so many first lines that are not empty. */
  private static final int MAX_PREAMBLE = 100;

  /** What a spreadsheet may take for a formula, after any apostrophes that guard it. */
  private static final Pattern FORMULA =
      Pattern.compile(
          "'*+([\\t\\r\\n]|[\\s\\p{Z}\\p{C}]*+[-=+@\\uFF1D\\uFF0B\\uFF0D\\uFF20]).*",
          Pattern.DOTALL);

  private static final Pattern NUMBER = Pattern.compile("-?\\d++(\\.\\d++)?([eE][-+]?\\d++)?");

  /** A record that is not empty, without the empty cells at its end, and how many fields it had. */
  private record Line(long number, List<String> cells, int fields) {}

  /** A line that might be the header, and how well it fits. */
  private record Candidate(char separator, Line line, long score) {}

  private Csv() {}

  /**
   * Reads a table, or throws a {@link Refusal} that names the line and the cause.
   *
   * @param wanted columns that the header must have; without any, it is told by its width
   */
  public static Table read(String name, String text, List<String> wanted) {
    Candidate header = header(name, text, wanted);
    List<String> names = header.line.cells;
    List<Table.Row> rows = new ArrayList<>();
    for (Line line : lines(name, text, header.separator, true)) {
      if (line.number <= header.line.number) {
        continue;
      }
      String place = name + ", line " + line.number;
      if (line.cells.size() > names.size() || line.fields < names.size()) {
        throw new Refusal(
            place
                + ": the header has "
                + names.size()
                + " columns, but this line has "
                + (line.fields < names.size()
                    ? line.fields
                    : line.cells.size() + ". A cell with the separator in it needs quotes"));
      }
      List<String> cells = new ArrayList<>(line.cells);
      cells.addAll(Collections.nCopies(names.size() - cells.size(), ""));
      rows.add(new Table.Row(place, cells));
    }
    // Spreadsheets write semicolons where the comma is the decimal mark.
    return Table.of(
        names, rows, header.separator == ';' && names.size() > 1 ? Numerals.NO_MARK : '.');
  }

  private static Candidate header(String name, String text, List<String> wanted) {
    Candidate best = null;
    for (char separator : SEPARATORS) {
      List<Line> lines = lines(name, text, separator, false);
      for (Line line : lines) {
        int width = line.cells.size();
        List<String> keys = line.cells.stream().map(Table::key).toList();
        long fit =
            wanted.isEmpty()
                ? width > 1 ? fitting(lines, line) : 0
                : wanted.stream().map(Table::key).filter(keys::contains).count();
        // Among lines that fit equally, the first is the header, and the widest reading of it
        // counts.
        boolean isWider =
            best != null
                && fit == best.score
                && line.number == best.line.number
                && width > best.line.cells.size();
        if (best == null || fit > best.score || isWider) {
          best = new Candidate(separator, line, fit);
        }
      }
    }
    if (best == null) {
      throw new Refusal(name + " is empty");
    }
    for (String column : wanted) {
      Table.column(column, name + ", line " + best.line.number, best.line.cells);
    }
    return best;
  }

  /** How many lines from this one on would fit under it. Their last cells may be empty. */
  private static long fitting(List<Line> lines, Line header) {
    int width = header.cells.size();
    return lines.stream()
        .filter(
            line ->
                line.number >= header.number && line.cells.size() <= width && line.fields >= width)
        .count();
  }

  /** Unless they are wanted in full, only the first lines are read, as far as they make sense. */
  private static List<Line> lines(String name, String text, char separator, boolean inFull) {
    List<Line> lines = new ArrayList<>();
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(true)
            .allowUnclosedQuote(!inFull)
            .ofCsvRecord(text)) {
      for (Iterator<CsvRecord> records = reader.iterator();
          (inFull || lines.size() < MAX_PREAMBLE) && records.hasNext(); ) {
        CsvRecord record = records.next();
        List<String> cells = new ArrayList<>(record.getFields());
        cells.replaceAll(Csv::cleaned);
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        boolean namesSeparator =
            lines.isEmpty() && cells.size() == 1 && cells.get(0).matches("(?i)sep=.?");
        if (!cells.isEmpty() && !namesSeparator) {
          lines.add(new Line(record.getStartingLineNumber(), cells, record.getFieldCount()));
        }
      }
    } catch (CsvParseException | IOException problem) {
      if (inFull) {
        throw new Refusal(
            name + ": " + (problem.getCause() == null ? problem : problem.getCause()).getMessage());
      }
    }
    return lines;
  }

  private static String cleaned(String field) {
    String cell =
        Normalizer.normalize(
            field.replace('\u00A0', ' ').replace("\0", "").replace("\r\n", "\n").strip(),
            Normalizer.Form.NFC);
    return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
  }

  /**
   * Text is quoted, and gets an apostrophe in front if a spreadsheet might take it for a formula.
   */
  public static String write(List<List<String>> rows) {
    StringWriter text = new StringWriter();
    QuoteStrategy quotes =
        new QuoteStrategy() {
          @Override
          public boolean quoteValue(int line, int field, String value) {
            return !NUMBER.matcher(value).matches();
          }
        };
    try (CsvWriter writer = CsvWriter.builder().quoteStrategy(quotes).build(text)) {
      for (List<String> row : rows) {
        writer.writeRecord(row.stream().map(Csv::guarded).toList());
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
    return text.toString();
  }

  private static String guarded(String cell) {
    if (NUMBER.matcher(cell).matches()) {
      return cell;
    }
    // A spreadsheet that expects another separator starts a cell there, whatever the quotes say.
    String parts = cell.replaceAll("([;\\t\\r\\n])(?=[ \"]*+[-=+@])", "$1'");
    return FORMULA.matcher(parts).matches() ? "'" + parts : parts;
  }
}
