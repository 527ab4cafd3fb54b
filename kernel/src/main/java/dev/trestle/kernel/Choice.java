package dev.trestle.kernel;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The branches of one search node. Together they cover every solution below it. */
public interface Choice {
  /** Enters the next branch, without propagating. Returns false if that fails at once. */
  boolean enterNext();

  /** Whether a branch is left after the one just entered. */
  boolean hasNext();

  /** The variable that the branches narrow, if it is just one. */
  default @Nullable Indexed subject() {
    return null;
  }

  /** A choice among the given branches, in order. */
  static Choice among(BooleanSupplier... branches) {
    return on(null, branches);
  }

  /** Like {@link #among}, for branches on one variable. */
  static Choice on(@Nullable Indexed variable, BooleanSupplier... branches) {
    return new Choice() {
      private int entered;

      @Override
      public @Nullable Indexed subject() {
        return variable;
      }

      @Override
      public boolean enterNext() {
        return branches[entered++].getAsBoolean();
      }

      @Override
      public boolean hasNext() {
        return entered < branches.length;
      }
    };
  }

  /** A node that its brancher has found to hold no solution. */
  static Choice deadEnd() {
    return among(() -> false);
  }
}
