package dev.trestle.fd.search;

import dev.trestle.fd.IntVariable;
import org.jspecify.annotations.Nullable;

/**
 * A step on a path of the search: a variable lies in a range, or that was refuted.
 *
 * @param earlier the step before, or null at the root
 */
record Decision(
    IntVariable variable, long low, long high, boolean refuted, @Nullable Decision earlier) {
  boolean isInside() {
    return low <= variable.min() && variable.max() <= high;
  }

  boolean isOutside() {
    return variable.next(low - 1) > high;
  }

  boolean enter() {
    return variable.between(low, high);
  }

  boolean exclude() {
    return variable.removeRange(low, high);
  }
}
