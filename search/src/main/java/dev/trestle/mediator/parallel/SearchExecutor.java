package dev.trestle.mediator.parallel;

/** What runs a search: one thread, several, or a cluster. */
public interface SearchExecutor {
  /**
   * Returns when the incumbent has the solutions and the summary of the whole problem, or is
   * settled. It throws what any member threw, and leaves none at work.
   *
   * @param own the caller's explorer, whose limits hold for all and whose statistics count for all
   * @param others builds the explorers of the other members
   */
  void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others);

  /** Into how many subproblems it wants a search to be split. */
  int parts();

  default boolean isAlone() {
    return parts() == 1;
  }
}
