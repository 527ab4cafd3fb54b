package dev.trestle.kernel;

/** Unwinds a computation that ran into its {@link Limits}. It proves nothing about the problem. */
public final class LimitReached extends RuntimeException {
  private static final long serialVersionUID = 1;

  LimitReached(String reason) {
    super(reason, null, false, false);
  }
}
