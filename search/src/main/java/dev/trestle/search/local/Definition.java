package dev.trestle.search.local;

/** How a cell follows from others: an invariant, in the words of constraint-based local search. */
abstract class Definition {
  /** The cells that it reads. */
  abstract Cell[] inputs();

  /** The value that the cell should have now. */
  abstract double evaluate(Cell cell);

  /**
   * Asks for a random change of an input that would bring the cell toward a target. Returns whether
   * a move was found.
   */
  abstract boolean invert(Cell cell, double target, MoveGenerator moves);

  /** About how many steps of a tight loop an evaluation takes. */
  int effort() {
    return 2;
  }
}
