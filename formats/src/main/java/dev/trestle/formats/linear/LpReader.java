package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNull;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.linear.LpLexer.Kind;
import dev.trestle.formats.linear.LpLexer.Token;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Numbers;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a file in the CPLEX LP format. */
public final class LpReader {
  private enum Section {
    MINIMIZE("min minimize minimise minimum"),
    MAXIMIZE("max maximize maximise maximum"),
    ROWS("st st. s.t. s.t subject such"),
    BOUNDS("bound bounds"),
    INTEGERS("gen general generals int integer integers"),
    BINARIES("bin binary binaries"),
    SEMICONTINUOUS("semi semis"),
    UNSUPPORTED("sos sos1 sos2 lazy user pwl"),
    END("end");

    private final String words;

    Section(String words) {
      this.words = words;
    }
  }

  private static final Map<String, Section> KEYWORDS = new HashMap<>();

  static {
    for (Section section : Section.values()) {
      Pattern.compile(" ")
          .splitAsStream(section.words)
          .forEach(word -> KEYWORDS.put(word, section));
    }
  }

  private final Source source;
  private final LpLexer tokens;
  private final LinearFile file = new LinearFile();
  private final Numbers numbers = new Numbers();

  private LpReader(Source source, Cursor cursor) {
    this.source = source;
    this.tokens = new LpLexer(cursor);
  }

  public static Contents read(Source source) throws IOException {
    try (Cursor cursor = source.open()) {
      LinearFile file = new LpReader(source, cursor).read();
      cursor.skipToEnd();
      return file.build();
    }
  }

  private FormatException error(Token token, String cause) {
    return source.error(token.line(), token.column(), cause);
  }

  private FormatException expected(String wanted) throws IOException {
    Token found = tokens.peek(0);
    if (found.text().equals("[") || found.text().equals("^")) {
      return error(found, "quadratic terms are not supported");
    }
    if (found.text().equals("-") && tokens.peek(1).text().equals(">")) {
      return error(found, "indicator constraints are not supported");
    }
    return error(found, "expected " + wanted + ", but found " + found.text());
  }

  private boolean at(Kind kind) throws IOException {
    return tokens.peek(0).kind() == kind;
  }

  private boolean atLabel() throws IOException {
    return at(Kind.NAME) && tokens.peek(1).kind() == Kind.COLON;
  }

  /**
   * The section that starts here. A keyword starts a line, and may also name a row or a variable.
   */
  private @Nullable Section section() throws IOException {
    Token token = tokens.peek(0);
    Section section =
        token.startsLine() && at(Kind.NAME)
            ? KEYWORDS.get(token.text().toLowerCase(Locale.ROOT))
            : null;
    if (section == null) {
      return null;
    }
    Token next = tokens.peek(1);
    if (token.is("subject") || token.is("such")) {
      return next.is(token.is("such") ? "that" : "to") ? section : null;
    }
    if (token.is("lazy") || token.is("user")) {
      return next.is("constraints") || next.is("cuts") ? section : null;
    }
    boolean goesOn = !next.startsLine() && next.kind() != Kind.END;
    boolean isName =
        next.kind() == Kind.COLON
            || next.kind() == Kind.RELATION
            || next.is("free")
            || (file.columns.containsKey(token.text()) && !tokens.peek(2).is("continuous"));
    return goesOn && isName ? null : section;
  }

  private boolean inSection() throws IOException {
    return !at(Kind.END) && section() == null;
  }

  private LinearFile read() throws IOException {
    Section sense = KEYWORDS.get(tokens.peek(0).text().toLowerCase(Locale.ROOT));
    if (sense != Section.MINIMIZE && sense != Section.MAXIMIZE) {
      throw expected("Minimize or Maximize");
    }
    tokens.next();
    file.maximize = sense == Section.MAXIMIZE;
    if (at(Kind.COLON)) {
      tokens.next();
    } else {
      label();
    }
    file.constant = sum(file.objective);
    for (Section section = section(); section != Section.END; section = section()) {
      if (at(Kind.END)) {
        throw error(tokens.peek(0), "the file ends without End, so it may be cut short");
      }
      if (section == null) {
        throw expected("+, - or a section such as Subject To");
      }
      readSection(section);
    }
    tokens.next();
    if (!at(Kind.END)) {
      file.warnings.add(
          source.place(tokens.peek(0).line(), 1) + "warning: the text after End is ignored");
    }
    return file;
  }

  private void readSection(Section section) throws IOException {
    Token keyword = tokens.next();
    if (section == Section.UNSUPPORTED
        || (keyword.is("general") && tokens.peek(0).is("constraints"))) {
      throw error(keyword, "this section is not supported");
    }
    if (section == Section.MINIMIZE || section == Section.MAXIMIZE) {
      throw error(keyword, "there is a second objective");
    }
    int moreWords =
        keyword.is("subject") || keyword.is("such")
            ? 1
            : keyword.is("semi") && tokens.peek(1).is("continuous") ? 2 : 0;
    for (int i = 0; i < moreWords; i++) {
      tokens.next();
    }
    if (at(Kind.COLON)) {
      tokens.next();
    }
    while (inSection()) {
      switch (section) {
        case ROWS -> row();
        case BOUNDS -> bound();
        default -> declare(variable(), section);
      }
    }
  }

