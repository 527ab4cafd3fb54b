package dev.trestle.lang.syntax;

import dev.trestle.lang.source.SourceError;
import java.util.ArrayList;
import java.util.List;

/** Parses one declaration or goal. */
public final class Parser {
  private static final int MAX_PRECEDENCE = 9999;

  private final TokenStream tokens;

  private final ExpressionParser expressions;

  public Parser(List<Token> tokens, Fixities fixities) {
    this.tokens = new TokenStream(tokens, fixities);

    this.expressions = new ExpressionParser(this.tokens, fixities);
  }

  public static boolean isInclude(List<Token> declaration) {
    return declaration.get(0).is("include");
  }

  public static boolean isFixity(List<Token> declaration) {
    return declaration.get(0).declaresFixity();
  }

  /** Parses {@code include "file"}, and returns the file's name. */
  public Token include() {
    tokens.next();
    Token name = tokens.expect(Token.Kind.STRING, "a file name in double quotes");
    tokens.expectEnd();
    return name;
  }

  /** Parses a fixity declaration into a table. They all come before any other is parsed. */
  public void fixity(Fixities fixities) {
    Token keyword = tokens.next();
    Fixities.Side side =
        keyword.is("infixl")
            ? Fixities.Side.LEFT
            : keyword.is("infixr") ? Fixities.Side.RIGHT : Fixities.Side.NONE;
    Token number = tokens.expect(Token.Kind.WHOLE, "a precedence");
    if (number.text().length() > Integer.toString(MAX_PRECEDENCE).length()) {
      throw new SourceError(number.place(), "a precedence may be at most " + MAX_PRECEDENCE);
    }
    do {
      boolean quoted = tokens.accept("`");
      Token name = tokens.expect(quoted ? Token.Kind.NAME : Token.Kind.OPERATOR, "an operator");
      if (quoted) {
        tokens.expect("`");
      }
      fixities.declare(name.text(), new Fixities.Fixity(Integer.parseInt(number.text()), side));
    } while (tokens.accept(",") || tokens.peek().kind() != Token.Kind.END);
  }

  public Declaration declaration() {
    Declaration declaration;
    if (tokens.accept("data")) {
      declaration = new Declaration.Data(typeHead(), tokens.separatedBy("|", this::constructor));
    } else if (tokens.accept("type")) {
      declaration = new Declaration.Alias(typeHead(), type());
    } else {
      declaration = signatureOrRule();
    }
    tokens.expectEnd();
    return declaration;
  }

  /** A goal is a rule without a head. Its last condition stands as the result. */
  public Declaration.Rule goal() {
    List<Syntax> conditions = conditions();
    Syntax last = conditions.remove(conditions.size() - 1);
    Declaration.Rule goal =
        new Declaration.Rule(
            new Syntax.Name(last.place(), "goal", false), List.of(), last, conditions, bindings());
    tokens.expectEnd();
    return goal;
  }

  private Declaration signatureOrRule() {
    List<Syntax> heads = conditions();
    if (tokens.accept("::")) {
      return new Declaration.Signature(heads.stream().map(Parser::definedName).toList(), type());
    }
    if (heads.size() > 1) {
      throw tokens.unexpected("`::`");
    }
    Syntax head = heads.get(0);
    List<Syntax> patterns = new ArrayList<>();
    while (head instanceof Syntax.Call call) {
      patterns.addAll(0, call.arguments());
      head = call.function();
    }
    Syntax.Name name = definedName(head);
    if (!tokens.peek().is(":-") && !tokens.peek().is("=")) {
      throw tokens.unexpected("`=`, `:-` or `::`");
    }
    boolean clause = tokens.next().is(":-");
    Syntax result =
        clause ? new Syntax.Name(heads.get(0).place(), "true", true) : expressions.expression();
    List<Syntax> conditions = clause || tokens.accept("<==") ? conditions() : List.of();
    return new Declaration.Rule(name, patterns, result, conditions, bindings());
  }

  private static Syntax.Name definedName(Syntax head) {
    if (head instanceof Syntax.Name name && !name.fromLibrary()) {
      return name;
    }
    throw new SourceError(
        head.place(),
        "a declaration must start with the name of a function",
        head instanceof Syntax.Var ? "Only variables start in upper case." : "");
  }

  private List<Syntax> conditions() {
    return tokens.separatedBy(",", expressions::expression);
  }

  private List<Declaration.Binding> bindings() {
    return !tokens.accept("where")
        ? List.of()
        : tokens.block(
            true,
            () -> {
              Syntax pattern = expressions.expression();
              tokens.expect("=");
              return new Declaration.Binding(pattern, expressions.expression());
            });
  }

  private TypeSyntax typeHead() {
    Token name = tokens.expect(Token.Kind.NAME, "the name of a type, in lower case");
    List<TypeSyntax> parameters = new ArrayList<>();
    while (tokens.peek().kind() == Token.Kind.VARIABLE) {
      parameters.add(atomicType());
    }
    tokens.expect("=");
    return new TypeSyntax(name.place(), name.text(), false, parameters);
  }

  private TypeSyntax constructor() {
    boolean named = tokens.peek().kind() == Token.Kind.NAME;
    TypeSyntax left = appliedType();
    if (tokens.peek().kind() == Token.Kind.OPERATOR) {
      Token operator = tokens.next();
      return new TypeSyntax(operator.place(), operator.text(), false, List.of(left, appliedType()));
    }
    if (!named) {
      throw new SourceError(left.place(), "expected the name of a constructor, in lower case");
    }
    return left;
  }

  private TypeSyntax type() {
    int level = tokens.enter();
    TypeSyntax left = appliedType();
    TypeSyntax type =
        tokens.accept("->")
            ? new TypeSyntax(left.place(), "->", false, List.of(left, type()))
            : left;
    tokens.leave(level);
    return type;
  }

  private TypeSyntax appliedType() {
    if (tokens.peek().kind() != Token.Kind.NAME) {
      return atomicType();
    }
    Token name = tokens.next();
    List<TypeSyntax> arguments = new ArrayList<>();
    int level = tokens.enter();
    while (startsType(tokens.peek())) {
      arguments.add(atomicType());
      tokens.enter();
    }
    tokens.leave(level);
    return new TypeSyntax(name.place(), name.text(), false, arguments);
  }

  private static boolean startsType(Token token) {
    return token.kind() == Token.Kind.NAME
        || token.kind() == Token.Kind.VARIABLE
        || token.is("(")
        || token.is("[");
  }

  private TypeSyntax atomicType() {
    if (!startsType(tokens.peek())) {
      throw tokens.unexpected("a type");
    }
    Token first = tokens.next();
    if (first.kind() != Token.Kind.SYMBOL) {
      return new TypeSyntax(
          first.place(), first.text(), first.kind() == Token.Kind.VARIABLE, List.of());
    }
    if (first.is("[")) {
      TypeSyntax element = type();
      tokens.expect("]");
      return new TypeSyntax(tokens.since(first), "[]", false, List.of(element));
    }
    List<TypeSyntax> parts =
        tokens.peek().is(")") ? List.of() : tokens.separatedBy(",", this::type);
    tokens.expect(")");
    return parts.size() == 1
        ? parts.get(0)
        : new TypeSyntax(tokens.since(first), "()", false, parts);
  }
}
