package dev.trestle.fd.learning;

import dev.trestle.fd.FdStore;

/**
 * A propagator that can explain its changes, for lazy clause generation. It is asked only during
 * conflict analysis, so a search that does not learn pays nothing.
 */
public interface Explainer {
  /**
   * Adds atoms that held before a change and that, with the constraint, imply it.
   *
   * @param atom what the propagator asked for, or for a bound perhaps a weaker one
   * @param payload what it last gave to {@link FdStore#setPayload}
   */
  void explain(Atom atom, int payload, Reason reason);

  /**
   * Adds atoms that contradict the constraint. It is called if the propagator failed without
   * emptying a domain.
   */
  default void explainFailure(int payload, Reason reason) {
    reason.giveUp();
  }

  /** A propagator that calls {@link Reason#keep} before each change, and before it fails. */
  interface Eager extends Explainer {
    @Override
    default void explain(Atom atom, int payload, Reason reason) {
      reason.addKept(payload);
    }

    @Override
    default void explainFailure(int payload, Reason reason) {
      reason.addKept(payload);
    }
  }
}
