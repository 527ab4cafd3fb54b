package dev.trestle.formats.job;

import dev.trestle.RealExpr;
import dev.trestle.Result;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.formats.linear.LargeBounds;
import dev.trestle.formats.linear.LinearFile;
import dev.trestle.formats.linear.NearMiss;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Says why another solver may give another answer for an MPS or LP file, by solving variants of it.
 *
 * @param solver solves a variant for at most some time
 * @param elapsed how long the job has run
 */
record Diagnosis(
    Source source,
    Format format,
    BiFunction<Contents, Duration, Result> solver,
    Supplier<Duration> elapsed) {
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  /** For a run that was stopped: a note, if rounding may be why it has no solution. */
  static Optional<String> atLimit(Reading reading, Rational tolerance, JobOutcome ending) {
    return reading.looksRounded() && tolerance.signum() == 0 && ending.status() == Status.UNKNOWN
        ? Optional.of(
            "No solution was found that fits the numbers exactly as written. Some of them look"
                + " rounded, so there may be none. To allow for rounding, use --float-tolerance 1e-9.")
        : Optional.empty();
  }

  /** For a file without a solution: a note, if it has none only because of rounding. */
  Optional<String> nearMiss() throws IOException {
    NearMiss miss = new NearMiss(Reading.linear(source, format));
    return miss.problem()
        .flatMap(problem -> solver.apply(problem, PATIENCE.plus(elapsed.get())).solution())
        .flatMap(miss::describe)
        .map(Source::printable);
  }

  /** For a proof that reaches none of the large bounds: a warning, if it fails without them. */
  Optional<String> withoutLargeBounds(Contents solved, JobOutcome ending) throws IOException {
    LinearFile file = Reading.linear(source, format);
    file.overrideSense(solved.maximize());
    LargeBounds bounds = new LargeBounds(file);
    LargeBounds.remove(file);
    Contents open = file.build();
    Solution best = ending.solution();
    RealExpr objective = solved.objective();
    Result result =
        solver.apply(
            best != null
                ? open
                : new Contents(open.model(), null, false, open.variables(), List.of()),
            PATIENCE);
    boolean differs =
        result.status() == Status.UNBOUNDED || (best == null && result.solution().isPresent());
    if (best != null && objective != null && result.objective().isPresent()) {
      Rational gain = result.objective().orElseThrow().subtract(best.value(objective));
      // An optimum that is not linear may be a little off, so the better one must pass a bound too.
      differs |=
          gain.signum() == (solved.maximize() ? 1 : -1)
              && result.solution().flatMap(bounds::warning).isPresent();
    }
    return differs
        ? Optional.of(result.solution().flatMap(bounds::warning).orElseGet(bounds::warning))
        : Optional.empty();
  }
}
