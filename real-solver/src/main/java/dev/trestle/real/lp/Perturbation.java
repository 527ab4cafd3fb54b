package dev.trestle.real.lp;

import java.util.BitSet;
import java.util.SplittableRandom;

/** The small changes of the costs that break ties, and keep missing bounds out of safe bounds. */
final class Perturbation {
  /** Breaks the ties among the 0/1 columns, relative to their costs. */
  static final double TIE_BREAK = 2e-7;

  /** Makes the reduced cost of a column with a distant bound point safely away from that. */
  private static final double TILT = 6 * Vertex.DUAL_TOLERANCE;

  /** A bound further away than this would magnify the error of a reduced cost in a safe bound. */
  private static final double DISTANT = 1e3;

  private Perturbation() {}

  /** Sets the changes of the first so many columns. They are the same at each call. */
  static void fill(double[] changes, int width, double[] cost, SafeBound safe, BitSet binaries) {
    SplittableRandom random = new SplittableRandom(1);
    for (int j = 0; j < width; j++) {
      double below = Math.abs(safe.lower[j]);
      double above = Math.abs(safe.upper[j]);
      double size = 0;
      if (binaries.get(j)) {
        size = TIE_BREAK * (Math.abs(cost[j]) + 1 / (1 + above));
      } else if (below != above && Math.max(below, above) > DISTANT) {
        size = below > above ? TILT : -TILT;
      }
      changes[j] = size * (1 + random.nextDouble());
    }
  }
}
