package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNull;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Product;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.linear.LpLexer.Kind;
import dev.trestle.formats.linear.LpLexer.Token;
import dev.trestle.formats.text.Numbers;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the small parts of an LP file: labels, numbers, variables and sums. */
final class LpTerms {
  private final LpLexer tokens;
  private final LpSections sections;
  private final LpNames names;
  private final Numbers numbers = new Numbers();

  LpTerms(LpLexer tokens, LpSections sections, LpNames names) {
    this.tokens = tokens;
    this.sections = sections;
    this.names = names;
  }

  FormatException expected(String wanted) throws IOException {
    Token found = tokens.peek(0);
    if (found.is("^") || (found.is("*") && tokens.peek(1).kind() == Kind.NAME)) {
      return tokens.error(found, "quadratic terms go in square brackets, as in [ x^2 + 2 x * y ]");
    }
    if (found.is("/")) {
      return tokens.error(
          found, "a fraction has no blanks and comes before its variable, as in 1/3 x");
    }
    if (atArrow(0)) {
      return tokens.error(
          found, "an indicator constraint starts with a variable and its value, as in b = 1 ->");
    }
    return tokens.error(found, "expected " + wanted + ", but found " + found.text());
  }

  boolean at(Kind kind) throws IOException {
    return tokens.peek(0).kind() == kind;
  }

  boolean atLabel() throws IOException {
    return at(Kind.NAME) && tokens.peek(1).kind() == Kind.COLON;
  }

  @Nullable String label() throws IOException {
    if (!atLabel()) {
      return null;
    }
    String name = tokens.next().text();
    tokens.next();
    return name;
  }

  Token variable() throws IOException {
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

  Rational number() throws IOException {
    Token token = tokens.next();
    try {
      return requireNonNull(numbers.parse(token.text()));
    } catch (IllegalArgumentException tooLarge) {
      throw tokens.error(token, String.valueOf(tooLarge.getMessage()));
    }
  }

  Rational limit() throws IOException {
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
  boolean atLeadingLimit() throws IOException {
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
  Rational sum(Row row, boolean mayEnd, boolean isObjective) throws IOException {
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
        products(row, factor, isObjective);
      } else if (hasNumber && !times && !(at(Kind.NAME) && !atSection(mayEnd) && !atLabel())) {
        constant = constant.add(factor);
      } else {
        row.add(names.used(variable()), factor);
      }
    }
    return constant;
  }

  /** Reads {@code [ x^2 + 2 x * y ] / 2}. The half is never implied. */
  private void products(Row row, Rational outer, boolean isObjective) throws IOException {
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
    } else if (isObjective) {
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

  boolean atArrow(int distance) throws IOException {
    return tokens.peek(distance).is("-") && tokens.peek(distance + 1).is(">");
  }
}
