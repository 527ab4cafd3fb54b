package dev.trestle.real.lp;

/** The part of a basis that needs Gaussian elimination, as far as that has come. */
interface Nucleus {
  /** A smaller entry is what cancellation leaves of a zero. */
  double CANCELLED = 1e-14;

  /** Returns false if what is left is singular. */
  boolean choosePivot();

  int pivotRow();

  int pivotColumn();

  /** Adds the pivot's column to one factor and its row to the other, and returns the pivot. */
  double eliminate(SparseMatrix lower, SparseMatrix upper);

  /** About how many steps it has taken. */
  long work();
}
