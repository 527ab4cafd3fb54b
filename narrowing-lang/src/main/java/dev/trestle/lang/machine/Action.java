package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/** Work that starts on an empty Java stack, with its whole continuation on the heap. */
@FunctionalInterface
public interface Action {
  /** Returns a value for the continuation, or null as {@link Machine} describes. */
  @Nullable TermNode run(Machine machine);
}
