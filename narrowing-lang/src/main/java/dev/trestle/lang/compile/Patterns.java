package dev.trestle.lang.compile;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.Lists;
import java.util.List;

/** Takes a pattern that is not a variable apart, one level at a time. */
final class Patterns {
  private Patterns() {}

  /** The symbol or the literal at the root. */
  static Object key(Core pattern, Frames frame) {
    if (pattern instanceof Core.Literal literal) {
      return literal.value() instanceof Compound compound ? compound.symbol() : literal.value();
    }
    return pattern instanceof Core.Global global
        ? requireNonNull(frame.symbol(global))
        : Lists.CONS;
  }

  static List<Core> parts(Core pattern) {
    if (pattern instanceof Core.Global global) {
      return global.arguments();
    }
    if (pattern instanceof Core.Listing listing) {
      List<Core> elements = listing.elements();
      return List.of(
          elements.get(0),
          elements.size() == 1
              ? listing.tail()
              : new Core.Listing(elements.subList(1, elements.size()), listing.tail()));
    }
    return ((Core.Literal) pattern).value() instanceof Compound cell && cell.arity() > 0
        ? List.of(new Core.Literal(cell.argument(0)), new Core.Literal(cell.argument(1)))
        : List.of();
  }
}
