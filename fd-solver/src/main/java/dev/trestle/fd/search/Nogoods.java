package dev.trestle.fd.search;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.TrailedLong;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Nogood recording from restarts, which keeps a search out of what it has already explored. The
 * path at a restart says it all: under the decisions above it, each refuted range stays refuted
 * (increasing nogoods; Lee, Lee and Zhong, 2016).
 */
final class Nogoods {
  /** A path from the root, and how many of its steps are known to hold. */
  private static final class Path {
    final Decision[] steps;
    final TrailedLong held;

    Path(Decision[] steps, TrailedLong held) {
      this.steps = steps;
      this.held = held;
    }
  }

  private final Engine engine;
  private final List<Path> paths = new ArrayList<>();
  private boolean pruned;

  Nogoods(Engine engine) {
    this.engine = engine;
  }

  /** The last step is a refuted one. */
  void add(Decision last) {
    Deque<Decision> steps = new ArrayDeque<>();
    for (Decision step = last; step != null; step = step.earlier()) {
      steps.push(step);
    }
    paths.add(new Path(steps.toArray(new Decision[0]), new TrailedLong(engine.trail(), 0)));
  }

  /** Brings the stores to a fixpoint with the nogoods. Returns false on a conflict. */
  boolean propagate() {
    do {
      pruned = false;
      for (int i = 0; i < paths.size(); i++) {
        if (!follow(paths.get(i))) {
          return false;
        }
      }
    } while (pruned && engine.propagate());
    return !pruned;
  }

  private boolean follow(Path path) {
    Decision[] steps = path.steps;
    int held = path.held.getInt();
    for (; held < steps.length && (steps[held].refuted() || steps[held].isInside()); held++) {
      if (steps[held].refuted() && !exclude(steps[held])) {
        return false;
      }
    }
    if (held < steps.length && steps[held].isOutside()) {
      held = steps.length;
    }
    path.held.set(held);
    // If what the first open decision would refute is already true, that decision is wrong.
    for (int next = held + 1; next < steps.length && steps[next].refuted(); next++) {
      if (steps[next].isInside()) {
        return exclude(steps[held]);
      }
    }
    return true;
  }

  private boolean exclude(Decision step) {
    pruned |= !step.isOutside();
    return step.exclude();
  }
}
