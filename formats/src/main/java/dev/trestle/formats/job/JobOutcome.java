package dev.trestle.formats.job;

import dev.trestle.Duals;
import dev.trestle.Progress;
import dev.trestle.Result;
import dev.trestle.SearchStoppedException;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.number.Rational;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a job ended.
 *
 * @param exhausted whether it is proved that no other or better solution is left
 * @param result that of the search, if there was one and it ended by itself
 */
public record JobOutcome(
    Status status,
    @Nullable Solution solution,
    @Nullable Rational bound,
    boolean exhausted,
    Progress work,
    boolean stoppedAtGap,
    @Nullable Result result) {
  JobOutcome(
      Status status,
      @Nullable Solution solution,
      @Nullable Rational bound,
      boolean exhausted,
      Progress work) {
    this(status, solution, bound, exhausted, work, false, null);
  }

  /** The duals at an optimum, unless the model has none or the time limit comes first. */
  public Optional<Duals> duals() {
    try {
      return Optional.ofNullable(result).map(Result::duals);
    } catch (IllegalStateException | SearchStoppedException none) {
      return Optional.empty();
    }
  }
}
