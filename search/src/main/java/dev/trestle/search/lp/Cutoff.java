package dev.trestle.search.lp;

import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import org.jspecify.annotations.Nullable;

/**
 * The best solution so far, as the LP sees it: says which values of a real objective are still
 * wanted, and takes the bounds that the search proves.
 */
public interface Cutoff {
  /** Encloses the objective of the best solution. Null if there is none. */
  Witness.@Nullable Value bestEnclosure();

  /** The upper end of that. */
  default @Nullable Rational best() {
    Witness.Value best = bestEnclosure();
    return best == null ? null : best.high();
  }

  /**
   * Records that a part of the search was closed only because it is within the optimality gap, and
   * has no objective below this.
   */
  void enclose(Rational least);

  /**
   * Records that a part of the search was given up without a proof, and has no objective below
   * this.
   */
  void leaveOpen(double least);

  /**
   * The best objective if a solution has exactly that value. Null if solutions only come near it.
   */
  default @Nullable Rational attained() {
    Rational best = best();
    return best != null && excludes(best) ? best : null;
  }

  /** Whether no solution with this objective or a greater one is wanted. */
  boolean excludes(Rational objective);

  /** Takes note that no solution that is wanted has an objective below this. */
  void raiseBound(Rational least);

  /** Shows an optimum that floating point has found, while its proof is still to come. */
  default void announce(double optimum) {}

  /** No wanted objective is above this, once a constant is taken off. */
  default double above(Rational constant) {
    Rational best = best();
    return best == null
        ? Double.POSITIVE_INFINITY
        : Interval.enclosing(best.subtract(constant)).high();
  }
}
