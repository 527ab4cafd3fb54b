package dev.trestle.lang.syntax;

import java.util.List;

/** A declaration as it was written. */
public sealed interface Declaration {
  /** {@code data name Parameters = constructors}. Each constructor reads like a type. */
  record Data(TypeSyntax head, List<TypeSyntax> constructors) implements Declaration {}

  /** {@code type name Parameters = meaning}. */
  record Alias(TypeSyntax head, TypeSyntax meaning) implements Declaration {}

  /** {@code names :: type}. */
  record Signature(List<Syntax.Name> names, TypeSyntax type) implements Declaration {}

  /** {@code name patterns = result <== conditions where bindings}. */
  record Rule(
      Syntax.Name name,
      List<Syntax> patterns,
      Syntax result,
      List<Syntax> conditions,
      List<Declaration> bindings)
      implements Declaration {}

  /**
   * {@code pattern = value}, after {@code where} or {@code let}. It is a rule of a local function
   * if its left side turns out to be no pattern.
   */
  record Binding(Syntax pattern, Syntax value) implements Declaration {}
}
