package dev.trestle.formats.linear;

import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Indicator;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.linear.LpLexer.Kind;
import dev.trestle.formats.linear.LpLexer.Token;
import dev.trestle.formats.linear.LpSections.Section;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a file in the CPLEX LP format. */
public final class LpReader {
  private final LpLexer tokens;
  private final LinearFile file;
  private final LpSections sections;
  private final LpNames names;
  private final LpTerms terms;

  /** Where each binary variable was listed. */
  private final Map<Column, Token> binaries = new LinkedHashMap<>();

  /** Where a column was given a negative upper bound. */
  private final Map<Column, Token> negatives = new LinkedHashMap<>();

  /** Where each indicator variable was first used as one. */
  private final Map<Column, Token> indicators = new LinkedHashMap<>();

  private LpReader(Source source, Cursor cursor) {
    file = new LinearFile(source);
    tokens = new LpLexer(source, cursor, file.warnings);
    sections = new LpSections(tokens, file.columns.keySet());
    names = new LpNames(tokens, file);
    terms = new LpTerms(tokens, sections, names);
  }

  public static LinearFile read(Source source) throws IOException {
    try (Cursor cursor = source.open()) {
      LinearFile file = new LpReader(source, cursor).read();
      cursor.skipToEnd();
      return file;
    }
  }

  private LinearFile read() throws IOException {
    Section sense = sections.keyword(0);
    if (sense == null || !sense.isSense()) {
      throw terms.expected("Minimize or Maximize");
    }
    file.maximize = sense == Section.MAXIMIZE;
    sections.open(sense);
    readObjective();
    for (Section section = nextSection(); section != Section.END; section = nextSection()) {
      readSection(section);
    }
    tokens.next();
    if (!terms.at(Kind.END)) {
      tokens.warn(tokens.peek(0), "the text after End is ignored");
    }
    for (Map.Entry<Column, Token> use : indicators.entrySet()) {
      if (!use.getKey().whole) {
        throw tokens.error(use.getValue(), "the indicator " + use.getKey().name + " is not binary");
      }
    }
    settleBounds();
    return file;
  }

  private void readObjective() throws IOException {
    if (file.objectives.readLp(tokens, sections, terms)) {
      file.objectives.blendFirst(file);
      return;
    }
    if (!sections.atSection()) {
      terms.label();
    }
    file.constant = terms.sum(file.objective, true, true);
  }

  private Section nextSection() throws IOException {
    if (terms.at(Kind.END)) {
      throw tokens.error(tokens.peek(0), "the file ends without End, so it may be cut short");
    }
    Section section = sections.keyword(0);
    Token next = tokens.peek(1);
    if (section == null
        || (section == Section.END && !next.startsLine() && next.kind() == Kind.COLON)) {
      throw terms.expected("+, - or a section such as Subject To");
    }
    return section;
  }

  private void readSection(Section section) throws IOException {
    Token keyword = tokens.peek(0);
    if (section == Section.UNSUPPORTED
        || (keyword.is("general") && tokens.peek(1).is("constraints"))) {
      throw tokens.error(keyword, "this section is not supported");
    }
    if (section.isSense()) {
      throw tokens.error(
          keyword,
          "there is a second objective: list them all under one heading, such as Minimize multi-objectives");
    }
    boolean semiInteger = sections.isSemiInteger();
    sections.open(section);
    while (sections.hasEntry()) {
      switch (section) {
        case ROWS -> row();
        case BOUNDS -> bound();
        case SETS -> orderedSet(keyword);
        default -> declare(section).whole |= semiInteger;
      }
    }
  }

  /** Reads {@code b = 1 ->} or {@code b = 1 <->}, if that comes next. */
  private @Nullable Indicator indicator() throws IOException {
    if (!terms.at(Kind.NAME) || !tokens.peek(1).is("=") || tokens.peek(2).kind() != Kind.NUMBER) {
      return null;
    }
    boolean isEquivalence = tokens.peek(3).is("<") && terms.atArrow(4);
    if (!isEquivalence && !terms.atArrow(3)) {
      return null;
    }
    Token name = tokens.next();
    tokens.next();
    Token written = tokens.peek(0);
    Rational value = terms.number();
    if (value.signum() != 0 && !value.equals(Rational.ONE)) {
      throw tokens.error(written, "the value of an indicator is 0 or 1");
    }
    for (int left = isEquivalence ? 3 : 2; left > 0; left--) {
      tokens.next();
    }
    Column column = names.used(name);
    indicators.putIfAbsent(column, name);
    return new Indicator(column, value.signum(), isEquivalence);
  }

