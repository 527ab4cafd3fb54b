package dev.trestle.search.mip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Relation;
import org.junit.jupiter.api.Test;

/** The cuts that come from probing must fire, and close the gap that they are made for. */
class ProbingCutsTest {
  /** Runs the cuts of the root to their end, and returns its bound. */
  private static double cut(SmallMip mip) {
    CutLoop loop = mip.cutLoop();
    boolean cutting = true;
    while (cutting && mip.toRoot()) {
      cutting = loop.step();
    }
    return loop.bound();
  }

  private static long successes(SmallMip mip, String separator) {
    return mip.statistics.workers().get(separator).successes();
  }

  /** Each pair of six items is in conflict. The LP takes half of each. */
  @Test
  void pairwiseConflictsGiveACliqueCut() {
    SmallMip mip = new SmallMip(6, 1);
    for (int a = 0; a < 6; a++) {
      for (int b = 0; b < a; b++) {
        int[] pair = new int[6];
        pair[a] = 1;
        pair[b] = 1;
        mip.require(pair, Relation.LE, 1);
      }
    }
    assertEquals(-15, cut(mip.minimize(-10, -11, -12, -13, -14, -15)), 1e-3);
    assertTrue(successes(mip, "clique cuts") > 0);
  }

  /** One row lets an open depot serve two clients. Probing bounds each of them by the depot. */
  @Test
  void anAggregatedBigMGivesImpliedBounds() {
    SmallMip mip =
        new SmallMip(3, 10)
            .require(new int[] {1}, Relation.LE, 1)
            .require(new int[] {-20, 1, 1}, Relation.LE, 0)
            .minimize(30, -4, 1);
    assertEquals(-10, cut(mip), 1e-3);
    assertTrue(successes(mip, "implied-bound cuts") > 0);
  }
}
