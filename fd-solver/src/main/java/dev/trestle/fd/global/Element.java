package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Offset;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.List;

/**
 * {@code result = variables[index]}, counting from 1. Domain consistent on words, and otherwise
 * bounds consistent on the result. The index must already be in range.
 */
public final class Element extends ListPropagator {
  private final IntVariable index;
  private final IntVariable result;

  public Element(IntVariable index, List<IntVariable> variables, IntVariable result) {
    super(Priority.LINEAR, Event.DOMAIN, variables, List.of(index, result));
    this.index = index;
    this.result = result;
  }

  @Override
  protected Outcome propagate() {
    long start = result.min();
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    long window = 0;
    for (long i = index.min(); i <= index.max(); i = index.next(i)) {
      IntVariable entry = variables[(int) i - 1];
      if (meets(entry)) {
        low = Math.min(low, entry.min());
        high = Math.max(high, entry.max());
        window |= entry.isWord() ? entry.window(start) : -1L;
      } else if (!index.remove(i)) {
        return Outcome.FAILED;
      }
    }
    if ((result.isWord() && !result.keepWindow(start, window)) || !result.between(low, high)) {
      return Outcome.FAILED;
    }
    IntVariable chosen = variables[(int) index.min() - 1];
    return Outcome.repeatIf(
        !index.isFixed() || (Offset.copy(chosen, result, 0) && Offset.copy(result, chosen, 0)));
  }

  private boolean meets(IntVariable entry) {
    if (entry.isFixed() || result.isFixed()) {
      return entry.isFixed() ? result.contains(entry.min()) : entry.contains(result.min());
    }
    if (entry.isWord() && result.isWord()) {
      return (entry.window(result.min()) & result.window(result.min())) != 0;
    }
    return entry.min() <= result.max() && result.min() <= entry.max();
  }
}
