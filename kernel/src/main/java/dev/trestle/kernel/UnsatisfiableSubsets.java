package dev.trestle.kernel;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds a minimal unsatisfiable subset (MUS) by deletion, to explain why a problem has no solution.
 */
public final class UnsatisfiableSubsets {
  /** What solving a part of the problem established. */
  public enum Verdict {
    UNSATISFIABLE,
    SATISFIABLE,
    UNKNOWN
  }

  /**
   * An unsatisfiable subset.
   *
   * @param isMinimal whether it is known to become satisfiable if any one element goes
   */
  public record Subset<T>(List<T> elements, boolean isMinimal) {}

  private UnsatisfiableSubsets() {}

  /**
   * Shrinks an unsatisfiable list as far as the verdicts and the limits allow. It tries to drop
   * long runs first, so a few culprits among many are found in few tests.
   */
  public static <T> Subset<T> shrink(
      List<T> unsatisfiable, Function<List<T>, Verdict> test, Limits limits) {
    List<T> kept = unsatisfiable;
    boolean isMinimal = true;
    try {
      for (int run = Integer.highestOneBit(kept.size()); run >= 1; run /= 2) {
        for (int end = kept.size(); end > 0; end -= run) {
          limits.checkWhole();
          List<T> without =
              Stream.concat(
                      kept.subList(0, Math.max(0, end - run)).stream(),
                      kept.subList(end, kept.size()).stream())
                  .toList();
          Verdict verdict = test.apply(without);
          if (verdict == Verdict.UNSATISFIABLE) {
            kept = without;
          } else if (verdict == Verdict.UNKNOWN && run == 1) {
            isMinimal = false;
          }
        }
      }
    } catch (LimitReached limit) {
      return new Subset<>(kept, false);
    }
    // The last pass tried to drop each element from a superset of what is kept, and a subset of a
    // satisfiable set is satisfiable.
    return new Subset<>(kept, isMinimal);
  }
}
