package dev.trestle.model.constraint;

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
      case "table" -> new TableConstraint();
      case "regular" -> new Automaton();
      case "assignment" -> new InversePermutations();
      case "circuit" -> new Circuit();
      case "lex_less", "lex_leq" -> new LexicalOrder(name.equals("lex_less"));
      case "serialized", "serialized_optional" -> new Serialized(!name.equals("serialized"));
      case "cumulative", "cumulative_optional" -> new Cumulative(!name.equals("cumulative"));
      case "diffn" -> new Diffn();
      case "subcircuit" -> new Subcircuit();
      case "routes", "routes_optional" -> new Routes(!name.equals("routes"));
      case "bin_packing" -> new BinPacking();
      case "all_different_except" -> new AllDifferentExcept();
      case "nvalue" -> new NValue();
      case "value_precede" -> new ValuePrecedence();
      case "minimum_of", "maximum_of" -> new ListExtremum(name.equals("minimum_of"));
      default -> null;
    };
  }
}
