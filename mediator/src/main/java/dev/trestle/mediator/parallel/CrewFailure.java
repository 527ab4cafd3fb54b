package dev.trestle.mediator.parallel;

import org.jspecify.annotations.Nullable;

/**
 * The crew could not work, for a reason that lies outside the problem. The message is ready to
 * show.
 */
public final class CrewFailure extends IllegalStateException {
  private static final long serialVersionUID = 1;

  public CrewFailure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
