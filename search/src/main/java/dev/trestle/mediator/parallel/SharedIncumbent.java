package dev.trestle.mediator.parallel;

import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import dev.trestle.search.heuristic.SolutionPool;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the explorers of one search tell each other and its caller. Any thread may use it. */
public final class SharedIncumbent {
  private final Aim aim;
  private final Rational sign;
  private final Statistics statistics;
  private final Consumer<FoundSolution> reader;
  private final SolutionPool pool = new SolutionPool();
  private volatile @Nullable FoundSolution best;
  private volatile @Nullable Rational bound;
  private volatile Summary summary = Summary.NOTHING;
  private volatile boolean isClosed;

  /**
   * Makes an incumbent that is empty.
   *
   * @param statistics are told the objective and its bound, with the user's sign
   * @param reader is shown each solution that is worth it, on one thread at a time
   */
  public SharedIncumbent(
      Aim aim, boolean maximize, Statistics statistics, Consumer<FoundSolution> reader) {
    this.aim = aim;
    this.sign = Rational.of(maximize ? -1 : 1);
    this.statistics = statistics;
    this.reader = reader;
  }

  public Statistics statistics() {
    return statistics;
  }

  /** Solutions of the presolved problem, if the search has one. */
  public SolutionPool pool() {
    return pool;
  }

  public Aim aim() {
    return aim;
  }

  public boolean maximizes() {
    return sign.signum() < 0;
  }

  /** Passes a solution on and returns true, unless it has a score and another has done as well. */
  public synchronized boolean post(FoundSolution found) {
    Score score = found.score();
    if (score != null) {
      if (!score.beats(score())) {
        return false;
      }
      best = found;
      if (aim == Aim.BEST) {
        statistics.reportBest(score.value().middle().multiply(sign));
      }
    }
    reader.accept(found);
    return true;
  }

  /** Takes the score of a solution that has been found elsewhere, and shows the reader nothing. */
  public synchronized void requireBetterThan(Score score) {
    if (score.beats(score())) {
      best = new FoundSolution(List.of(), true, score);
    }
  }

  public @Nullable FoundSolution best() {
    return best;
  }

  /** The score to beat. */
  public @Nullable Score score() {
    FoundSolution known = best;
    return known == null ? null : known.score();
  }

  /** Takes note that no solution of the whole problem scores below this. */
  public synchronized void raiseBound(Rational least) {
    if (aim == Aim.BEST && (bound == null || least.compareTo(bound) > 0)) {
      bound = least;
      statistics.reportBound(least.multiply(sign));
    }
  }

  public @Nullable Rational bound() {
    return bound;
  }

  /** Takes the summary of a subproblem, which must come only once. */
  public synchronized void add(Summary part) {
    summary = isClosed ? summary : summary.plus(part);
  }

  public Summary summary() {
    return summary;
  }

  /** For a search that starts again by other means. What was found still stands. */
  public synchronized void forgetSummary() {
    summary = Summary.NOTHING;
  }

  /** Takes the summary of a search of the whole problem, in place of what others have left open. */
  public synchronized void close(Summary whole) {
    isClosed = true;
    summary = summary.unbounded() ? Summary.UNBOUNDED : whole;
  }

  boolean isClosed() {
    return isClosed;
  }

  /** Whether the subproblems that are left can change nothing. */
  public boolean isSettled() {
    return isClosed || summary.unbounded() || (aim == Aim.FIRST && best != null);
  }
}
