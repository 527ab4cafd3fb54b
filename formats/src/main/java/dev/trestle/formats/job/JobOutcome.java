package dev.trestle.formats.job;

import dev.trestle.Progress;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.number.Rational;
import org.jspecify.annotations.Nullable;

/**
 * How a job ended.
 *
 * @param exhausted whether it is proved that no other or better solution is left
 */
public record JobOutcome(
    Status status,
    @Nullable Solution solution,
    @Nullable Rational bound,
    boolean exhausted,
    Progress work,
    boolean stoppedAtGap) {
  JobOutcome(
      Status status,
      @Nullable Solution solution,
      @Nullable Rational bound,
      boolean exhausted,
      Progress work) {
    this(status, solution, bound, exhausted, work, false);
  }
}
