package dev.trestle.search.heuristic;

import dev.trestle.real.search.Witness;
import java.io.Serializable;
import java.util.List;

/**
 * A solution of a problem that has passed the exact check.
 *
 * @param values the nearest doubles, by variable; nobody may change them
 * @param objective zero if the problem has none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Candidate(double[] values, List<Witness.Value> exact, double objective)
    implements Serializable {
  private static final double LARGE_GAIN = 0.1;

  /** Whether another objective is better by so much that its solution should be posted at once. */
  public boolean isFarAbove(double other) {
    return objective - other > LARGE_GAIN * Math.abs(objective);
  }
}
