package dev.trestle.search.exact;

import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.projection.Bridges;

/**
 * Decides at which nodes of an integer search the real solver gets to run. Each run that prunes
 * nothing doubles the wait before the next, and one that prunes ends the waiting.
 *
 * <p>When the integer solver holds every constraint, the real one is only a help, and its two
 * services are paced apart: elimination on the fixed values, which is cheap, and the relaxation
 * with all bounds, which costs as much as hundreds of nodes.
 */
final class Pacer {
  private final Mediator mediator;
  private final Bridges bridges;
  private final Backoff values;
  private final Backoff bounds;

  private static final class Backoff {
    private final int shortest;
    private final int longest;
    private int wait;
    private int countdown;

    Backoff(int shortest, int longest) {
      this.shortest = shortest;
      this.longest = longest;
      this.wait = shortest;
      this.countdown = shortest;
    }

    boolean isDue() {
      return --countdown <= 0;
    }

    void report(boolean pruned) {
      wait = pruned ? shortest : Math.min(2 * wait, longest);
      countdown = wait;
    }
  }

  Pacer(Mediator mediator) {
    this.mediator = mediator;
    this.bridges = mediator.bridges();
    boolean optional = mediator.projector().integersSuffice();
    values = optional ? new Backoff(1, 1 << 12) : new Backoff(1, 1 << 2);
    bounds = optional ? new Backoff(1 << 9, 1 << 16) : new Backoff(1, 1 << 6);
  }

  /** Propagates a node: among the integers always, and across the bridges if it is time. */
  boolean propagate() {
    if (!mediator.engine().propagate()) {
      return false;
    }
    Backoff due = bounds.isDue() ? bounds : values.isDue() ? values : null;
    if (due == null) {
      return true;
    }
    long narrowings = bridges.narrowings();
    boolean consistent = let(due == bounds ? Bridges.Flow.BOUNDS : Bridges.Flow.VALUES);
    due.report(!consistent || bridges.narrowings() > narrowings);
    bridges.setFlow(Bridges.Flow.NOTHING);
    return consistent;
  }

  /** Lets cross what was held back. */
  boolean let(Bridges.Flow flow) {
    bridges.setFlow(flow);
    bridges.wakeAll();
    return mediator.engine().propagate();
  }
}
