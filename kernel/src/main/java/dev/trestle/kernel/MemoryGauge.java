package dev.trestle.kernel;

/** How full the memory is. */
public final class MemoryGauge {
  private MemoryGauge() {}

  /**
   * Whether the part in use is below a share of the most there can be. Garbage is collected first,
   * but only if the part is above the threshold.
   */
  public static boolean isUsedLessThan(double share, double threshold) {
    if (use() <= threshold) {
      return true;
    }
    System.gc();
    return use() <= share;
  }

  private static double use() {
    Runtime runtime = Runtime.getRuntime();
    return (double) (runtime.totalMemory() - runtime.freeMemory()) / (double) runtime.maxMemory();
  }
}
