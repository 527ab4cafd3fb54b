package dev.trestle.search.lcg;

import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.Split;
import org.jspecify.annotations.Nullable;

/** A node of the tree: the decisions that set it apart from the root, and what is known of it. */
final class TreeNode {
  final @Nullable TreeNode parent;
  final @Nullable PortableLiteral decision;
  final int depth;

  /** The root that it descends from. A tree that has been given up has another. */
  final TreeNode root;

  /** A safe lower bound on the objective. */
  double bound = Double.NEGATIVE_INFINITY;

  /**
   * Whether its decisions are known to fail. Other threads may see that late, which does no harm.
   */
  boolean isRefuted;

  /**
   * Whether it has tied with a solution. It then waits until last, by when there may be a better
   * one.
   */
  boolean hasWaited;

  /** How many conflicts it gets, if it is searched depth first. */
  long patience = 20;

  /** What stands for it to an observer. */
  @Nullable Object token;

  /** What the search that split it knew there. */
  @Nullable Origin origin;

  /** Whether it is the upper side of its parent's split. */
  final boolean isUp;

  /**
   * Only the search that is the owner can read the rest.
   *
   * @param fixings literals that follow from the decisions of the node, for the solutions wanted
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never changed, and never compared.
  record Origin(TreeSearch owner, Split split, double objective, int[] fixings) {}

  /** The basis to start from, for the search that last held it. */
  Lp.@Nullable SavedBasis basis;

  TreeNode() {
    parent = null;
    decision = null;
    depth = 0;
    root = this;
    isUp = false;
  }

  TreeNode(TreeNode parent, PortableLiteral decision, boolean isUp) {
    this.parent = parent;
    this.decision = decision;
    this.isUp = isUp;
    depth = parent.depth + 1;
    root = parent.root;
    bound = parent.bound;
  }
}
