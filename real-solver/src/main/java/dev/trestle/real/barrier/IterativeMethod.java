package dev.trestle.real.barrier;

/**
 * A method that comes near an optimum of an LP without keeping a basis. It proves nothing, and on a
 * programme without an optimum it just fails. Its work is in the unit of the simplex.
 */
public interface IterativeMethod {
  /** Where the method stands. */
  enum State {
    RUNNING,
    CONVERGED,
    FAILED
  }

  /** For the log. */
  String name();

  /** Goes a little further. If a limit interrupts it, it may be called again. */
  State iterate();

  int iterations();

  long work();

  /** About how much work a whole run takes. */
  double predictedWork();

  /** The values of the given columns. A slack whose row was left out has no meaningful one. */
  double[] values();

  /** The duals of the given rows. */
  double[] duals();

  /** For each given column, -1 if it is heading for its lower bound, 1 if for its upper, else 0. */
  byte[] sides();
}
