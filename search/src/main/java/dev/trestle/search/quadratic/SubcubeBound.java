package dev.trestle.search.quadratic;

/** A way to bound the objective of a {@link BinaryQuadratic} at the nodes of its tree. */
interface SubcubeBound {
  /**
   * Does one step of fitting its parameters to the root, which the relaxation has loaded.
   *
   * @param target the cost of a good solution
   * @return whether more steps would help
   */
  boolean improve(Subcube root, double target);

  /**
   * A safe lower bound at the node that the relaxation has loaded.
   *
   * @param cutoff it may stop once it is past this
   * @param reduced gets, for each free variable, by how much the bound rises if it is 1, or if that
   *     is negative, by how much if it is 0; but for the relaxation's error
   */
  double evaluate(Subcube node, double cutoff, double[] reduced);

  /** How much it would like to branch on a free variable of the last node. */
  double urgency(int place, double[] reduced);
}
