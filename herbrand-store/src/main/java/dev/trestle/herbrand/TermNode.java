package dev.trestle.herbrand;

/**
 * A node of a term graph: a {@link Variable}, a {@link Compound}, a constant or a foreign value.
 */
public abstract class TermNode {
  protected TermNode() {}

  /** Follows the links from bound variables and other references to what they stand for. */
  public static TermNode resolve(TermNode term) {
    TermNode current = term;
    while (current instanceof Reference reference) {
      TermNode target = reference.target;
      if (target == null) {
        break;
      }
      current = target;
    }
    return current;
  }
}
