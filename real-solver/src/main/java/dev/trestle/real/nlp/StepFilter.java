package dev.trestle.real.nlp;

import java.util.ArrayList;
import java.util.List;

/**
 * The filter of a line search (Wächter and Biegler, 2006). A step must improve either the violation
 * of the rows or the barrier function, on the present point and on those that were left before.
 */
final class StepFilter {
  /** How far a point is from the rows, and its barrier function. */
  record Trial(double violation, double cost) {
    boolean isHardlyWorse(Trial other) {
      double noise = NOISE * (1 + Math.abs(other.cost));
      return cost < other.cost + noise && violation < other.violation + noise;
    }
  }

  /** A rise by this part of the cost is hardly one. */
  private static final double NOISE = 1e-7;

  /** The part of the violation, or of the predicted gain, that counts as progress. */
  private static final double LEAST_PROGRESS = 1e-5;

  /** The violation may grow to so many times what it was at the start, or 1 if that is more. */
  private static final double MAX_GROWTH = 1e3;

  /** Below this part of that, a step that promises to lower the cost must do so. */
  private static final double NEARLY_FEASIBLE = 1e-4;

  private final List<Trial> left = new ArrayList<>();
  private final double scale;

  StepFilter(double firstViolation) {
    scale = Math.max(1, firstViolation);
  }

  /** The barrier function has changed, so the old points say nothing. */
  void clear() {
    left.clear();
  }

  /**
   * Whether a step is good enough. If so, it is taken to be made.
   *
   * @param promise the fall of the cost that its slope predicts
   */
  boolean accepts(Trial from, Trial to, double promise) {
    if (!(to.violation < MAX_GROWTH * scale && Double.isFinite(to.cost))
        || !left.stream().allMatch(old -> improves(to, old))) {
      return false;
    }
    if (from.violation < NEARLY_FEASIBLE * scale && promise > from.violation) {
      return to.cost <= from.cost - LEAST_PROGRESS * promise;
    }
    boolean improves = improves(to, from);
    if (improves) {
      left.add(from);
    }
    return improves;
  }

  private static boolean improves(Trial trial, Trial old) {
    return trial.violation < (1 - LEAST_PROGRESS) * old.violation
        || trial.cost < old.cost - LEAST_PROGRESS * old.violation;
  }
}
