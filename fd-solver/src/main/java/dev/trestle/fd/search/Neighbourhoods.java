package dev.trestle.fd.search;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Engine;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Large-neighbourhood search (Shaw, 1998): most variables go back to their values in the best
 * solution. The part left free grows while it is exhausted quickly, and shrinks while it is not.
 */
final class Neighbourhoods {
  private static final double ADAPTATION = 1.15;

  /** How many times the free variables are counted while they are being fixed. */
  private static final int COUNTS = 64;

  private final FdStore store;
  private final IntVariable[] variables;
  private final ConflictWeights weights;
  private final int[] shuffled;
  private double freePart = 0.2;

  Neighbourhoods(FdStore store, IntVariable[] variables, ConflictWeights weights) {
    this.store = store;
    this.variables = variables;
    this.weights = weights;
    shuffled = IntStream.range(0, variables.length).toArray();
  }

  void adapt(boolean exhausted) {
    freePart =
        Math.max(
            2.0 / variables.length,
            Math.min(0.9, exhausted ? freePart * ADAPTATION : freePart / ADAPTATION));
  }

  /**
   * Fixes variables in a random order, or from a random place on. A value that fails is skipped.
   */
  void enter(long[] best) {
    Engine engine = store.engine();
    SplittableRandom random = store.random();
    int size = variables.length;
    int start = random.nextBoolean() ? random.nextInt(size) : -1;
    double wanted = freePart * weights.countFree();
    for (int k = 0;
        k < size && (k % (1 + size / COUNTS) != 0 || weights.countFree() > wanted);
        k++) {
      int drawn = k + random.nextInt(size - k);
      int i = shuffled[drawn];
      shuffled[drawn] = shuffled[k];
      shuffled[k] = i;
      i = start < 0 ? i : (start + k) % size;
      if (!variables[i].isFixed() && variables[i].contains(best[i])) {
        long mark = engine.mark();
        if (!variables[i].fix(best[i]) || !engine.propagate()) {
          engine.undoTo(mark);
        }
      }
    }
  }
}
