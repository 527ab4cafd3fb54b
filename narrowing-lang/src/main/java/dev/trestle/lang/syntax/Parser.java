package dev.trestle.lang.syntax;

import dev.trestle.lang.source.SourceError;
import java.util.List;

/** Parses one declaration or goal. */
public final class Parser {
  private static final int MAX_PRECEDENCE = 9999;

  private final TokenStream tokens;

  private final ExpressionParser expressions;
  private final TypeParser types;
  private final ClauseParser clauses;

  public Parser(List<Token> tokens, Fixities fixities) {
    this.tokens = new TokenStream(tokens, fixities);

    this.expressions = new ExpressionParser(this.tokens, fixities);
    this.types = new TypeParser(this.tokens);
    this.clauses = expressions.clauses;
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
      declaration =
          new Declaration.Data(types.typeHead(), tokens.separatedBy("|", types::constructor));
    } else if (tokens.accept("type")) {
      declaration = new Declaration.Alias(types.typeHead(), types.type());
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
            new Syntax.Name(last.place(), "goal", false),
            List.of(),
            last,
            conditions,
            clauses.where());
    tokens.expectEnd();
    return goal;
  }

  private Declaration signatureOrRule() {
    List<Syntax> heads = conditions();
    if (tokens.accept("::")) {
      return new Declaration.Signature(
          heads.stream().map(ClauseParser::definedName).toList(), types.type());
    }
    if (heads.size() > 1) {
      throw tokens.unexpected("`::`");
    }
    Syntax head = heads.get(0);
    return clauses.rule(ClauseParser.definedName(head.head()), head.operands(), head.place());
  }

  private List<Syntax> conditions() {
    return clauses.conditions();
  }
}
