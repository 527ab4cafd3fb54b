package dev.trestle.search.mip;

import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.search.lp.LpPropagator;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What branch and cut needs from the CDCL search that it works on top of. That search owns the best
 * solution, and checks each leaf before it counts as one.
 */
public interface CdclRuns {
  Learner learner();

  /** The integer that is minimised, or null if any solution will do. */
  @Nullable ObjectiveSum objective();

  /** The tree that all threads share. */
  OpenNodes tree();

  /** Goes back to the root, and takes in news from other threads. False once the search is over. */
  boolean toRoot();

  /**
   * Searches from the root under assumptions, until a solution, a refutation or a restart.
   *
   * @param relaxation propagates at each node, if it is given
   * @param source gives the decisions. Where it says {@link Learner#DONE}, VSIDS decides.
   */
  Learner.Result search(
      @Nullable LpPropagator relaxation, int[] assumptions, IntSupplier source, Restarts restarts);

  /** How many solutions this thread has found. */
  long solutions();

  /** Turns a literal the way that it is in the best solution. Null if there is none. */
  @Nullable IntUnaryOperator towardBest();

  /** Whether the best solution has changed since the last {@link #toRoot}. */
  boolean hasNews();

  /** Reports that no wanted solution has an objective below this. */
  void raiseBound(double least);

  /** Passes a new LP point of the root on to the heuristics outside this search. */
  void report(@Nullable IntToDoubleFunction root);

  /** Reports that a part of the problem is given up without a proof. */
  void leaveOpen(String reason);
}
