package dev.trestle.search.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import java.util.ArrayList;
import java.util.List;

/**
 * The path of the tree whose decisions the learner holds now. To enter another node, it backjumps
 * to their common ancestor and takes the decisions from there.
 */
final class ActivePath {
  private final Learner learner;
  private final EventLog log;
  private final LpBranching branching;

  /** The node whose decision opened each level above the root. */
  private final List<TreeNode> entered = new ArrayList<>();

  /** Scratch space: the nodes that are still to be entered, the deepest first. */
  private final List<TreeNode> path = new ArrayList<>();

  ActivePath(Learner learner, LpBranching branching) {
    this.learner = learner;
    this.branching = branching;
    log = learner.log();
  }

  /** Takes note that another search has used the learner since. */
  void forget() {
    entered.clear();
  }

  /** Takes the decisions of a node. Returns false if they fail. */
  boolean enter(TreeNode node) {
    path.clear();
    int level = Math.min(log.level(), entered.size());
    TreeNode common = node;
    for (; common.parent != null; common = common.parent) {
      while (level > 0 && entered.get(level - 1).depth > common.depth) {
        level--;
      }
      if (common.isRefuted) {
        return false;
      }
      if (level > 0 && entered.get(level - 1) == common) {
        break;
      }
      path.add(common);
    }
    level = common.parent == null ? 0 : level;
    learner.backjump(level);
    entered.subList(level, entered.size()).clear();
    for (int k = path.size() - 1; k >= 0; k--) {
      if (!take(path.get(k), k == 0)) {
        path.get(k).isRefuted = true;
        return false;
      }
    }
    return true;
  }

  /**
   * Takes one decision, after the fixings of its parent. Only the last one of a path is new, so
   * only it updates the pseudocosts.
   */
  private boolean take(TreeNode node, boolean isLast) {
    TreeNode.Origin origin = node.originFor(branching);
    int literal = requireNonNull(node.decision).in(log);
    if (origin != null && !imply(origin.fixings())) {
      return false;
    }
    if (!log.literals().isOpen(literal)) {
      return log.literals().isTrue(literal);
    }
    int start = log.size();
    entered.add(node);
    boolean survives = learner.branch(literal);
    if (origin != null && isLast) {
      branching.observe(
          origin.split(), node.isUp, origin.objective(), log.size() - start, survives);
    }
    if (!survives) {
      learner.learn();
    }
    return survives;
  }

  /** Sets again what reduced-cost fixing found at a node. Returns false on a conflict. */
  private boolean imply(int[] fixings) {
    for (int literal : fixings) {
      if (log.literals().isFalse(literal)) {
        return false;
      }
    }
    for (int literal : fixings) {
      if (log.literals().isOpen(literal)) {
        learner.imply(literal);
      }
    }
    boolean consistent = learner.propagate(/* relaxation= */ null);
    if (!consistent) {
      learner.learn();
    }
    return consistent;
  }
}
