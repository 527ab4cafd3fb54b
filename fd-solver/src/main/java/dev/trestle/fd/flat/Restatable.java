package dev.trestle.fd.flat;

/**
 * A propagator that can say its constraint as clauses and inequalities, which explain themselves.
 */
public interface Restatable {
  /**
   * Adds to the model what is left of the constraint, or what follows from it. It narrows nothing.
   *
   * @return whether the model now holds all of it, so that the propagator can rest
   */
  boolean restate(FlatModel model);
}
