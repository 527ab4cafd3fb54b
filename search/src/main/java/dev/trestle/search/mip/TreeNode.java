package dev.trestle.search.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.PortableLiteral;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.Split;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of the branch-and-bound tree: its parent, the decision that sets it apart from that, and
 * what is known of it.
 */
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
   * Whether its bound has tied with the best solution. It is then put off, since a better solution
   * may prune it cheaply. At its next visit the tie is settled exactly.
   */
  boolean hasWaited;

  /** How many conflicts the learner gets, if it searches below this node. */
  long patience = 20;

  /** Identifies it to an {@code Observer} that draws the tree. */
  @Nullable Object token;

  /** Null until it has been split. */
  @Nullable Origin origin;

  /** Whether it is the upper side of its parent's split. */
  final boolean isUp;

  /**
   * How a node was split. Columns and literals differ among threads and relaxations, so only the
   * owner can read this.
   *
   * @param objective that of its LP
   * @param fixings the literals that reduced-cost fixing found there
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never changed, and never compared.
  record Origin(LpBranching owner, Split split, double objective, int[] fixings) {}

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

  NodeLedger.Node portable() {
    List<PortableLiteral> decisions = new ArrayList<>();
    for (TreeNode step = this; step.parent != null; step = step.parent) {
      decisions.add(requireNonNull(step.decision));
    }
    Collections.reverse(decisions);
    return new NodeLedger.Node(decisions, bound);
  }

  /** Makes a node below this root for one that another search has made {@link #portable}. */
  TreeNode descendant(NodeLedger.Node sent) {
    TreeNode node = this;
    for (PortableLiteral each : sent.decisions()) {
      node = new TreeNode(node, each, false);
    }
    node.bound = Math.max(node.bound, sent.bound());
    return node;
  }

  /** Its part of the whole tree, if all branches were equally large. */
  double weight() {
    return Math.scalb(1.0, -depth);
  }

  /** How its parent was split, if that was by the given branching. */
  @Nullable Origin originFor(LpBranching branching) {
    Origin known = parent == null ? null : parent.origin;
    return known != null && known.owner == branching ? known : null;
  }
}
