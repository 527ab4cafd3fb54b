package dev.trestle.kernel;

import org.jspecify.annotations.Nullable;

/** A search strategy: looks at a fixpoint and says how to split it. */
@FunctionalInterface
public interface Brancher {
  /** Returns null if nothing is left to decide. */
  @Nullable Choice choose();

  /** Lets this strategy finish, then goes on with another. */
  default Brancher then(Brancher next) {
    return () -> {
      Choice choice = choose();
      return choice != null ? choice : next.choose();
    };
  }
}
