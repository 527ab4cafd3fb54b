package dev.trestle.formats.job;

import dev.trestle.Report;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.text.Format;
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
 * @param floatTolerance null for the default of the format
 * @param maximize the sense of an MPS or LP file, or null for its own
 */
public record JobOptions(
    boolean all,
    long maxSolutions,
    boolean freeSearch,
    long seed,
    boolean projection,
    @Nullable Duration timeLimit,
    @Nullable Rational floatTolerance,
    @Nullable Boolean maximize,
    @Nullable Report report,
    Origin origin)
    implements Serializable {
  Rational tolerance(Format format) {
    Rational usual =
        format == Format.FLATZINC || format == Format.NL || origin != Origin.PERSON
            ? FlatZinc.TOLERANCE
            : Rational.ZERO;
    return floatTolerance == null ? usual : floatTolerance;
  }

  /** For the second run of a comparison. */
  public JobOptions opposite(Duration limit) {
    return new JobOptions(
        all,
        maxSolutions,
        freeSearch,
        seed,
        !projection,
        limit,
        floatTolerance,
        maximize,
        report,
        origin);
  }

  /** For a worker, whose caller keeps the time. */
  JobOptions unlimited() {
    return new JobOptions(
        all,
        maxSolutions,
        freeSearch,
        seed,
        projection,
        null,
        floatTolerance,
        maximize,
        null,
        origin);
  }
}
