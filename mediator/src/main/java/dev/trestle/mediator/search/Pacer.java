package dev.trestle.mediator.search;

import dev.trestle.mediator.Mediator;

/**
 * Decides at which nodes of an integer search the real solver gets to run. Each run that prunes
 * nothing doubles the wait before the next, and one that finds a conflict ends the waiting.
 */
final class Pacer {
  /** The longest wait when the simplex is just a relaxation of what the integer solver knows. */
  private static final int RELAXATION_WAIT = 1 << 14;

  /** The longest wait when some constraints live only among the reals. */
  private static final int ESSENTIAL_WAIT = 1 << 5;

  /** A relaxation costs far more than a node, so even one that prunes does not run at each. */
  private static final int RELAXATION_REST = 1 << 6;

  private final Mediator mediator;
  private final int shortestWait;
  private final int longestWait;
  private int wait;
  private int countdown;

  Pacer(Mediator mediator) {
    this.mediator = mediator;
    boolean relaxation = mediator.projector().integersSuffice();
    shortestWait = relaxation ? RELAXATION_REST : 1;
    longestWait = relaxation ? RELAXATION_WAIT : ESSENTIAL_WAIT;
    wait = shortestWait;
    countdown = wait;
  }

  /** Propagates a node: among the integers always, and across the bridges if it is time. */
  boolean propagate() {
    if (!mediator.engine().propagate()) {
      return false;
    }
    if (--countdown > 0) {
      return true;
    }
    boolean consistent = synchronize();
    wait = consistent ? Math.min(2 * wait, longestWait) : shortestWait;
    countdown = wait;
    mediator.bridges().mute(true);
    return consistent;
  }

  /** Lets everything cross that was held back, and leaves the bridges open. */
  boolean synchronize() {
    mediator.bridges().mute(false);
    mediator.bridges().wakeAll();
    return mediator.engine().propagate();
  }
}
