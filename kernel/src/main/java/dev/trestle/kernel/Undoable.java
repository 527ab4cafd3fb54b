package dev.trestle.kernel;

import org.jspecify.annotations.Nullable;

/** A change that the {@link Trail} takes back by handing over what was saved with it. */
public interface Undoable {
  void undo(@Nullable Object saved);

  /** The epoch in which the changed object was made, for objects that keep track of it. */
  default long birth() {
    return Long.MIN_VALUE;
  }
}
