package dev.trestle.lang.syntax;

import dev.trestle.lang.source.SourceError;
import java.util.ArrayList;
import java.util.List;

/** Parses types and the parts of their declarations. */
final class TypeParser {
  private final TokenStream tokens;

  TypeParser(TokenStream tokens) {
    this.tokens = tokens;
  }

  TypeSyntax typeHead() {
    Token name = tokens.expect(Token.Kind.NAME, "the name of a type, in lower case");
    List<TypeSyntax> parameters = new ArrayList<>();
    while (tokens.peek().kind() == Token.Kind.VARIABLE) {
      parameters.add(atomicType());
    }
    tokens.expect("=");
    return new TypeSyntax(name.place(), name.text(), false, parameters);
  }

  TypeSyntax constructor() {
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

  TypeSyntax type() {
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
