package dev.trestle.real.spatial;

import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.ProvedPoint;
import dev.trestle.real.search.Witness;
import org.jspecify.annotations.Nullable;

/**
 * The incumbent of a global minimisation: its best solution so far, and the bounds of the parts
 * that are finished or were left open.
 */
public final class BestPoint {
  /** The relative gap at which the optimum counts as found. */
  private static final double GAP = Interval.TIGHT / 4;

  /** The gap is relative to an objective of at least this size. */
  private static final double LEAST_SIZE = 1e-3;

  /** Is shown each better solution. */
  public interface Reader {
    /** If the score is not attained, it is a limit that solutions approach. */
    void accept(ProvedPoint solution, Witness.Value score, boolean attained);
  }

  private final Reader reader;
  private Witness.@Nullable Value score;
  private boolean attained = true;
  private boolean isolated = true;
  private double cutoff = Double.POSITIVE_INFINITY;
  private boolean unbounded;

  /** Is set while it is known that any solution has ever better ones. */
  boolean hasRay;

  private double openBound = Double.POSITIVE_INFINITY;
  private @Nullable Rational enclosedBound;

  /** Starts with a score to beat, if there is one. */
  public BestPoint(Witness.@Nullable Value toBeat, boolean isAttained, Reader reader) {
    this.reader = reader;
    if (toBeat != null) {
      setScore(toBeat, isAttained);
    }
  }

  /** Takes the score of another search, if that is better. */
  public void follow(Witness.Value value, boolean isAttained) {
    if (score == null || value.high().compareTo(score.high()) < 0) {
      setScore(value, isAttained);
      isolated = true;
    }
  }

  private void setScore(Witness.Value value, boolean isAttained) {
    score = value;
    attained = isAttained;
    cutoff = value.enclosure().high();
  }

  /** No solution above this is wanted. */
  double cutoff() {
    return cutoff;
  }

  /** The score, if it is an exact limit that no solution so far attains. */
  @Nullable Rational limit() {
    return attained || score == null || !score.isExact() ? null : score.low();
  }

  /** Whether the score is a limit, and may be no greater than another. */
  boolean isLimitAtMost(Interval other) {
    return !attained && score != null && score.enclosure().low() <= other.high();
  }

  /** Whether the best solution is known not to be just a point on the way to an open end. */
  boolean isIsolated() {
    return isolated;
  }

  void offer(@Nullable ProvedPoint solution) {
    if (solution != null) {
      offer(solution, solution.objective(), true);
    }
  }

  void offer(ProvedPoint solution, Witness.Value value, boolean isAttained) {
    if (hasRay) {
      markUnbounded(solution);
      return;
    }
    int order = score == null ? -1 : value.high().compareTo(score.high());
    // Another enclosure of the same value is no improvement.
    boolean same =
        score != null && attained && !value.isExact() && value.high().compareTo(score.low()) >= 0;
    if (same
        ? order < 0 && !isolated && solution.isolated()
        : order < 0 || (order == 0 && isAttained && !attained)) {
      setScore(value, isAttained);
      isolated = solution.isolated();
      reader.accept(solution, value, isAttained);
    }
  }

  /** Takes a solution from which there are ever better ones. */
  void markUnbounded(ProvedPoint start) {
    unbounded = true;
    reader.accept(start, start.objective(), true);
  }

  /** Whether nothing at or above a bound can be better. */
  boolean excludes(double bound) {
    return bound == Double.POSITIVE_INFINITY || bound > cutoff || (bound == cutoff && attained);
  }

  /** Whether nothing at or above a bound is better by more than the gap. */
  boolean isWithinGap(double bound) {
    return excludes(bound) || (score != null && attained && isWithinGap(bound, cutoff));
  }

  /** Whether an objective counts as optimal, given a bound. */
  public static boolean isWithinGap(double bound, double objective) {
    return Double.isFinite(objective)
        && objective - bound <= GAP * Math.max(LEAST_SIZE, Math.abs(objective));
  }

  /** Takes note of a part that is done, and has nothing below a bound. */
  void finish(double bound) {
    if (!isWithinGap(bound)) {
      leaveOpen(bound);
    } else if (!excludes(bound)) {
      enclose(Rounding.exactly(bound));
    }
  }

  void finish(Rational bound) {
    int order = score == null ? -1 : bound.compareTo(score.high());
    if (order > 0 || (order == 0 && attained)) {
      return;
    }
    finish(Interval.enclosing(bound).low());
  }

  /** Takes note of the least that an optimum may be. */
  void enclose(Rational bound) {
    enclosedBound =
        enclosedBound == null || bound.compareTo(enclosedBound) < 0 ? bound : enclosedBound;
  }

  void leaveOpen(double bound) {
    openBound = Math.min(openBound, bound);
  }

  public boolean isUnbounded() {
    return unbounded;
  }

  /** The least bound of a part that was left without a proof, or infinity. */
  public double openBound() {
    return openBound;
  }

  /** The least bound of a part that was closed by the gap alone, if there was one. */
  public @Nullable Rational enclosedBound() {
    return enclosedBound;
  }
}
