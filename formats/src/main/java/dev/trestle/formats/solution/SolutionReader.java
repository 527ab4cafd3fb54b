package dev.trestle.formats.solution;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Numbers;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads lines of {@code name value}, as Gurobi writes them, and with what SCIP, HiGHS, CBC and
 * MIPLIB put around them.
 */
public final class SolutionReader {
  /** Starts the comments with the fraction that the next value is rounded from. */
  static final String EXACT = "# exactly ";

  /** The most characters of such a fraction. */
  static final int MAX_EXACT = 50_000;

  private static final Pattern SPARSE_HEADING =
      Pattern.compile("(?i)(solution status:|objective value:|=obj=).*");
  private static final Pattern CBC_HEADING =
      Pattern.compile("(?i)[a-z (),-]+ - objective value .*");
  private static final Pattern CBC_LINE =
      Pattern.compile("(?:\\*\\*)?\\s*\\d++\\s++(.*\\S\\s++\\S++)\\s++\\S++");
  private static final Pattern HIGHS_START = Pattern.compile("# Columns (-?)\\d+");
  private static final Pattern SCIP_COST = Pattern.compile("\\(obj:[^()]*+\\)$");
  private static final Pattern FRACTION = Pattern.compile("[-+]?\\d++/0*+[1-9]\\d*+");

  /** What is around the values. */
  private enum Dialect {
    PLAIN,
    CBC,
    HIGHS_HEADING,
    HIGHS
  }

  private final Source source;
  private final Set<String> names;
  private final Numbers numbers = new Numbers();
  private final Map<String, Assignment.Value> values = new LinkedHashMap<>();
  private Dialect dialect = Dialect.PLAIN;
  private boolean omitsZeros;
  private String exact = "";
  private int line;

  private SolutionReader(Source source, Set<String> names) {
    this.source = source;
    this.names = names;
  }

  /** The names are those of the model. Any other is an error. */
  public static Assignment read(Source source, Set<String> names) throws IOException {
    SolutionReader reader = new SolutionReader(source, names);
    try (Cursor cursor = source.open()) {
      for (cursor.skipBlanks(); cursor.peek() >= 0; cursor.skipBlanks()) {
        reader.line = cursor.line();
        int column = cursor.column();
        boolean isComment = cursor.peek() == '#';
        // Only a comment may be longer than the limit.
        String text =
            cursor
                .takeWhile(
                    c -> c != 0x1A && (!isComment || cursor.column() - column < Cursor.MAX_TOKEN))
                .strip();
        if (reader.dialect == Dialect.HIGHS && text.startsWith("# Rows")) {
          break;
        }
        reader.read(text, column);
        cursor.skipLine();
      }
    }
    if (reader.dialect == Dialect.HIGHS_HEADING
        || (reader.values.isEmpty() && !reader.omitsZeros && !names.isEmpty())) {
      throw source.error(1, 1, "the file has no values");
    }
    return new Assignment(source, reader.values, reader.omitsZeros);
  }

  private void read(String text, int column) throws FormatException {
    Matcher highs = HIGHS_START.matcher(text);
    Matcher cbc = CBC_LINE.matcher(text);
    boolean isFirst = values.isEmpty() && dialect == Dialect.PLAIN;
    if (highs.matches() && dialect == Dialect.HIGHS_HEADING) {
      dialect = Dialect.HIGHS;
      omitsZeros = !highs.group(1).isEmpty();
    } else if (text.startsWith(EXACT) && exact.length() < MAX_EXACT) {
      exact += text.substring(EXACT.length());
    } else if (dialect == Dialect.HIGHS_HEADING
        || (text.startsWith("#") && !names.contains(text.split("\\s", 2)[0]))) {
      exact = "";
    } else if (isFirst && text.equals("Model status")) {
      dialect = Dialect.HIGHS_HEADING;
    } else if (isFirst && CBC_HEADING.matcher(text).matches()) {
      dialect = Dialect.CBC;
      omitsZeros = true;
    } else if (isFirst && SPARSE_HEADING.matcher(text).matches()) {
      omitsZeros = true;
    } else if (isFirst && text.startsWith("<?xml")) {
      throw source.error(
          line, column, "XML is not read: give a line of name and value for each variable");
    } else if (dialect == Dialect.CBC && cbc.matches()) {
      pair(cbc.group(1), column + cbc.start(1));
    } else {
      // The sparse form of HiGHS has an index after each value.
      boolean hasIndex = dialect == Dialect.HIGHS && omitsZeros;
      pair(
          (hasIndex ? text.replaceFirst("\\s\\d++$", "") : SCIP_COST.matcher(text).replaceFirst(""))
              .strip(),
          column);
    }
  }

  /** A name may have spaces, so the value is the last word. */
  private void pair(String text, int column) throws FormatException {
    int split = Math.max(text.lastIndexOf(' '), text.lastIndexOf('\t'));
    if (split < 0) {
      source.requireNoHiddenBlank(text, line, column);
      throw source.error(
          line, column, "expected a name and a value with a blank between them, but found " + text);
    }
    String name = text.substring(0, split).strip();
    if (!names.contains(name)) {
      source.requireNoHiddenBlank(name, line, column);
      String first = name.split("\\s", 2)[0];
      throw source.error(
          line,
          column,
          names.contains(first)
              ? "expected only a value after " + first
              : "the model has no variable " + name);
    }
    Rational value = number(text.substring(split + 1), column + split + 1);
    // Someone may have changed the value and left the comment.
    Rational fraction = FRACTION.matcher(exact).matches() ? fraction(exact) : null;
    value =
        fraction != null && Rational.of(SolutionWriter.rounded(fraction)).equals(value)
            ? fraction
            : value;
    exact = "";
    Assignment.Value earlier = values.put(name, new Assignment.Value(value, line));
    if (earlier != null) {
      throw source.error(line, column, name + " has a value already, on line " + earlier.line());
    }
  }

  private static Rational fraction(String text) {
    int slash = text.indexOf('/');
    return Rational.of(
        new BigInteger(text.substring(0, slash)), new BigInteger(text.substring(slash + 1)));
  }

  private Rational number(String word, int column) throws FormatException {
    if (word.equals("true") || word.equals("false")) {
      return word.equals("true") ? Rational.ONE : Rational.ZERO;
    }
    Rational value;
    try {
      value = FRACTION.matcher(word).matches() ? fraction(word) : numbers.parse(word);
    } catch (IllegalArgumentException tooLarge) {
      throw source.error(line, column, String.valueOf(tooLarge.getMessage()));
    }
    if (value == null) {
      throw source.error(line, column, "expected a number such as 1.5 or 3/2, but found " + word);
    }
    return value;
  }
}
