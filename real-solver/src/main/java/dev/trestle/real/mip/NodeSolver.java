package dev.trestle.real.mip;

import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of one node. Floating point steers, and a node is dropped only on a safe
 * bound or an exact proof.
 */
final class NodeSolver {
  /** Why a node was left with neither a proof nor a split. */
  enum Trouble {
    RAY,
    NUMERICS
  }

  @Nullable Trouble trouble;

  /** The objective of the last relaxation, in floating point. */
  double objective;

  private final LocalDomain domain;
  private final LpRelaxation relaxation;
  private final FloatSimplex lp;
  private final Incumbent incumbent;
  private final PseudoCosts pseudoCosts;
  private final ReliableBranching branching;

  NodeSolver(
      LocalDomain domain,
      LpRelaxation relaxation,
      Incumbent incumbent,
      PseudoCosts pseudoCosts,
      Statistics statistics) {
    this.domain = domain;
    this.relaxation = relaxation;
    this.lp = relaxation.lp;
    this.incumbent = incumbent;
    this.pseudoCosts = pseudoCosts;
    this.branching = new ReliableBranching(pseudoCosts, statistics);
  }

  /** The domain must be the node's. Returns how to split it, or null if it is done with. */
  ReliableBranching.@Nullable Split solve(Node node) {
    while (node.bound <= incumbent.cutoff() && domain.propagate(incumbent.cutoff())) {
      ReliableBranching.Split split = examine(node);
      if (split == null || (split.canGoDown() && split.canGoUp())) {
        return split;
      }
      Node.Step forced = node.narrowed(split, split.canGoUp());
      node.path = forced;
      if (!(split.canGoDown() || split.canGoUp())
          || !domain.restrict(forced.column(), forced.lower(), forced.upper())) {
        break;
      }
      if (++node.depth > BranchAndCut.maxDepth(domain)) {
        trouble = Trouble.NUMERICS;
        break;
      }
    }
    return null;
  }

  private ReliableBranching.@Nullable Split examine(Node node) {
    Ending ending = relaxation.solve(incumbent.cutoff());
    if (ending == Ending.CUT_OFF) {
      learn(node);
      if (lp.safeBound() > incumbent.cutoff()) {
        return null;
      }
      ending = relaxation.solve(Double.POSITIVE_INFINITY);
    }
    if (ending != Ending.OPTIMAL) {
      return ending == Ending.INFEASIBLE && lp.isSafelyInfeasible() ? null : examineExactly(node);
    }
    learn(node);
    node.bound = Math.max(node.bound, lp.safeBound());
    if (node.bound > incumbent.cutoff()) {
      return null;
    }
    int[] fractional = relaxation.fractional();
    // Only exact arithmetic can tell a tie with the best solution from a slight improvement.
    double margin = (incumbent.hasSteps() ? -1e-7 : 1e-9) * (1 + Math.abs(objective));
    if (fractional.length > 0 && objective + margin < incumbent.cutoff()) {
      if (!fixByReducedCosts(node)) {
        return null;
      }
      ReliableBranching.Split split = branching.choose(lp, fractional, incumbent.cutoff());
      return requireSmall(split);
    }
    if (fractional.length == 0 && incumbent.hasSteps()) {
      relaxation.offerRounded(incumbent);
      if (node.bound > incumbent.cutoff()) {
        return null;
      }
      relaxation.solve(Double.POSITIVE_INFINITY);
    }
    return examineExactly(node);
  }

  private ReliableBranching.@Nullable Split requireSmall(ReliableBranching.Split split) {
    if (Math.abs(split.value()) < LocalDomain.MAX_MAGNITUDE - 1) {
      return split;
    }
    trouble = Trouble.NUMERICS;
    return null;
  }

  private void learn(Node node) {
    objective = lp.objective();
    ReliableBranching.Split branch = node.branch;
    if (branch != null) {
      double fraction = branch.value() - Math.floor(branch.value());
      pseudoCosts.record(
          branch.column(),
          node.up,
          node.up ? 1 - fraction : fraction,
          objective - node.parentObjective);
      node.branch = null;
    }
  }

  private boolean fixByReducedCosts(Node node) {
    double cutoff = incumbent.cutoff();
    for (int j = 0; j < domain.whole.length && cutoff < Double.POSITIVE_INFINITY; j++) {
      if (domain.whole[j] && !domain.isFixed(j)) {
        double low = lp.safeMinimum(j, cutoff);
        double high = lp.safeMaximum(j, cutoff);
        if (low > domain.lower[j] || high < domain.upper[j]) {
          node.path = new Node.Step(j, low, high, node.path);
          if (!domain.restrict(j, low, high)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private ReliableBranching.@Nullable Split examineExactly(Node node) {
    Certifier.Proof proof = relaxation.certify();
    if (!(proof instanceof Certifier.Optimal optimal)) {
      trouble =
          proof == Certifier.Plain.INFEASIBLE
              ? trouble
              : proof == Certifier.Plain.RAY ? Trouble.RAY : Trouble.NUMERICS;
      return null;
    }
    if (!incumbent.isWanted(optimal.objective())) {
      return null;
    }
    ReliableBranching.Split split = null;
    double furthest = -1;
    for (int j = 0; j < domain.whole.length; j++) {
      Rational value =
          domain.whole[j] && !domain.isFixed(j) ? optimal.values().get(j) : Rational.ZERO;
      double fraction = value.subtract(value.floor()).doubleValue();
      if (!value.isInteger() && Math.min(fraction, 1 - fraction) > furthest) {
        furthest = Math.min(fraction, 1 - fraction);
        split =
            new ReliableBranching.Split(
                j,
                value.floor().doubleValue() + Math.max(0.125, Math.min(0.875, fraction)),
                true,
                true);
      }
    }
    if (split == null) {
      incumbent.offer(relaxation.solution(optimal));
      return null;
    }
    if (furthest < LpRelaxation.INTEGRAL
        && relaxation.solve(Double.POSITIVE_INFINITY) == Ending.OPTIMAL) {
      relaxation.offerRounded(incumbent);
    }
    return node.bound > incumbent.cutoff() || !incumbent.isWanted(optimal.objective())
        ? null
        : requireSmall(split);
  }
}
