package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Literals.idOf;

import java.util.Arrays;

/**
 * Explains a lower bound on a sum with positive weights, with lifting. If the bounds of the terms
 * add up to more than is needed, the excess is used to weaken the reason: a term goes back to an
 * earlier bound, or is left out. The terms that changed last are weakened first.
 */
public final class SumReason {
  private static final int INDEX_BITS = 32;

  private final EventLog log;
  private final Reason reason;

  /** An event in the high half, and the position of its weight in the low one. */
  private long[] keys = new long[16];

  private long[] weights = new long[16];
  private boolean[] isLiteral = new boolean[16];
  private long[] needs = new long[16];
  private int size;
  private long lightest;

  SumReason(EventLog log, Reason reason) {
    this.log = log;
    this.reason = reason;
  }

  SumReason start() {
    size = 0;
    lightest = Long.MAX_VALUE;
    return this;
  }

  /** Adds a term, and returns the lower bound that its view had. */
  public long view(int view, long weight) {
    long bound = log.bound[view];
    int event = log.latest[view];
    for (; event >= reason.position; event = log.previous[event]) {
      bound = log.old[event];
    }
    bound &= log.mask[view];
    push(earliestImplying(event, bound), weight, bound, false);
    return bound;
  }

  /** The earliest event that implies a bound, searching back from one that does. */
  private int earliestImplying(int from, long bound) {
    int event = from;
    while (event >= log.rootSize && log.old[event] >= bound) {
      event = log.previous[event];
    }
    return event;
  }

  /**
   * Adds a term that is 1 if a literal holds. Returns 1 if the literal was true, and otherwise 0.
   */
  public long literal(int literal, long weight) {
    if (!reason.wasTrue(literal)) {
      return 0;
    }
    push(log.literals.event[idOf(literal)], weight, log.literals.bound(literal), true);
    return 1;
  }

  /** Adds a term of an {@link Inequality}, and returns the least that it was. */
  public long term(int term, long weight) {
    return isLiteral(term) ? literal(literalOf(term), weight) : view(term, weight);
  }

  private void push(int event, long weight, long need, boolean ofLiteral) {
    if (event < log.rootSize) {
      return;
    }
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      weights = Arrays.copyOf(weights, 2 * size);
      needs = Arrays.copyOf(needs, 2 * size);
      isLiteral = Arrays.copyOf(isLiteral, 2 * size);
    }
    keys[size] = (long) event << INDEX_BITS | size;
    weights[size] = weight;
    needs[size] = need;
    isLiteral[size++] = ofLiteral;
    lightest = Math.min(lightest, weight);
  }

  /** Adds the terms to the reason, so that their sum falls by at most the slack. */
  public void finish(long slack) {
    assert slack >= 0;
    long left = slack;
    if (left >= lightest) {
      Arrays.sort(keys, 0, size);
    }
    // A term that the nogood has already costs nothing, so no slack is spent on it.
    for (int k = size - 1; k >= 0 && left >= lightest; k--) {
      int event = (int) (keys[k] >> INDEX_BITS);
      int i = (int) keys[k];
      if (weights[i] > left || log.marks.holds(event, needs[i])) {
        continue;
      }
      if (isLiteral[i]) {
        left -= weights[i];
        event = -1;
      }
      while (event >= log.rootSize) {
        long older = log.old[event] & log.mask[log.view[event]];
        if (needs[i] - older > left / weights[i]) {
          break;
        }
        left -= weights[i] * (needs[i] - older);
        needs[i] = older;
        event = earliestImplying(event, older);
      }
      keys[k] = (long) event << INDEX_BITS | i;
    }
    for (int k = 0; k < size; k++) {
      int event = (int) (keys[k] >> INDEX_BITS);
      int i = (int) keys[k];
      // The remaining slack weakens the bound, as far as it still needs the same event.
      if (event >= log.rootSize
          && left >= weights[i]
          && !isLiteral[i]
          && !log.marks.holds(event, needs[i])) {
        long step =
            Math.min(left / weights[i], needs[i] - log.old[event] - 1) & log.mask[log.view[event]];
        left -= step * weights[i];
        needs[i] -= step;
      }
      reason.add(event, needs[i]);
    }
  }
}
