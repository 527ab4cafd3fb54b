package dev.trestle.mediator.search;

/** What the searches of one minimisation share: the demand for a better solution than the best. */
interface Cutoff {
  /** No solution above this is wanted. Infinite until there is a best one. */
  double limit();

  /** Makes the demand of the integer solver. Returns false on a conflict. */
  boolean cutIntegers();

  /** Makes the demand of the real solver. */
  boolean cutReals();
}