  private @Nullable String label() throws IOException {
    if (!atLabel()) {
      return null;
    }
    String name = tokens.next().text();
    tokens.next();
    return name;
  }

  private Column variable() throws IOException {
    if (!at(Kind.NAME) || atLabel()) {
      throw expected("a variable");
    }
    return file.column(tokens.next().text());
  }

  private Rational signs() throws IOException {
    Rational sign = Rational.ONE;
    while (at(Kind.SIGN)) {
      sign = tokens.next().text().equals("-") ? sign.negate() : sign;
    }
    return sign;
  }

  private Rational number() throws IOException {
    Token token = tokens.next();
    try {
      return requireNonNull(numbers.parse(token.text()));
    } catch (IllegalArgumentException tooLarge) {
      throw error(token, String.valueOf(tooLarge.getMessage()));
    }
  }

  private static boolean isInfinity(Token token) {
    return token.is("inf") || token.is("infinity");
  }

  private Rational limit() throws IOException {
    Rational sign = signs();
    if (at(Kind.NUMBER)) {
      return sign.multiply(number());
    }
    if (!isInfinity(tokens.peek(0))) {
      throw expected("a number");
    }
    tokens.next();
    return sign.multiply(LinearFile.INFINITY);
  }

  /** Whether a number and a relation come next, as in {@code -1 <= x}. */
  private boolean atLeadingLimit() throws IOException {
    int at = at(Kind.SIGN) ? 1 : 0;
    return (tokens.peek(at).kind() == Kind.NUMBER || isInfinity(tokens.peek(at)))
        && tokens.peek(at + 1).kind() == Kind.RELATION;
  }

  /** Adds the terms of a sum to a row, and returns its constant. */
  private Rational sum(Row row) throws IOException {
    Rational constant = Rational.ZERO;
    for (boolean first = true;
        at(Kind.SIGN) || (first && inSection() && !at(Kind.RELATION));
        first = false) {
      Rational factor = signs();
      boolean hasNumber = at(Kind.NUMBER);
      if (hasNumber) {
        factor = factor.equals(Rational.ONE) ? number() : number().negate();
      }
      boolean times = hasNumber && tokens.peek(0).is("*");
      if (times) {
        tokens.next();
      }
      if (hasNumber && !times && !(at(Kind.NAME) && inSection() && !atLabel())) {
        constant = constant.add(factor);
      } else {
        row.add(variable(), factor);
      }
    }
    return constant;
  }

  private String relation() throws IOException {
    if (!at(Kind.RELATION)) {
      throw expected("+, -, <=, >= or =");
    }
    return tokens.next().text();
  }

  private static void limit(
      LinearFile.Bounded target, String relation, Rational value, boolean onTheLeft) {
    if (!relation.equals(onTheLeft ? ">" : "<")) {
      target.lower = value;
    }
    if (!relation.equals(onTheLeft ? "<" : ">")) {
      target.upper = value;
    }
  }

  private void row() throws IOException {
    String name = label();
    Row row = new Row(name != null ? name : "the row on line " + tokens.peek(0).line());
    file.rows.add(row);
    Rational left = atLeadingLimit() ? limit() : null;
    Token firstRelation = tokens.peek(0);
    if (left != null) {
      tokens.next();
    }
    if (left != null && atLoneLimit()) {
      limit(row, firstRelation.text(), limit().subtract(left), false);
      return;
    }
    Rational constant = sum(row);
    if (left != null) {
      limit(row, firstRelation.text(), shifted(left, constant), true);
    }
    if (left != null && !at(Kind.RELATION)) {
      return;
    }
    if (left != null && (firstRelation.is("=") || !firstRelation.is(tokens.peek(0).text()))) {
      throw error(tokens.peek(0), "the two relations of a row must point the same way");
    }
    limit(row, relation(), shifted(limit(), constant), false);
    if (!tokens.peek(0).startsLine() && !atLabel() && !at(Kind.END)) {
      throw expected("the end of the row after its right-hand side");
    }
  }

  /** Whether only a number is left on the line, as after {@code 0 >=} in an empty row. */
  private boolean atLoneLimit() throws IOException {
    int at = at(Kind.SIGN) ? 1 : 0;
    return tokens.peek(at).kind() == Kind.NUMBER && tokens.peek(at + 1).startsLine();
  }

  private static Rational shifted(Rational limit, Rational constant) {
    return limit.abs().compareTo(LinearFile.INFINITY) >= 0 ? limit : limit.subtract(constant);
  }

  private void bound() throws IOException {
    Rational left = atLeadingLimit() ? limit() : null;
    String relation = left == null ? "" : relation();
    Column column = variable();
    if (left != null) {
      limit(column, relation, left, true);
    }
    if (left == null && tokens.peek(0).is("free")) {
      tokens.next();
      column.lower = LinearFile.INFINITY.negate();
      column.upper = LinearFile.INFINITY;
    } else if (at(Kind.RELATION)) {
      limit(column, relation(), limit(), false);
    } else if (left == null) {
      throw expected("<=, >=, = or free");
    }
  }

  private static void declare(Column column, Section section) {
    column.semicontinuous |= section == Section.SEMICONTINUOUS;
    column.whole |= section != Section.SEMICONTINUOUS;
    if (section == Section.BINARIES) {
      column.lower = Collections.max(List.of(column.lower, Rational.ZERO));
      column.upper = Collections.min(List.of(column.upper, Rational.ONE));
    }
  }
}
