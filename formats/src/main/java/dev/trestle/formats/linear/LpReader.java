package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNull;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Indicator;
import dev.trestle.formats.linear.LinearFile.Product;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.linear.LpLexer.Kind;
import dev.trestle.formats.linear.LpLexer.Token;
import dev.trestle.formats.linear.LpSections.Section;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Numbers;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.ArrayList;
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
  private final Numbers numbers = new Numbers();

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
  }

  public static LinearFile read(Source source) throws IOException {
    try (Cursor cursor = source.open()) {
      LinearFile file = new LpReader(source, cursor).read();
      cursor.skipToEnd();
      return file;
    }
  }

  private FormatException expected(String wanted) throws IOException {
    Token found = tokens.peek(0);
    if (found.is("^") || (found.is("*") && tokens.peek(1).kind() == Kind.NAME)) {
      return tokens.error(found, "quadratic terms go in square brackets, as in [ x^2 + 2 x * y ]");
    }
    if (atArrow(0)) {
      return tokens.error(
          found, "an indicator constraint starts with a variable and its value, as in b = 1 ->");
    }
    return tokens.error(found, "expected " + wanted + ", but found " + found.text());
  }

  private boolean at(Kind kind) throws IOException {
    return tokens.peek(0).kind() == kind;
  }

  private boolean atLabel() throws IOException {
    return at(Kind.NAME) && tokens.peek(1).kind() == Kind.COLON;
  }

  private LinearFile read() throws IOException {
    Section sense = sections.keyword(0);
    if (sense == null || !sense.isSense()) {
      throw expected("Minimize or Maximize");
    }
    file.maximize = sense == Section.MAXIMIZE;
    sections.open(sense);
    if (!sections.atSection()) {
      label();
    }
    file.constant = sum(file.objective, true);
    for (Section section = nextSection(); section != Section.END; section = nextSection()) {
      readSection(section);
    }
    tokens.next();
    if (!at(Kind.END)) {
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

  private Section nextSection() throws IOException {
    if (at(Kind.END)) {
      throw tokens.error(tokens.peek(0), "the file ends without End, so it may be cut short");
    }
    Section section = sections.keyword(0);
    Token next = tokens.peek(1);
    if (section == null
        || (section == Section.END && !next.startsLine() && next.kind() == Kind.COLON)) {
      throw expected("+, - or a section such as Subject To");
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
      throw tokens.error(keyword, "there is a second objective");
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

  private @Nullable String label() throws IOException {
    if (!atLabel()) {
      return null;
    }
    String name = tokens.next().text();
    tokens.next();
    return name;
  }

  private Token variable() throws IOException {
    if (!at(Kind.NAME) || atLabel()) {
      throw expected("a variable");
    }
    return tokens.next();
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
      throw tokens.error(token, String.valueOf(tooLarge.getMessage()));
    }
  }

  private Rational limit() throws IOException {
    Rational sign = signs();
    if (at(Kind.NUMBER)) {
      return sign.multiply(number());
    }
    if (!tokens.peek(0).isInfinity()) {
      throw expected("a number");
    }
    tokens.next();
    return sign.multiply(LinearFile.INFINITY);
  }

  /** Whether a number and a relation come next, as in {@code -1 <= x}. */
  private boolean atLeadingLimit() throws IOException {
    int at = at(Kind.SIGN) ? 1 : 0;
    return (tokens.peek(at).kind() == Kind.NUMBER || tokens.peek(at).isInfinity())
        && tokens.peek(at + 1).kind() == Kind.RELATION;
  }

  private boolean atSection(boolean mayEnd) throws IOException {
    return at(Kind.END) || (mayEnd && sections.atSection());
  }

  /**
   * Adds the terms of a sum to a row, and returns its constant.
   *
   * @param mayEnd whether a section may follow, rather than a relation
   */
  private Rational sum(Row row, boolean mayEnd) throws IOException {
    Rational constant = Rational.ZERO;
    for (boolean first = true;
        at(Kind.SIGN) || (first && !atSection(mayEnd) && !at(Kind.RELATION));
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
      if (tokens.peek(0).is("[")) {
        products(row, factor);
      } else if (hasNumber && !times && !(at(Kind.NAME) && !atSection(mayEnd) && !atLabel())) {
        constant = constant.add(factor);
      } else {
        row.add(names.used(variable()), factor);
      }
    }
    return constant;
  }

  /** Reads {@code [ x^2 + 2 x * y ] / 2}. The half is never implied. */
  private void products(Row row, Rational outer) throws IOException {
    Token opening = tokens.next();
    List<Product> terms = new ArrayList<>();
    while (!tokens.peek(0).is("]")) {
      if (!terms.isEmpty() && !at(Kind.SIGN)) {
        throw tokens.error(
            tokens.peek(0), "expected +, - or ], but found " + tokens.peek(0).text());
      }
      terms.add(product());
    }
    tokens.next();
    Rational scale = outer;
    if (tokens.peek(0).is("/")) {
      tokens.next();
      skip("2", "2 after ] /");
      scale = scale.divide(Rational.of(2));
    } else if (row == file.objective) {
      tokens.warn(opening, "no / 2 follows this bracket, so its terms count in full");
    }
    for (Product term : terms) {
      row.products.add(new Product(term.first(), term.second(), term.factor().multiply(scale)));
    }
  }

  private Product product() throws IOException {
    Rational factor = signs();
    if (at(Kind.NUMBER)) {
      factor = factor.multiply(number());
      if (tokens.peek(0).is("*")) {
        tokens.next();
      }
    }
    Column first = names.used(variable());
    if (tokens.peek(0).is("^")) {
      tokens.next();
      skip("2", "the exponent 2");
      return new Product(first, first, factor);
    }
    if (!at(Kind.NAME)) {
      skip("*", "^ 2 or * and a variable, since the terms in brackets are quadratic");
    }
    return new Product(first, names.used(variable()), factor);
  }

  private void skip(String text, String wanted) throws IOException {
    Token token = tokens.next();
    if (!token.is(text) && !token.is(text + ".0")) {
      throw tokens.error(token, "expected " + wanted + ", but found " + token.text());
    }
  }

  private boolean atArrow(int distance) throws IOException {
    return tokens.peek(distance).is("-") && tokens.peek(distance + 1).is(">");
  }

  /** Reads {@code b = 1 ->} or {@code b = 1 <->}, if that comes next. */
  private @Nullable Indicator indicator() throws IOException {
    if (!at(Kind.NAME) || !tokens.peek(1).is("=") || tokens.peek(2).kind() != Kind.NUMBER) {
      return null;
    }
    boolean isEquivalence = tokens.peek(3).is("<") && atArrow(4);
    if (!isEquivalence && !atArrow(3)) {
      return null;
    }
    Token name = tokens.next();
    tokens.next();
    Token written = tokens.peek(0);
    Rational value = number();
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
    String name = tokens.peek(2).kind() == Kind.COLON ? null : label();
    int type = heading.is("sos") ? 0 : OrderedSet.typeOf(heading.text().substring(2));
    if (atLabel() && tokens.peek(2).kind() == Kind.COLON) {
      type = OrderedSet.typeOf(tokens.next().text());
      tokens.next();
      tokens.next();
    }
    if (type == 0) {
      throw tokens.error(start, "expected a set of type S1 or S2, as in name: S1:: x:1 y:2");
    }
    OrderedSet set = new OrderedSet(name != null ? name : "the set on line " + start.line(), type);
    file.sets.add(set);
    while (atLabel()
        && (tokens.peek(2).kind() == Kind.NUMBER || tokens.peek(2).kind() == Kind.SIGN)) {
      Token member = tokens.next();
      tokens.next();
      String fault = set.add(names.declared(member), limit());
      if (fault != null) {
        throw tokens.error(member, fault);
      }
    }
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
    row.indicator = indicator();
    Rational left = atLeadingLimit() ? limit() : null;
    Token firstRelation = tokens.peek(0);
    if (left != null) {
      tokens.next();
    }
    if (left != null && atLoneLimit(left)) {
      limit(row, firstRelation.text(), limit().subtract(left), false);
      return;
    }
    Rational constant = sum(row, left != null);
    if (left != null) {
      limit(row, firstRelation.text(), shifted(left, constant), true);
    }
    if (left != null && !at(Kind.RELATION)) {
      return;
    }
    if (left != null && (firstRelation.is("=") || !firstRelation.is(tokens.peek(0).text()))) {
      throw tokens.error(tokens.peek(0), "the two relations of a row must point the same way");
    }
    limit(row, relation(), shifted(limit(), constant), false);
    if (!tokens.peek(0).startsLine() && !atLabel() && !at(Kind.END)) {
      throw expected("the end of the row after its right-hand side");
    }
  }

  /**
   * Whether only a number is left of the row, as after {@code 0 >=} in an empty one. After any
   * other number, one that ends its line is a coefficient if the next line can go on from it.
   */
  private boolean atLoneLimit(Rational left) throws IOException {
    int at = at(Kind.SIGN) ? 1 : 0;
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
    Rational left = atLeadingLimit() ? limit() : null;
    String relation = left == null ? "" : relation();
    Token name = variable();
    Column column = names.declared(name);
    if (left != null) {
      limit(column, relation, left, true);
    }
    if (left == null && tokens.peek(0).is("free")) {
      tokens.next();
      column.lower = LinearFile.INFINITY.negate();
      column.upper = LinearFile.INFINITY;
    } else if (at(Kind.RELATION)) {
      if (left != null && !tokens.peek(0).is(relation)) {
        throw tokens.error(tokens.peek(0), "the two relations of a bound must point the same way");
      }
      limit(column, relation(), limit(), false);
    } else if (left == null) {
      throw expected("<=, >=, = or free");
    }
    if (column.upper.signum() < 0) {
      negatives.put(column, name);
    }
  }

  private Column declare(Section section) throws IOException {
    Token name = variable();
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
