package dev.trestle.herbrand;

import dev.trestle.kernel.Trail;
import org.jspecify.annotations.Nullable;

/** A logic variable. */
public final class Variable extends Reference {
  /** The disequalities to look at again when this is bound, newest first. */
  record Waiting(Disequality disequality, @Nullable Waiting rest) {}

  @Nullable Waiting waiting;

  /** What the source says about a variable. The store only carries the type along. */
  public record Declaration(String name, Object type) {}

  private final @Nullable Declaration declaration;

  public Variable(Trail trail) {
    this(trail, null);
  }

  public Variable(Trail trail, @Nullable Declaration declaration) {
    super(trail);
    this.declaration = declaration;
  }

  /** What the source calls this variable, for messages. */
  public @Nullable String name() {
    return declaration == null ? null : declaration.name;
  }

  public @Nullable Object declaredType() {
    return declaration == null ? null : declaration.type;
  }

  /** Whether binding this variable can violate a disequality. */
  public boolean isConstrained() {
    return waiting != null;
  }
}
