package dev.trestle.fd.learning;

import dev.trestle.fd.IntVariable;

/**
 * The numbering of views. A <em>view</em> is an integer variable {@code x} or its negation {@code
 * -x}, as an {@code int}: twice the variable's index, plus one if it is negated.
 *
 * <p>An upper bound of {@code x} is a lower bound of {@code -x}, so code that works on views needs
 * only lower bounds. {@link Inequality#opposite} turns one view of a variable into the other.
 */
public final class Views {
  private Views() {}

  /** The view {@code x}. */
  public static int viewOf(IntVariable x) {
    return 2 * x.index();
  }

  /** The view {@code -x}. */
  public static int negatedViewOf(IntVariable x) {
    return 2 * x.index() + 1;
  }

  /** Whether a view is the variable itself, and not its negation. */
  public static boolean isPositiveView(int view) {
    return (view & 1) == 0;
  }

  /** The index of the variable in its store. */
  public static int variableIndex(int view) {
    return view >> 1;
  }
}
