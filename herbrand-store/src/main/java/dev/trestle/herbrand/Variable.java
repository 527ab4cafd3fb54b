package dev.trestle.herbrand;

import dev.trestle.kernel.Trail;
import org.jspecify.annotations.Nullable;

/** A logic variable. */
public final class Variable extends Reference {
  /** The disequalities to look at again when this is bound, newest first. */
  record Waiting(Disequality disequality, @Nullable Waiting rest) {}

  @Nullable Waiting waiting;

  public Variable(Trail trail) {
    super(trail);
  }

  /** Whether binding this variable can violate a disequality. */
  public boolean isConstrained() {
    return waiting != null;
  }
}
