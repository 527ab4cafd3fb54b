package dev.trestle.search.lcg;

import dev.trestle.fd.IntVariable;
import dev.trestle.search.lp.LeafProgram;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The best solution so far, as a search that learns sees it. Its objective is always minimised. */
public interface Incumbent {
  /**
   * Examines a leaf, at which all small variables are fixed. Returns whether it is a wanted
   * solution.
   *
   * @param reals what the rows over the reals have there, if there are any
   */
  boolean offer(LeafProgram.@Nullable Solved reals);

  /** Lets a search by other means take its turn, now that this one has done so much work. */
  default void shareTime(long work) {}

  /** The values of a good solution that was found elsewhere since the last call, if any was. */
  default Map<IntVariable, Long> takeGuide() {
    return Map.of();
  }

  /** Is shown an optimum of the LP at the root. A variable that it lacks has NaN. */
  default void relaxed(ToDoubleFunction<IntVariable> point) {}

  /** Takes note that a leaf was left with no proof either way. */
  void leaveOpen(String reason);

  /** The greatest objective that is still wanted, or {@link Long#MAX_VALUE}. */
  long limit();

  /** Whether no other solution is wanted at all. */
  boolean isFinal();

  /** Takes note that no solution within the limit has an objective below this. */
  void raiseBound(long least);

  /** Whether no leaf whose variables satisfy their constraints can fail for another cause. */
  boolean acceptsAll();
}
