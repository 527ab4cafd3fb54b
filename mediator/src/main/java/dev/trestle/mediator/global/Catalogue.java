package dev.trestle.mediator.global;

import org.jspecify.annotations.Nullable;

/** The global constraints, by their names in the language. */
public final class Catalogue {
  private Catalogue() {}

  public static @Nullable GlobalDefinition named(String name) {
    return switch (name) {
      case "all_different", "all_distinct" -> new AllDifferent(name.equals("all_distinct"));
      case "element" -> new ElementOf();
      case "exactly" -> new Exactly();
      case "global_cardinality" -> new GlobalCardinality();
      case "table" -> new Table();
      case "regular" -> new Automaton();
      case "assignment" -> new Assignment();
      case "circuit" -> new Circuit();
      case "lex_less", "lex_leq" -> new LexicalOrder(name.equals("lex_less"));
      case "serialized" -> new Serialized();
      case "cumulative" -> new Cumulative();
      default -> null;
    };
  }
}
