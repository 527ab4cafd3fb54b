package dev.trestle.herbrand;

/**
 * A node of a term graph: a {@link Variable}, a {@link Compound}, a constant or a foreign value.
 */
public abstract class Term {
  protected Term() {}

  /** Follows the links from bound variables and other references to what they stand for. */
  public static Term resolve(Term term) {
    Term current = term;
    while (current instanceof Reference reference) {
      Term target = reference.target;
      if (target == null) {
        break;
      }
      current = target;
    }
    return current;
  }
}
