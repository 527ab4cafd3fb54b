package dev.trestle.kernel;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A branching strategy: it looks at the stores at a fixpoint, and says how to split the search
 * there.
 */
@FunctionalInterface
public interface Brancher {
  /** Returns null if nothing is left to decide. */
  @Nullable Choice choose();

  /** Lets this strategy finish, then goes on with another. */
  default Brancher then(Brancher next) {
    return inTurn(List.of(this, next));
  }

  /** Lets each strategy finish before the next starts. */
  static Brancher inTurn(List<Brancher> strategies) {
    Brancher[] all = strategies.toArray(new Brancher[0]);
    return () -> {
      Choice choice = null;
      for (int i = 0; choice == null && i < all.length; i++) {
        choice = all[i].choose();
      }
      return choice;
    };
  }
}
