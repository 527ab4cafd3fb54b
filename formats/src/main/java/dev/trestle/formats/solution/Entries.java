package dev.trestle.formats.solution;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.solution.Lines.Line;
import dev.trestle.formats.text.Numbers;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The names and values of a solution file, whatever its layout. */
final class Entries {
  /** Starts the comments with the fraction that the next value is rounded from. */
  static final String EXACT = "# exactly ";

  /** The most characters of such a fraction. */
  static final int MAX_EXACT = 50_000;

  private static final int ESCAPE = 0x1B;
  private static final Pattern FRACTION = Pattern.compile("[-+]?\\d++/0*+[1-9]\\d*+");

  /** What SCIP adds to a model as it reads a quadratic objective or an indicator. */
  private static final Pattern SCIP_VARIABLE = Pattern.compile("quadobjvar|qmatrixvar|indslack_.*");

  /** What SCIP writes in a partial solution. */
  private static final Set<String> NO_VALUE = Set.of("unknown", "invalid");

  final Source source;
  final Set<String> names;
  boolean omitsZeros;

  private final String kind;
  private final Numbers numbers = new Numbers();
  private final Map<String, SolutionValues.Value> values = new LinkedHashMap<>();

  /** The line of each variable that is said to have no value. */
  private final Map<String, Integer> unknown = new LinkedHashMap<>();

  private String exact = "";

  /** The kind says what the names are of: "variable" or "row". */
  Entries(Source source, Set<String> names, String kind) {
    this.kind = kind;
    this.source = source;
    this.names = names;
  }

  boolean isEmpty() {
    return values.isEmpty() && unknown.isEmpty();
  }

  void clear() {
    values.clear();
    unknown.clear();
  }

  FormatException error(Line line, String cause) {
    return source.error(line.number(), line.column(), cause);
  }

  /** Names a character that only looks like a blank, or a colour code, as the cause of an error. */
  void requirePlain(Line line) throws FormatException {
    source.requireNoHiddenBlank(line.text(), line.number(), line.column());
    if (line.text().indexOf(ESCAPE) >= 0) {
      throw error(line, "this line has the colour codes of a terminal");
    }
  }

  FormatException noValues(Line line) {
    return error(line, "the file has no values");
  }

  SolutionValues finish() throws FormatException {
    if (isEmpty() && !omitsZeros && !names.isEmpty()) {
      throw noValues(new Line("", 1, 1));
    }
    return new SolutionValues(source, values, unknown.keySet(), omitsZeros);
  }

  /** Reads a line if it is a comment. */
  boolean comment(Line line) {
    String text = line.text();
    if (text.startsWith(EXACT) && exact.length() < MAX_EXACT) {
      exact += text.substring(EXACT.length());
      return true;
    }
    boolean isComment = text.startsWith("#") && !names.contains(line.firstWord());
    exact = isComment ? "" : exact;
    return isComment;
  }

  /** A name may have spaces, so the value is the last word. */
  void pair(Line line) throws FormatException {
    String text = line.text();
    int split = Math.max(text.lastIndexOf(' '), text.lastIndexOf('\t'));
    if (split < 0) {
      requirePlain(line);
      throw error(line, "expected a name and a value with a blank between them, but found " + text);
    }
    put(line.part(0, split), line.part(split + 1, text.length()));
  }

  void put(Line name, Line word) throws FormatException {
    String key = name.text();
    String comment = exact;
    exact = "";
    if (!names.contains(key)) {
      if (SCIP_VARIABLE.matcher(key).matches()) {
        return;
      }
      requirePlain(name);
      throw error(
          name,
          names.contains(name.firstWord())
              ? "expected only a value after " + name.firstWord()
              : "the model has no " + kind + " " + key);
    }
    SolutionValues.Value earlier = values.get(key);
    if (earlier != null || unknown.containsKey(key)) {
      throw error(
          name,
          key
              + " has a value already, on line "
              + (earlier != null ? earlier.line() : unknown.getOrDefault(key, 0)));
    }
    if (NO_VALUE.contains(word.text().toLowerCase(Locale.ROOT))) {
      unknown.put(key, name.number());
    } else {
      values.put(key, new SolutionValues.Value(unrounded(number(word), comment), name.number()));
    }
  }

  /** Someone may have changed the value and left the comment. */
  private static Rational unrounded(Rational value, String comment) {
    Rational fraction = FRACTION.matcher(comment).matches() ? fraction(comment) : null;
    return fraction != null && Rational.of(SolutionWriter.rounded(fraction)).equals(value)
        ? fraction
        : value;
  }

  private static Rational fraction(String text) {
    int slash = text.indexOf('/');
    return Rational.of(
        new BigInteger(text.substring(0, slash)), new BigInteger(text.substring(slash + 1)));
  }

  private Rational number(Line word) throws FormatException {
    String text = word.text();
    if (text.equals("true") || text.equals("false")) {
      return text.equals("true") ? Rational.ONE : Rational.ZERO;
    }
    Rational value;
    try {
      value = numbers.parse(text);
    } catch (IllegalArgumentException misfit) {
      throw error(word, String.valueOf(misfit.getMessage()));
    }
    if (value == null) {
      requirePlain(word);
      throw error(word, "expected a number such as 1.5 or 3/2, but found " + text);
    }
    return value;
  }
}
