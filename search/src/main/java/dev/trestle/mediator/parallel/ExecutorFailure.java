package dev.trestle.mediator.parallel;

import org.jspecify.annotations.Nullable;

/**
 * The executor could not work, for a reason that lies outside the problem. The message is ready to
 * show.
 */
public final class ExecutorFailure extends IllegalStateException {
  private static final long serialVersionUID = 1;

  public ExecutorFailure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
