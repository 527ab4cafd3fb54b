package dev.trestle.search.lcg;

/** One way to spend the work of a search. It learns into the same clauses as the others. */
interface Policy {
  /** What the log calls it. */
  String name();

  /** Does a short piece of work, from the root. */
  void step();

  /**
   * How much of the work it deserves now, where complete runs without the LP have 1. Zero to be
   * left out.
   */
  double share();
}
