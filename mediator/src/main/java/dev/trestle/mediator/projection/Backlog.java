package dev.trestle.mediator.projection;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedList;
import dev.trestle.kernel.TrailedLong;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The facts of one solver, indexed by variable, so that a bridge that comes later can project them.
 */
final class Backlog<V extends Indexed> {
  /** A fact, and whether it has its mate. */
  static final class Entry<V extends Indexed> {
    final Fact<V> fact;
    final @Nullable Object origin;
    boolean projected;

    Entry(Fact<V> fact, @Nullable Object origin) {
      this.fact = fact;
      this.origin = origin;
    }
  }

  private final Trail trail;
  final TrailedList<Entry<V>> entries;

  // Built only when asked for, so a model without bridges pays for one list entry a constraint.
  private final Map<V, TrailedList<Entry<V>>> byVariable = new HashMap<>();
  private final TrailedLong indexed;
  private final TrailedLong projected;

  Backlog(Trail trail) {
    this.trail = trail;
    this.entries = new TrailedList<>(trail);
    this.indexed = new TrailedLong(trail, 0);
    this.projected = new TrailedLong(trail, 0);
  }

  Entry<V> add(Fact<V> fact, @Nullable Object origin) {
    Entry<V> entry = new Entry<>(fact, origin);
    entries.add(entry);
    return entry;
  }

  boolean isCleared() {
    return projected.get() == entries.size();
  }

  void markProjected(Entry<V> entry) {
    projected.set(projected.get() + 1);
    entry.projected = true;
    trail.onUndo(() -> entry.projected = false);
  }

  List<Entry<V>> about(V variable) {
    for (int i = indexed.getInt(); i < entries.size(); i++) {
      if (!entries.get(i).projected) {
        index(entries.get(i));
      }
    }
    indexed.set(entries.size());
    TrailedList<Entry<V>> found = byVariable.get(variable);
    return found == null ? List.of() : found.snapshot();
  }

  private void index(Entry<V> entry) {
    for (V variable : entry.fact.variables()) {
      TrailedList<Entry<V>> list = byVariable.get(variable);
      if (list == null) {
        list = new TrailedList<>(trail);
        trail.put(byVariable, variable, list);
      }
      list.add(entry);
    }
  }
}
