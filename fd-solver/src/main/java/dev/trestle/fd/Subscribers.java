package dev.trestle.fd;

import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.Watchers;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who hears of changes to one variable. */
final class Subscribers {
  private final @Nullable Watchers[] byKind = new Watchers[Event.KINDS];

  /** The disequalities on the variable, which fire when it is fixed and need no queue. */
  @Nullable Exclusions exclusions;

  void add(Trail trail, int events, Propagator propagator) {
    for (int rest = events; rest != 0; rest &= rest - 1) {
      int kind = Integer.numberOfTrailingZeros(rest);
      Watchers watchers = byKind[kind];
      if (watchers == null) {
        watchers = new Watchers();
        byKind[kind] = watchers;
      }
      watchers.add(trail, propagator);
    }
  }

  void wake(FdStore store, int events) {
    if ((events & Event.FIXED) != 0 && exclusions != null) {
      store.fixedValues.push(exclusions);
    }
    for (int rest = events; rest != 0; rest &= rest - 1) {
      Watchers watchers = byKind[Integer.numberOfTrailingZeros(rest)];
      if (watchers != null) {
        watchers.wake(store.engine);
      }
    }
  }

  /** The distinct propagators that are not yet entailed. */
  Set<Propagator> active() {
    Set<Propagator> active = new LinkedHashSet<>();
    for (Watchers watchers : byKind) {
      for (int i = 0; watchers != null && i < watchers.size(); i++) {
        if (watchers.get(i).isActive()) {
          active.add(watchers.get(i));
        }
      }
    }
    return active;
  }

  /** One for each subscription that is active, and one more for each of its failures. */
  long weight() {
    long weight = 0;
    for (Watchers watchers : byKind) {
      for (int i = 0; watchers != null && i < watchers.size(); i++) {
        weight += watchers.get(i).isActive() ? 1 + watchers.get(i).failures() : 0;
      }
    }
    return weight;
  }
}
