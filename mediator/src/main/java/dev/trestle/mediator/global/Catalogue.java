package dev.trestle.mediator.global;

import org.jspecify.annotations.Nullable;

/** The global constraints, by their names in the language. */
public final class Catalogue {
  private Catalogue() {}

  public static @Nullable GlobalDefinition named(String name) {
    return switch (name) {
      case "all_different" -> new AllDifferent();
      default -> null;
    };
  }
}
