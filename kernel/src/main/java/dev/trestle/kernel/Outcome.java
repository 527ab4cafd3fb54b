package dev.trestle.kernel;

/** What a propagator reports after a run. */
public enum Outcome {
  /** The constraint cannot hold. */
  FAILED,
  /** Running again at once would change nothing. */
  FIXPOINT,
  /** Running again may prune more, so its own changes wake it too. */
  NO_FIXPOINT,
  /** The constraint holds whatever happens, or others have taken it over. It is switched off. */
  ENTAILED;

  public static Outcome fixpointIf(boolean consistent) {
    return consistent ? FIXPOINT : FAILED;
  }

  public static Outcome repeatIf(boolean consistent) {
    return consistent ? NO_FIXPOINT : FAILED;
  }

  public static Outcome entailedIf(boolean consistent) {
    return consistent ? ENTAILED : FAILED;
  }
}
