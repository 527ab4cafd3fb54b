package dev.trestle.search.local;

/** A way to walk from one point to the next, for one round of a local search. */
interface Strategy {
  /**
   * Tries one move.
   *
   * @param progress the part of the round's work that has been done, from 0 to 1
   */
  void iterate(double progress);
}
