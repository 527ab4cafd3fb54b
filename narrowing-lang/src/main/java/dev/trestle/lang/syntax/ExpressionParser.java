package dev.trestle.lang.syntax;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses expressions by precedence climbing. Patterns are parsed as expressions too. */
final class ExpressionParser {
  private static final int MAX_DIGITS = 100_000;

  final ClauseParser clauses;
  private final TokenStream tokens;
  private final Fixities fixities;

  /** A statement of a {@code do}, or a qualifier of a comprehension. */
  private sealed interface Step {}

  /** {@code pattern <- value}, or without a pattern an action or a test. */
  private record Draw(@Nullable Syntax pattern, Syntax value) implements Step {}

  /** A {@code let} without {@code in}, which holds for the steps after it. */
  private record Bindings(Place place, List<Declaration> bindings) implements Step {}

  ExpressionParser(TokenStream tokens, Fixities fixities) {
    this.tokens = tokens;
    this.fixities = fixities;
    this.clauses = new ClauseParser(tokens, this);
  }

  Syntax expression() {
    return operators(0);
  }

  /** How many tokens the operator ahead has: one, three if it is backquoted, or none. */
  private int operatorLength() {
    if (tokens.peek().is("`")) {
      return 3;
    }
    return tokens.peek().kind() == Token.Kind.OPERATOR ? 1 : 0;
  }

  private Syntax operator() {
    boolean quoted = tokens.accept("`");
    Token token = tokens.next();
    if (quoted && token.kind() != Token.Kind.NAME && token.kind() != Token.Kind.VARIABLE) {
      throw new SourceError(token.place(), "expected a name between the backquotes");
    }
    if (quoted) {
      tokens.expect("`");
    }
    return token.kind() == Token.Kind.VARIABLE
        ? new Syntax.Var(token.place(), token.text())
        : new Syntax.Name(token.place(), token.text(), false);
  }

  private Syntax operators(int leastPrecedence) {
    int level = tokens.enter();
    Token first = tokens.peek();
    Syntax left = operand();
    Fixities.Fixity previous = null;
    for (int length = operatorLength();
        length > 0 && !tokens.peek(length).is(")");
        length = operatorLength()) {
      Token token = tokens.peek(length / 2);
      Fixities.Fixity fixity = fixities.of(token.text());
      if (fixity.precedence() < leastPrecedence) {
        break;
      }
      if (previous != null
          && previous.precedence() == fixity.precedence()
          && fixity.side() == Fixities.Side.NONE) {
        throw new SourceError(
            token.place(),
            "`" + token.text() + "` cannot be chained with the operator before it",
            "Add brackets, or write two conditions with a comma between them.");
      }
      previous = fixity;
      Syntax operator = operator();
      Syntax right =
          operators(fixity.precedence() + (fixity.side() == Fixities.Side.RIGHT ? 0 : 1));
      left = new Syntax.Call(tokens.since(first), operator, List.of(left, right));
      tokens.enter();
    }
    tokens.leave(level);
    return left;
  }

  private Syntax operand() {
    Token first = tokens.peek();
    if (first.isOperator("-")) {
      tokens.next();
      Syntax operand = operators(Fixities.NEGATION);
      Place place = tokens.since(first);
      return operand instanceof Syntax.Num number
          ? new Syntax.Num(place, number.value().negate(), number.whole())
          : Syntax.library(place, "negate", operand);
    }
    if (tokens.accept("if")) {
      Syntax condition = expression();
      tokens.expect("then");
      Syntax then = expression();
      Syntax otherwise = tokens.accept("else") ? expression() : null;
      return new Syntax.If(tokens.since(first), condition, then, otherwise);
    }
    if (tokens.accept("do")) {
      return sequence(steps(() -> tokens.block(false, this::step)));
    }
    if (tokens.accept("\\")) {
      return clauses.lambda(first);
    }
    if (tokens.accept("let")) {
      return clauses.letBody(first, clauses.bindings());
    }
    if (tokens.accept("case")) {
      return clauses.caseOf(first);
    }
    Syntax function = atom();
    List<Syntax> arguments = atoms();
    return arguments.isEmpty()
        ? function
        : new Syntax.Call(tokens.since(first), function, arguments);
  }

  /** As many arguments as there are ahead. */
  List<Syntax> atoms() {
    List<Syntax> atoms = new ArrayList<>();
    int level = tokens.enter();
    while (startsAtom(tokens.peek())) {
      atoms.add(atom());
      tokens.enter();
    }
    tokens.leave(level);
    return atoms;
  }

  private static boolean startsAtom(Token token) {
    return switch (token.kind()) {
      case NAME, VARIABLE, WHOLE, DECIMAL, CHARACTER, STRING -> true;
      default -> token.is("(") || token.is("[");
    };
  }

  private Syntax atom() {
    if (!startsAtom(tokens.peek())) {
      throw tokens.unexpected("an expression");
    }
    Token token = tokens.next();
    return switch (token.kind()) {
      case NAME -> new Syntax.Name(token.place(), token.text(), false);
      case VARIABLE -> variable(token);
      case WHOLE, DECIMAL -> number(token);
      case CHARACTER, STRING ->
          new Syntax.Text(token.place(), token.text(), token.kind() == Token.Kind.CHARACTER);
      default -> token.is("(") ? parenthesised(token) : list(token);
    };
  }

  /** A variable, or the pattern {@code Variable@Atom}. */
  private Syntax variable(Token token) {
    Syntax variable = new Syntax.Var(token.place(), token.text());
    if (!tokens.accept("@")) {
      return variable;
    }
    int level = tokens.enter();
    Syntax pattern = atom();
    tokens.leave(level);
    return Syntax.library(tokens.since(token), "@", variable, pattern);
  }