  /** Reads {@code name: S1:: x:1 y:2}. Under the heading SOS1 or SOS2 the type may be left out. */
  private void orderedSet(Token heading) throws IOException {
    Token start = tokens.peek(0);
    String name = tokens.peek(2).kind() == Kind.COLON ? null : terms.label();
    int type = heading.is("sos") ? 0 : OrderedSet.typeOf(heading.text().substring(2));
    if (terms.atLabel() && tokens.peek(2).kind() == Kind.COLON) {
      type = OrderedSet.typeOf(tokens.next().text());
      tokens.next();
      tokens.next();
    }
    if (type == 0) {
      throw tokens.error(start, "expected a set of type S1 or S2, as in name: S1:: x:1 y:2");
    }
    OrderedSet set = new OrderedSet(name != null ? name : "the set on line " + start.line(), type);
    file.sets.add(set);
    while (terms.atLabel()
        && (tokens.peek(2).kind() == Kind.NUMBER || tokens.peek(2).kind() == Kind.SIGN)) {
      Token member = tokens.next();
      tokens.next();
      String fault = set.add(names.declared(member), terms.limit());
      if (fault != null) {
        throw tokens.error(member, fault);
      }
    }
  }

  private String relation() throws IOException {
    if (!terms.at(Kind.RELATION)) {
      throw terms.expected("+, -, <=, >= or =");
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
    String name = terms.label();
    Row row = new Row(name != null ? name : "the row on line " + tokens.peek(0).line());
    file.rows.add(row);
    row.indicator = indicator();
    Rational left = terms.atLeadingLimit() ? terms.limit() : null;
    Token firstRelation = tokens.peek(0);
    if (left != null) {
      tokens.next();
    }
    if (left != null && atLoneLimit(left)) {
      limit(row, firstRelation.text(), terms.limit().subtract(left), false);
      return;
    }
    Rational constant = terms.sum(row, left != null, false);
    if (left != null) {
      limit(row, firstRelation.text(), shifted(left, constant), true);
    }
    if (left != null && !terms.at(Kind.RELATION)) {
      return;
    }
    if (left != null && (firstRelation.is("=") || !firstRelation.is(tokens.peek(0).text()))) {
      throw tokens.error(tokens.peek(0), "the two relations of a row must point the same way");
    }
    limit(row, relation(), shifted(terms.limit(), constant), false);
    if (!tokens.peek(0).startsLine() && !terms.atLabel() && !terms.at(Kind.END)) {
      throw terms.expected("the end of the row after its right-hand side");
    }
  }

  /**
   * Whether only a number is left of the row, as after {@code 0 >=} in an empty one. After any
   * other number, one that ends its line is a coefficient if the next line can go on from it.
   */
  private boolean atLoneLimit(Rational left) throws IOException {
    int at = terms.at(Kind.SIGN) ? 1 : 0;
    if (tokens.peek(at).kind() != Kind.NUMBER || !tokens.peek(at + 1).startsLine()) {
      return false;
    }
    return left.signum() == 0
        || tokens.peek(at + 1).kind() != Kind.NAME
        || tokens.peek(at + 2).kind() == Kind.COLON
        || sections.keyword(at + 1) != null;
  }

  private static Rational shifted(Rational limit, Rational constant) {
    return limit.abs().compareTo(LinearFile.INFINITY) >= 0 ? limit : limit.subtract(constant);
  }

  private void bound() throws IOException {
    Rational left = terms.atLeadingLimit() ? terms.limit() : null;
    String relation = left == null ? "" : relation();
    Token name = terms.variable();
    Column column = names.declared(name);
    if (left != null) {
      limit(column, relation, left, true);
    }
    if (left == null && tokens.peek(0).is("free")) {
      tokens.next();
      column.lower = LinearFile.MINUS_INFINITY;
      column.upper = LinearFile.INFINITY;
    } else if (terms.at(Kind.RELATION)) {
      if (left != null && !tokens.peek(0).is(relation)) {
        throw tokens.error(tokens.peek(0), "the two relations of a bound must point the same way");
      }
      limit(column, relation(), terms.limit(), false);
    } else if (left == null) {
      throw terms.expected("<=, >=, = or free");
    }
    if (column.upper.signum() < 0) {
      negatives.put(column, name);
    }
  }

  private Column declare(Section section) throws IOException {
    Token name = terms.variable();
    Column column = names.declared(name);
    column.semicontinuous |= section == Section.SEMICONTINUOUS;
    column.whole |= section != Section.SEMICONTINUOUS;
    if (section == Section.BINARIES) {
      binaries.put(column, name);
    }
    return column;
  }

  /** This waits for the end, so that the order of the sections does not matter. */
  private void settleBounds() {
    negatives.forEach(
        (column, name) -> {
          if (column.upper.signum() < 0 && column.lower.signum() == 0) {
            tokens.warn(name, "the upper bound of " + column.name + " is below its lower bound, 0");
          }
        });
    binaries.forEach(
        (column, name) -> {
          if ((column.hasLower() && column.lower.signum() < 0)
              || (column.hasUpper() && column.upper.compareTo(Rational.ONE) > 0)) {
            tokens.warn(name, column.name + " is binary, so its wider bounds have no effect");
          }
          column.lower = Collections.max(List.of(column.lower, Rational.ZERO));
          column.upper = Collections.min(List.of(column.upper, Rational.ONE));
        });
  }
}
