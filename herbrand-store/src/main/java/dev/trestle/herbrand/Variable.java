package dev.trestle.herbrand;

import dev.trestle.kernel.Trail;
import org.jspecify.annotations.Nullable;

/** A logic variable. */
public final class Variable extends Reference {
  /** The disequalities to look at again when this is bound, newest first. */
  record Waiting(Disequality disequality, @Nullable Waiting rest) {}

  @Nullable Waiting waiting;

  private final @Nullable String name;

  public Variable(Trail trail) {
    this(trail, null);
  }

  public Variable(Trail trail, @Nullable String name) {
    super(trail);
    this.name = name;
  }

  /** What the source calls this variable, for messages. */
  public @Nullable String name() {
    return name;
  }

  /** Whether binding this variable can violate a disequality. */
  public boolean isConstrained() {
    return waiting != null;
  }
}