  private static Syntax number(Token token) {
    SourceError tooLong =
        new SourceError(
            token.place(),
            "this number is too large to hold",
            "A literal may have " + MAX_DIGITS + " digits, and an exponent of that size.");
    if (token.text().length() > MAX_DIGITS) {
      throw tooLong;
    }
    try {
      return new Syntax.Num(
          token.place(), Rational.parse(token.text()), token.kind() == Token.Kind.WHOLE);
    } catch (IllegalArgumentException exponent) {
      throw tooLong;
    }
  }

  private Syntax parenthesised(Token open) {
    if (tokens.accept(")")) {
      return new Syntax.Tuple(tokens.since(open), List.of());
    }
    if (operatorLength() > 0 && (!tokens.peek().isOperator("-") || tokens.peek(1).is(")"))) {
      Syntax operator = operator();
      if (tokens.accept(")")) {
        return operator;
      }
      Syntax right = expression();
      tokens.expect(")");
      return Syntax.library(tokens.since(open), "flip", operator, right);
    }
    List<Syntax> elements = tokens.separatedBy(",", this::expression);
    Syntax operator = elements.size() == 1 && operatorLength() > 0 ? operator() : null;
    tokens.expect(")");
    if (operator != null) {
      return new Syntax.Call(tokens.since(open), operator, elements);
    }
    return elements.size() == 1 ? elements.get(0) : new Syntax.Tuple(tokens.since(open), elements);
  }

  private Syntax list(Token open) {
    List<Syntax> elements =
        tokens.peek().is("]") ? new ArrayList<>() : tokens.separatedBy(",", this::expression);
    if (elements.size() <= 2 && tokens.accept("..")) {
      String name = elements.size() == 2 ? "enumFromThen" : "enumFrom";
      boolean ends = !tokens.peek().is("]");
      if (ends) {
        elements.add(expression());
      }
      tokens.expect("]");
      return Syntax.library(
          tokens.since(open), ends ? name + "To" : name, elements.toArray(new Syntax[0]));
    }
    if (elements.size() == 1 && tokens.accept("||")) {
      List<Step> qualifiers = steps(() -> tokens.separatedBy(",", this::step));
      tokens.expect("]");
      return comprehension(tokens.since(open), elements.get(0), qualifiers);
    }
    Syntax tail = tokens.accept("|") ? expression() : null;
    if (tail != null && tokens.peek().is("<-")) {
      throw new SourceError(
          tokens.peek().place(), "a generator needs `||` before it", "Write `[E || X <- Xs]`.");
    }
    tokens.expect("]");
    return new Syntax.Listing(tokens.since(open), elements, tail);
  }

  /** Each step will stand inside the one before, so each counts as a level. */
  private List<Step> steps(Supplier<List<Step>> parser) {
    int level = tokens.enter();
    List<Step> steps = parser.get();
    tokens.leave(level);
    return steps;
  }

  private Step step() {
    tokens.enter();
    Token keyword = tokens.peek();
    if (tokens.accept("let")) {
      List<Declaration> bindings = clauses.bindings();
      return tokens.peek().is("in")
          ? new Draw(null, clauses.letBody(keyword, bindings))
          : new Bindings(tokens.since(keyword), bindings);
    }
    Syntax first = expression();
    return tokens.accept("<-") ? new Draw(first, expression()) : new Draw(null, first);
  }

  private static Syntax comprehension(Place place, Syntax element, List<Step> qualifiers) {
    Syntax empty = new Syntax.Listing(place, List.of(), null);
    Declaration.Rule skip = continuation(place, new Syntax.Var(place, "_"), empty);
    Syntax result = new Syntax.Listing(place, List.of(element), null);
    for (int i = qualifiers.size() - 1; i >= 0; i--) {
      if (qualifiers.get(i) instanceof Bindings let) {
        result = ClauseParser.let(let.place, let.bindings, result);
      } else if (qualifiers.get(i) instanceof Draw step) {
        result =
            step.pattern == null
                ? new Syntax.If(place, step.value, result, empty)
                : Syntax.library(
                    place,
                    "forEach'",
                    step.value,
                    new Syntax.Match(
                        place,
                        List.of(),
                        List.of(continuation(place, step.pattern, result), skip),
                        true));
      }
    }
    return result;
  }

  private static Syntax sequence(List<Step> statements) {
    Step last = statements.get(statements.size() - 1);
    if (!(last instanceof Draw action) || action.pattern != null) {
      throw new SourceError(
          last instanceof Bindings let ? let.place : requireNonNull(((Draw) last).pattern).place(),
          "a `do` must end with an action, not with a binding");
    }
    Syntax result = action.value;
    for (int i = statements.size() - 2; i >= 0; i--) {
      if (statements.get(i) instanceof Bindings let) {
        result = ClauseParser.let(let.place, let.bindings, result);
      } else if (statements.get(i) instanceof Draw step) {
        Place place = step.value.place();
        result =
            step.pattern == null
                ? Syntax.library(place, ">>", step.value, result)
                : Syntax.library(
                    place,
                    ">>=",
                    step.value,
                    new Syntax.Match(
                        place,
                        List.of(),
                        List.of(continuation(place, step.pattern, result)),
                        true));
      }
    }
    return result;
  }

  private static Declaration.Rule continuation(Place place, Syntax pattern, Syntax rest) {
    return ClauseParser.alternative(place, "lambda", List.of(pattern), rest);
  }
}
