package dev.trestle;

import dev.trestle.kernel.LimitReached;

/** Ends a stream of solutions that ran into the time limit or was cancelled. More may exist. */
public final class SearchStoppedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  SearchStoppedException(LimitReached cause) {
    super(cause.getMessage());
  }
}
