package dev.trestle.fd.flat;

/**
 * A propagator that can be decomposed into clauses and linear inequalities. The learner explains
 * those itself, so the propagator needs no explanations.
 */
public interface Restatable {
  /**
   * Adds the constraint to the model, or as much of it as can be said there. It narrows no domain.
   *
   * @return whether the model now holds all of it, so that the propagator can be retired
   */
  boolean restate(FlatModel model);
}
