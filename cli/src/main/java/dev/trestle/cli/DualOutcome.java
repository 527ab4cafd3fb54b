package dev.trestle.cli;

import dev.trestle.Duals;
import dev.trestle.Result;
import dev.trestle.SearchStoppedException;
import dev.trestle.Status;
import dev.trestle.formats.job.Job;
import dev.trestle.formats.job.JobOutcome;
import dev.trestle.formats.solution.Certificate;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What {@code --duals} and {@code --sensitivity} add to the outcome of a job.
 *
 * @param note why something that was asked for is missing
 */
record DualOutcome(
    @Nullable Duals duals,
    @Nullable SensitivityReport report,
    @Nullable Certificate certificate,
    @Nullable String note) {
  static final DualOutcome NONE = new DualOutcome(null, null, null, null);
  static final DualOutcome LATE = missing("There are no duals: a limit was reached first.");

  private static DualOutcome missing(String note) {
    return new DualOutcome(null, null, null, note);
  }

  /** A ray takes a solve of its own, so it is looked for only if a file is to hold it. */
  static DualOutcome of(Job job, JobOutcome ending, boolean wantsRay) throws IOException {
    Result result = ending.result();
    if (job.isFlatZinc()) {
      return missing("There are no duals: FlatZinc has no rows.");
    }
    if (ending.status() == Status.INFEASIBLE && wantsRay) {
      return job.farkasRay()
          .map(ray -> new DualOutcome(null, null, ray, null))
          .orElse(
              job.isDue()
                  ? LATE
                  : missing(
                      "There is no Farkas ray: it needs linear rows of MPS or LP that conflict even without integers."));
    }
    try {
      if (result == null) {
        return LATE;
      }
      Duals duals = result.duals();
      return new DualOutcome(
          duals,
          SensitivityReport.withoutRanges(job, duals),
          new Certificate(false, duals.values()),
          null);
    } catch (SearchStoppedException limit) {
      return LATE;
    } catch (IllegalStateException none) {
      return missing("T" + Job.printable(String.valueOf(none.getMessage())).substring(1) + ".");
    }
  }

  DualOutcome withRanges(Job job) {
    return duals == null
        ? this
        : SensitivityReport.withRanges(job, duals)
            .map(ranged -> new DualOutcome(duals, ranged, certificate, null))
            .orElseGet(this::withoutRanges);
  }

  DualOutcome withoutRanges() {
    return duals == null
        ? this
        : new DualOutcome(
            duals, report, certificate, "There are no ranges: a limit was reached first.");
  }
}
