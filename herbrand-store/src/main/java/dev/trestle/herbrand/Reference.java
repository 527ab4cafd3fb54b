package dev.trestle.herbrand;

import dev.trestle.kernel.Trail;
import dev.trestle.kernel.Undoable;
import org.jspecify.annotations.Nullable;

/** A term that can be made to stand for another, until backtracking takes that back. */
public abstract class Reference extends TermNode implements Undoable {
  private final long birth;
  @Nullable TermNode target;

  protected Reference(Trail trail) {
    this.birth = trail.epoch();
  }

  public final @Nullable TermNode target() {
    return target;
  }

  /** Returns whether the link was trailed. One younger than the newest mark need not be. */
  public final boolean link(TermNode value, Trail trail) {
    target = value;
    if (birth >= trail.barrier()) {
      return false;
    }
    trail.save(this, null);
    return true;
  }

  @Override
  public final long birth() {
    return birth;
  }

  @Override
  public final void undo(@Nullable Object saved) {
    target = null;
  }
}
