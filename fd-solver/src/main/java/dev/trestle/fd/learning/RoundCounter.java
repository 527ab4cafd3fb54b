package dev.trestle.fd.learning;

import dev.trestle.kernel.Engine;
import java.util.Arrays;

/**
 * Counts how often each view is narrowed in one round of propagation, to notice slow convergence.
 */
final class RoundCounter {
  private final Engine engine;
  private long[] rounds = {};
  private int[] counts = {};

  RoundCounter(Engine engine) {
    this.engine = engine;
  }

  /** Counts one more, and returns the total. */
  int count(int view) {
    if (view >= counts.length) {
      counts = Arrays.copyOf(counts, 2 * view + 2);
      rounds = Arrays.copyOf(rounds, counts.length);
    }
    if (rounds[view] != engine.round()) {
      rounds[view] = engine.round();
      counts[view] = 0;
    }
    return ++counts[view];
  }
}
