package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/** One step of a continuation. Backtracking may resume it many times, so it must not change. */
public abstract class Frame {
  @Nullable Frame next;

  protected abstract @Nullable TermNode resume(Machine machine, TermNode value);

  /** A frame that ignores the value it is given: the thunk that produced it remembers it. */
  public static Frame retrying(Action action) {
    return new Frame() {
      @Override
      protected @Nullable TermNode resume(Machine machine, TermNode value) {
        return action.run(machine);
      }
    };
  }
}
