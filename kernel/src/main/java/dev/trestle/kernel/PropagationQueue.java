package dev.trestle.kernel;

import java.util.Arrays;

/** The propagators that wait to run: a first-in, first-out ring for each priority. */
final class PropagationQueue {
  private final Ring[] rings = new Ring[Priority.values().length];

  /** Bit {@code r} is set while the ring of rank {@code r} holds something. */
  private int occupied;

  PropagationQueue() {
    for (int rank = 0; rank < rings.length; rank++) {
      rings[rank] = new Ring();
    }
  }

  boolean isEmpty() {
    return occupied == 0;
  }

  void add(Propagator propagator) {
    occupied |= 1 << propagator.rank;
    rings[propagator.rank].add(propagator);
  }

  Propagator remove() {
    Ring ring = rings[Integer.numberOfTrailingZeros(occupied)];
    Propagator first = ring.slots[ring.head++ & (ring.slots.length - 1)];
    if (ring.head == ring.tail) {
      occupied &= occupied - 1;
    }
    return first;
  }

  private static final class Ring {
    // The length is a power of two, and the counters wrap around freely.
    private Propagator[] slots = new Propagator[16];
    private int head;
    private int tail;

    void add(Propagator propagator) {
      if (tail - head == slots.length) {
        grow();
      }
      slots[tail++ & (slots.length - 1)] = propagator;
    }

    /** Two copies side by side keep every entry at its index under the wider mask. */
    private void grow() {
      Propagator[] wider = Arrays.copyOf(slots, 2 * slots.length);
      System.arraycopy(slots, 0, wider, slots.length, slots.length);
      slots = wider;
    }
  }
}
