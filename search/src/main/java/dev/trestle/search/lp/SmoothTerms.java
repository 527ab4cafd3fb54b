package dev.trestle.search.lp;

import dev.trestle.kernel.IntList;
import dev.trestle.number.Rational;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.search.Witness;
import dev.trestle.search.lp.LeafProgram.Leaf;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the linear programmes need from the non-linear terms of a model. The package {@code minlp}
 * implements it, so that this one knows only rows and columns.
 */
public interface SmoothTerms {
  /** Adds the terms of a model to one search, once its linear rows are loaded. */
  @FunctionalInterface
  interface Loader {
    SmoothTerms load(RealConstraints reals);
  }

  /**
   * A spatial branching: a split of a real, so that the terms can be relaxed more tightly.
   *
   * @param isAbove whether the LP's point is on the upper side
   * @param gain the rise of the bound that it is likely to bring
   * @param worth what the errors of all the terms are worth to the objective
   */
  record SpatialSplit(Split split, boolean isAbove, double gain, double worth) {}

  /**
   * New bounds on the factors of the terms, which every wanted solution keeps to.
   *
   * @param gain the part of its range that a factor loses on average
   */
  record Tightening(IntList literals, double gain) {}

  /** The outer approximation of the terms in one LP. */
  interface Approximation {
    /** Rows that hold at the present node, and that a point violates. */
    List<LpRow> planes(double[] point);

    /** Narrows the factors by the LP of the root, which has just been solved. */
    Tightening tighten(Lp lp, double cutoff, long budget);

    /** Whether a rise of a term of the search may bring new planes. */
    boolean dependsOn(int term);

    /** The best split at the LP's optimum, or null if none is worth it. */
    @Nullable SpatialSplit split(Lp lp, double[] point, double cutoff);
  }

  /** Decides the leaves of the search, where the LP is only a relaxation. */
  interface LeafSolver {
    /** Adds planes and solves again, until the LP seems past a limit or no plane is violated. */
    void addPlanes(Lp lp, double limit);

    /** For an LP that is not safely past the limit. Null if the leaf must be solved as it is. */
    @Nullable Leaf decide(Lp lp, double limit);

    /** Solves the leaf to the end, from the exact optimum of its LP if that has one. */
    Leaf solve(Lp lp, @Nullable List<Rational> optimum);

    /** The value of a column in the last solution. */
    Witness.Value value(int column);

    /** The same for a node of the terms' graph, which need not have a column. */
    Witness.Value value(Expression node);
  }

  /** For an LP on a copy of the columns of the reals. */
  Approximation approximation(Columns copy);

  LeafSolver leafSolver();
}
