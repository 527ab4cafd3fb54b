package dev.trestle.lang.syntax;

import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Parses the right sides of rules, and the forms that bind variables inside an expression. */
final class ClauseParser {
  private static final Set<String> BINDING_MARKS = Set.of("=", "|", ":-", "::");
  private static final Set<String> ALTERNATIVE_MARKS = Set.of("->", "|");

  private final TokenStream tokens;
  private final ExpressionParser expressions;

  ClauseParser(TokenStream tokens, ExpressionParser expressions) {
    this.tokens = tokens;
    this.expressions = expressions;
  }

  static Syntax.Name definedName(Syntax head) {
    if (head instanceof Syntax.Name name && !name.fromLibrary()) {
      return name;
    }
    throw new SourceError(
        head.place(),
        "a declaration must start with the name of a function",
        head instanceof Syntax.Var ? "Only variables start in upper case." : "");
  }

  List<Syntax> conditions() {
    return tokens.separatedBy(",", expressions::expression);
  }

  /** Parses what follows the head of a rule. */
  Declaration.Rule rule(Syntax.Name name, List<Syntax> patterns, Place head) {
    if (tokens.accept(":-")) {
      return new Declaration.Rule(
          name, patterns, new Syntax.Name(head, "true", true), conditions(), where());
    }
    if (!tokens.peek().is("|") && !tokens.accept("=")) {
      throw tokens.unexpected("`=`, `:-` or `::`");
    }
    Syntax result = tokens.peek(-1).is("=") ? expressions.expression() : guarded();
    return new Declaration.Rule(
        name, patterns, result, tokens.accept("<==") ? conditions() : List.of(), where());
  }

  /** {@code | Guard = Value} once or more, as a chain of conditionals. */
  private Syntax guarded() {
    int level = tokens.enter();
    Token bar = tokens.next();
    Syntax guard = guard();
    tokens.expect("=");
    Syntax value = expressions.expression();
    Syntax chain =
        new Syntax.If(tokens.since(bar), guard, value, tokens.peek().is("|") ? guarded() : null);
    tokens.leave(level);
    return chain;
  }

  private Syntax guard() {
    int level = tokens.enter();
    Syntax first = expressions.expression();
    Syntax all = tokens.accept(",") ? Syntax.library(first.place(), "/\\", first, guard()) : first;
    tokens.leave(level);
    return all;
  }

  List<Declaration> where() {
    return tokens.accept("where") ? tokens.block(true, this::binding) : List.of();
  }

  /** The bindings after {@code let}. */
  List<Declaration> bindings() {
    return tokens.block(true, BINDING_MARKS, this::binding);
  }

  private Declaration binding() {
    int level = tokens.enter();
    Syntax left = expressions.expression();
    Declaration binding;
    if (tokens.accept("::")) {
      binding =
          new Declaration.Signature(List.of(definedName(left)), new TypeParser(tokens).type());
    } else {
      Declaration.Rule right =
          rule(new Syntax.Name(left.place(), "let", false), List.of(), left.place());
      boolean isPlain = right.conditions().isEmpty() && right.bindings().isEmpty();
      binding =
          new Declaration.Binding(
              left,
              isPlain
                  ? right.result()
                  : new Syntax.Match(left.place(), List.of(), List.of(right), false));
    }
    tokens.leave(level);
    return binding;
  }

  /** Parses {@code in Body}. */
  Syntax letBody(Token keyword, List<Declaration> bindings) {
    tokens.expect("in");
    Syntax body = expressions.expression();
    return let(tokens.since(keyword), bindings, body);
  }

  static Syntax let(Place place, List<Declaration> bindings, Syntax body) {
    Declaration.Rule rule =
        new Declaration.Rule(
            new Syntax.Name(place, "let", false), List.of(), body, List.of(), bindings);
    return new Syntax.Match(place, List.of(), List.of(rule), false);
  }

  Syntax lambda(Token backslash) {
    List<Syntax> patterns = expressions.atoms();
    if (patterns.isEmpty()) {
      throw tokens.unexpected("a pattern");
    }
    tokens.expect("->");
    Syntax body = expressions.expression();
    Place place = tokens.since(backslash);
    return new Syntax.Match(
        place, List.of(), List.of(alternative(place, "lambda", patterns, body)), false);
  }

  static Declaration.Rule alternative(
      Place place, String name, List<Syntax> patterns, Syntax body) {
    return new Declaration.Rule(
        new Syntax.Name(place, name, false), patterns, body, List.of(), List.of());
  }

  Syntax caseOf(Token keyword) {
    Syntax subject = expressions.expression();
    tokens.expect("of");
    List<Declaration.Rule> alternatives = new ArrayList<>();
    int level = tokens.enter();
    tokens.block(false, ALTERNATIVE_MARKS, this::alternatives).forEach(alternatives::addAll);
    tokens.leave(level);
    return new Syntax.Match(tokens.since(keyword), List.of(subject), alternatives, false);
  }

  /** Each guard makes an alternative of its own, so that the next is tried if it is false. */
  private List<Declaration.Rule> alternatives() {
    List<Syntax> pattern = List.of(expressions.expression());
    Syntax.Name name = new Syntax.Name(pattern.get(0).place(), "case", false);
    List<Declaration.Rule> rules = new ArrayList<>();
    boolean isGuarded = tokens.accept("|");
    do {
      tokens.enter();
      List<Syntax> guards = isGuarded ? conditions() : List.of();
      tokens.expect("->");
      rules.add(new Declaration.Rule(name, pattern, expressions.expression(), guards, List.of()));
    } while (isGuarded && tokens.accept("|"));
    return rules;
  }
}
