package dev.trestle.search.lp;

import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import org.jspecify.annotations.Nullable;

/** Says which values of a real objective are still wanted. */
public interface Cutoff {
  /** Encloses the objective of the best solution. Null if there is none. */
  Witness.@Nullable Value bestEnclosure();

  /** The upper end of that. */
  default @Nullable Rational best() {
    Witness.Value best = bestEnclosure();
    return best == null ? null : best.high();
  }

  /** Takes note of a part that was closed by the gap alone, and has no objective below this. */
  void enclose(Rational least);

  /** Takes note of a part that was left without a proof, and has no objective below this. */
  void leaveOpen(double least);

  /** The best objective, if that solution has it and does not just come near. */
  default @Nullable Rational attained() {
    Rational best = best();
    return best != null && excludes(best) ? best : null;
  }

  /** Whether no solution with this objective or a greater one is wanted. */
  boolean excludes(Rational objective);

  /** Takes note that no solution that is wanted has an objective below this. */
  void raiseBound(Rational least);

  /** No wanted objective is above this, once a constant is taken off. */
  default double above(Rational constant) {
    Rational best = best();
    return best == null
        ? Double.POSITIVE_INFINITY
        : Interval.enclosing(best.subtract(constant)).high();
  }
}
