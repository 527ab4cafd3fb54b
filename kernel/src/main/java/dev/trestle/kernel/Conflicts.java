package dev.trestle.kernel;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Explains why a problem has no solution. */
public final class Conflicts {
  private Conflicts() {}

  /**
   * A part of a conflicting list that still conflicts, and no longer does if any one element goes.
   * It tries to drop long runs first, so a few culprits among many are found in few tests.
   */
  public static <T> List<T> minimal(List<T> conflicting, Predicate<List<T>> conflicts) {
    List<T> kept = conflicting;
    for (int run = Integer.highestOneBit(conflicting.size()); run >= 1; run /= 2) {
      for (int end = kept.size(); end > 0; end -= run) {
        List<T> without =
            Stream.concat(
                    kept.subList(0, Math.max(0, end - run)).stream(),
                    kept.subList(end, kept.size()).stream())
                .toList();
        if (conflicts.test(without)) {
          kept = without;
        }
      }
    }
    return kept;
  }
}
