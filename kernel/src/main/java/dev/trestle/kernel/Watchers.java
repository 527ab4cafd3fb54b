package dev.trestle.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The propagators that one kind of event on one variable wakes. */
public final class Watchers implements Undoable {
  private static final Propagator[] NONE = {};

  private Propagator[] propagators = NONE;
  private int size;

  public void add(Trail trail, Propagator propagator) {
    if (size == propagators.length) {
      propagators = Arrays.copyOf(propagators, Math.max(2, 2 * size));
    }
    trail.save(this, null);
    propagators[size++] = propagator;
  }

  public void wake(Engine engine) {
    for (int i = 0; i < size; i++) {
      engine.schedule(propagators[i]);
    }
  }

  public int size() {
    return size;
  }

  public Propagator get(int index) {
    return propagators[index];
  }

  @Override
  public void undo(@Nullable Object saved) {
    size--;
  }
}
