package dev.trestle.search.report;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import dev.trestle.search.task.Optimum;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The log of one search: notes, a line for each solution, and others now and then. Thread-safe. */
public final class ProgressLog {
  private static final String LAYOUT = "%9s %16s %16s %9s %10s  %s";
  private static final MathContext DIGITS = new MathContext(10);

  /** A bound may rise thousands of times a second. */
  private static final Duration BETWEEN_BOUNDS = Duration.ofMillis(500);

  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(5);

  private final Consumer<? super String> reader;
  private final Statistics statistics;
  private final Limits clock;
  private volatile Duration lastLine = Duration.ZERO;
  private boolean hasHeading;
  private @Nullable Rational shownBest;
  private @Nullable Rational shownBound;

  public ProgressLog(Consumer<? super String> reader, Statistics statistics, Limits clock) {
    this.reader = reader;
    this.statistics = statistics;
    this.clock = clock;
  }

  public synchronized void note(String line) {
    reader.accept(line);
  }

  public synchronized void advanced(boolean isSolution) {
    boolean isDue =
        isSolution
            ? !Objects.equals(shownBest, statistics.best())
            : shownBound == null || hasPassed(BETWEEN_BOUNDS);
    if (isDue) {
      String worker = statistics.worker().isEmpty() ? "search" : statistics.worker();
      row(isSolution ? worker : "bound by " + worker);
    }
  }

  /** Shows that the search is alive, if nothing else has for a while. */
  public void tick() {
    if (hasPassed(LONGEST_SILENCE)) {
      row("");
    }
  }

  private boolean hasPassed(Duration pause) {
    return clock.elapsed().minus(lastLine).compareTo(pause) >= 0;
  }

  /** Shows the present state, with a remark in the last column. */
  public synchronized void row(String remark) {
    if (!hasHeading) {
      hasHeading = true;
      reader.accept(
          String.format(Locale.ROOT, LAYOUT, "time", "best", "bound", "gap", "nodes", "found by"));
    }
    lastLine = clock.elapsed();
    Rational best = statistics.best();
    Rational bound = statistics.bound();
    shownBest = best;
    shownBound = bound;
    reader.accept(
        String.format(
                Locale.ROOT,
                LAYOUT,
                String.format(Locale.ROOT, "%.2fs", (double) lastLine.toMillis() / 1000),
                rounded(best),
                rounded(bound),
                best == null || bound == null ? "-" : percent(Optimum.gap(best, bound)),
                statistics.total(Statistics::nodes),
                remark)
            .stripTrailing());
  }

  /** A gap that is not zero never shows as that. */
  static String percent(double gap) {
    return gap > 0 && gap < 1e-4 ? "<0.01%" : String.format(Locale.ROOT, "%.2f%%", 100 * gap);
  }

  private static String rounded(@Nullable Rational value) {
    return value == null
        ? "-"
        : new BigDecimal(value.numerator())
            .divide(new BigDecimal(value.denominator()), DIGITS)
            .toString();
  }

  /** Shows how the work was shared among the plug-ins, and how often each found something. */
  public synchronized void showWorkers() {
    statistics
        .workers()
        .forEach(
            (name, done) ->
                reader.accept(
                    String.format(
                        Locale.ROOT,
                        "  %-44s %7d turns %7d successful %9.2f M work",
                        name,
                        done.turns(),
                        done.successes(),
                        (double) done.work() / 1e6)));
  }
}
