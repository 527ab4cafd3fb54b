package dev.trestle.fd.learning;

import dev.trestle.kernel.Engine;

/** Finds bounds that hold if a literal does, by the cheap propagators alone. It learns nothing. */
public final class Lookahead {
  private Lookahead() {}

  /**
   * Runs a reader of domains while an open literal is true, and then undoes that. Does not run it
   * if the literal fails, or unless the search is at a fixpoint at its root.
   */
  public static void assuming(EventLog log, int literal, Runnable reader) {
    Engine engine = log.store().engine();
    if (log.level() > 0 || !engine.isAtFixpoint() || !log.literals.isOpen(literal)) {
      return;
    }
    log.openLevel();
    log.assign(literal, EventLog.DECISION, 0);
    if (engine.propagateCheaply()) {
      reader.run();
    }
    log.backjump(0);
  }
}
