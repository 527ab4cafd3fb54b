package dev.trestle;

import java.util.List;

/**
 * A propagator that you write yourself. See {@link Globals#custom}.
 *
 * <p>It must keep no state between calls, must remove no value that is part of a solution, and must
 * return false if all variables are fixed and the constraint does not hold. It is called again
 * after its own changes, so it need not loop.
 */
@FunctionalInterface
public interface Filter {
  /** Which changes to a variable call the filter again. */
  enum Wake {
    /** It has become fixed. */
    WHEN_FIXED,
    /** Its least or its greatest value has changed. */
    ON_BOUNDS,
    /** It has lost any value. */
    ON_ANY_CHANGE
  }

  /** Narrows the domains, which come in the order of the variables. Returns false on a conflict. */
  boolean narrow(List<Domain> domains);
}
