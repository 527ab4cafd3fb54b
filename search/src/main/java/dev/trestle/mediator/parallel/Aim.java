package dev.trestle.mediator.parallel;

/** What a search is for. */
public enum Aim {
  /** Every solution. */
  ALL,
  /** How many solutions there are. */
  COUNT,
  /** Any one solution. Each has the same {@link Score}. */
  FIRST,
  /** The solution with the least {@link Score}. */
  BEST
}
