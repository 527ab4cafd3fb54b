package dev.trestle.fd.learning;

import dev.trestle.kernel.IntList;

/**
 * The events in the nogood that conflict analysis is building, each with the bound that is needed
 * of it.
 */
final class Marks {
  private boolean[] marked = {};
  private long[] needs = {};
  private final IntList touched = new IntList();

  void reserve(int events) {
    if (marked.length < events) {
      marked = new boolean[2 * events];
      needs = new long[2 * events];
    }
  }

  boolean has(int event) {
    return marked[event];
  }

  long need(int event) {
    return needs[event];
  }

  boolean holds(int event, long need) {
    return event < marked.length && marked[event] && needs[event] >= need;
  }

  /** Returns whether the event is new. */
  boolean mark(int event, long need) {
    if (marked[event]) {
      needs[event] = Math.max(needs[event], need);
      return false;
    }
    marked[event] = true;
    needs[event] = need;
    touched.add(event);
    return true;
  }

  void clear() {
    while (!touched.isEmpty()) {
      marked[touched.removeLast()] = false;
    }
  }
}
