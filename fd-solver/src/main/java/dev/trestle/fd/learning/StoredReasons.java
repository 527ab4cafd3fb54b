package dev.trestle.fd.learning;

import dev.trestle.kernel.TrailedLong;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The reasons of {@link Explainer.Eager} propagators, on a stack that shrinks on backtracking. */
final class StoredReasons {
  private final EventLog log;
  private final TrailedLong top;
  private @Nullable Reason draft;

  // A reason is its length, or -1 if it was given up, and then its events with their bounds.
  private int[] events = new int[256];
  private long[] needs = new long[256];

  StoredReasons(EventLog log) {
    this.log = log;
    top = new TrailedLong(log.store().engine().trail(), 0);
  }

  Reason start() {
    Reason reason = draft == null ? new Reason(log) : draft;
    draft = reason;
    reason.reset(log.size);
    return reason;
  }

  /** Stores a reason, and returns its offset. */
  int keep(Reason reason) {
    int start = top.getInt();
    int end = start + 1 + reason.size;
    if (end > events.length) {
      events = Arrays.copyOf(events, 2 * end);
      needs = Arrays.copyOf(needs, 2 * end);
    }
    events[start] = reason.givenUp ? -1 : reason.size;
    System.arraycopy(reason.events, 0, events, start + 1, reason.size);
    System.arraycopy(reason.needs, 0, needs, start + 1, reason.size);
    top.set(log.level() == 0 ? start : end);
    return start;
  }

  void copy(int start, Reason into) {
    if (events[start] < 0) {
      into.giveUp();
    }
    for (int i = start + 1; i <= start + events[start]; i++) {
      into.add(events[i], needs[i]);
    }
  }
}
