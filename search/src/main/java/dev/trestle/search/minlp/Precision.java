package dev.trestle.search.minlp;

/** How closely an LP is made to follow the non-linear terms. */
enum Precision {
  /** Enough to steer and to prune. The search over boxes closes the rest of the gap. */
  USUAL(1e-6, 1e-7),

  /** Enough for the LP to close the gap itself, where a box would cost too much. */
  FINE(1e-11, 2e-11);

  /**
   * A cut must be this far from the point, and its term off the graph by this part of its value.
   */
  final double depth;

  /** Errors that are worth less than this part of the objective get no split. */
  final double worth;

  Precision(double depth, double worth) {
    this.depth = depth;
    this.worth = worth;
  }
}
