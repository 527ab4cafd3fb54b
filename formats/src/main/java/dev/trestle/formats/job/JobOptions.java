package dev.trestle.formats.job;

import dev.trestle.Report;
import dev.trestle.number.Rational;
import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to solve a file.
 *
 * @param all whether a problem without an objective is searched for more than one solution
 * @param maxSolutions how many solutions end the search
 * @param freeSearch whether the search annotations of FlatZinc are only advice
 * @param timeLimit counted from the start of reading
 * @param floatTolerance for FlatZinc, or null for the default
 */
public record JobOptions(
    boolean all,
    long maxSolutions,
    boolean freeSearch,
    long seed,
    boolean projection,
    @Nullable Duration timeLimit,
    @Nullable Rational floatTolerance,
    @Nullable Report report)
    implements Serializable {
  /** For the second run of a comparison. */
  public JobOptions opposite(Duration limit) {
    return new JobOptions(
        all, maxSolutions, freeSearch, seed, !projection, limit, floatTolerance, report);
  }

  /** For a worker, whose caller keeps the time. */
  JobOptions unlimited() {
    return new JobOptions(
        all, maxSolutions, freeSearch, seed, projection, null, floatTolerance, null);
  }
}
