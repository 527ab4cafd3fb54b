package dev.trestle.lang.machine;

import dev.trestle.herbrand.Term;
import org.jspecify.annotations.Nullable;

/** One step of a continuation. Backtracking may resume it many times, so it must not change. */
public abstract class Frame {
  @Nullable Frame next;

  protected abstract @Nullable Term resume(Machine machine, Term value);

  /** A frame that ignores the value it is given: the thunk that produced it remembers it. */
  public static Frame retrying(Action action) {
    return new Frame() {
      @Override
      protected @Nullable Term resume(Machine machine, Term value) {
        return action.run(machine);
      }
    };
  }
}
