package dev.trestle.search.lcg;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Observer;
import dev.trestle.kernel.Statistics;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.search.lp.CutLoop;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpBranching;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.NodeOptions;
import dev.trestle.search.lp.NodeResult;
import dev.trestle.search.lp.Split;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Branch and cut on top of the learner: the least bound first, with plunges toward solutions. The
 * learner propagates each node and learns from those that fail, but the tree says where to go next.
 * Where the point of a node is whole, the learner searches below it in its own way.
 */
final class TreeSearch {
  /** A plunge goes on while it has used no more than this part of the gap. */
  private static final double PLUNGE = 0.3;

  private static final int NODES_PER_PLUNGE = 200;

  /**
   * Past this depth, a split of an integer without bounds is a sign that the tree may never end.
   */
  private static final int SUSPICIOUS_DEPTH = 100;

  private static final int MAX_SUSPICIOUS = 5000;

  /** Cuts below the root get this part of the work. */
  private static final double CUT_SHARE = 0.15;

  /**
   * Prunes of the LP are explained while this part of their clauses are well shorter than the path.
   */
  private static final double USEFUL = 0.3;

  final OpenNodes open;

  /** The point of a recent node. */
  LpBranching.@Nullable LpPoint recentPoint;

  /** The sum of 2^-depth over the leaves that the present plunge has closed. */
  private double progress;

  private final Runs runs;
  private final Learner learner;
  private final EventLog log;
  private final LpPropagator relaxation;
  private final LpBranching branching;
  private final CutLoop cuts;
  private final IntFunction<String> names;
  private final Statistics statistics;
  private final Interval constant;

  private final Restarts restarts = new Restarts();

  /** The node whose decision opened each level above the root. */
  private final List<TreeNode> entered = new ArrayList<>();

  private final Deque<TreeNode> plunge = new ArrayDeque<>();
  private final List<TreeNode> postponed = new ArrayList<>();
  private final List<TreeNode> path = new ArrayList<>();
  private @Nullable TreeNode lastSolved;
  private long nodes;
  private long plunges;
  private int suspicious;
  private long work;
  private long cutWork;

  /** How often the LP's recent reasons have left out many of the decisions. */
  private double usefulness = 1;

  TreeSearch(
      Runs runs,
      LpPropagator relaxation,
      LpBranching branching,
      CutLoop cuts,
      IntFunction<String> names) {
    this.runs = runs;
    this.relaxation = relaxation;
    this.branching = branching;
    this.cuts = cuts;
    this.names = names;
    open = runs.tree();
    learner = runs.learner;
    log = runs.log;
    statistics = log.store().engine().statistics();
    constant = relaxation.cost.constant();
  }

  /** The same for all the searches of one thread. */
  Object owner() {
    return runs;
  }

  private double cutoff() {
    return -Rounding.addDown(-relaxation.cost.cutoff(), -constant.high());
  }

  /** Makes plunges, from the root, until it has done some work or found a solution. */
  void step(long budget) {
    runs.nameWorker("tree");
    long start = log.work();
    long solutions = runs.solutions();
    entered.clear();
    lastSolved = null;
    while (log.work() < start + budget
        && runs.solutions() == solutions
        && !runs.hasNews()
        && !learner.isRefuted()) {
      TreeNode first = open.take(this);
      if (first == null) {
        break;
      }
      plungeFrom(first, start - work, log.work() + Math.max(8 * budget, work / 3));
    }
    work += log.work() - start;
    if (learner.restart() && open.isExhausted()) {
      learner.addClause();
    } else if (Double.isFinite(open.bound())) {
      runs.raiseBound(open.bound());
    }
  }

  private void plungeFrom(TreeNode first, long origin, long end) {
    long solutions = runs.solutions();
    boolean isCrowded = open.isCrowded();
    double least = Math.min(first.bound, open.least());
    boolean mayCut =
        (double) cutWork < CUT_SHARE * cuts.gapClosed() * (double) (log.work() - origin)
            && first.depth > 0;
    plunges++;
    plunge.push(first);
    for (int count = 0;
        !plunge.isEmpty()
            && runs.solutions() == solutions
            && (isCrowded || log.work() < end)
            && !learner.isRefuted(); ) {
      TreeNode node = plunge.pop();
      double reach = least + PLUNGE * (cutoff() - least);
      if (node.bound > cutoff()) {
        progress += Math.scalb(1.0, -node.depth);
      } else if (count > 0
          && !isCrowded
          && (node.bound > reach
              || node.depth % SUSPICIOUS_DEPTH == 0
              || (node.parent != lastSolved
                  && (count > NODES_PER_PLUNGE
                      || (!Double.isFinite(reach) && count > 2 * node.depth))))) {
        postponed.add(node);
      } else {
        visit(node, count++ == 0 && mayCut);
      }
    }
    postponed.addAll(plunge);
    open.giveBack(this, postponed, progress);
    progress = 0;
    plunge.clear();
    postponed.clear();
  }

  private void visit(TreeNode node, boolean mayCut) {
    log.store().engine().limits().check();
    Observer observer = statistics.observer();
    if (observer != null) {
      node.token =
          observer.enteredBelow(node.parent == null ? null : node.parent.token, describe(node));
    }
    statistics.add(Counter.TREE_NODES, 1);
    NodeResult result = enter(node) ? solve(node, mayCut) : null;
    statistics.countNodes(1, result != null && result.survives() ? 0 : 1);
    if (result == null || !result.survives()) {
      progress += Math.scalb(1.0, -node.depth);
      if (observer != null) {
        observer.failed();
      }
      return;
    }
    if (result.status() == NodeResult.Status.TIED) {
      node.hasWaited = true;
      node.basis = relaxation.lp.basis();
      postponed.add(node);
      return;
    }
    Split split = branching.split(true);
    if (split == null) {
      searchBelow(node);
    } else if (node.depth < SUSPICIOUS_DEPTH
        || branching.isBounded(split.column())
        || ++suspicious < MAX_SUSPICIOUS) {
      branch(node, split, result.fixings());
    } else {
      runs.leaveOpen("branching on integers without bounds did not end; try giving them bounds");
      learner.restart();
      learner.addClause();
    }
  }

  private TreeNode.@Nullable Origin ownOrigin(@Nullable TreeNode node) {
    TreeNode.Origin origin = node == null ? null : node.origin;
    return origin != null && origin.owner() == this ? origin : null;
  }

  private String describe(TreeNode node) {
    TreeNode.Origin origin = ownOrigin(node.parent);
    if (origin == null) {
      return "the relaxation";
    }
    if (branching.isSpatial(origin.split())) {
      return (node.isUp ? "the upper" : "the lower") + " part of a real";
    }
    long floor = (long) Math.floor(origin.split().value());
    return names.apply(branching.term(origin.split()))
        + (node.isUp ? " >= " + (floor + 1) : " <= " + floor);
  }

  /**
   * Takes the decisions of a node, from where its path leaves the present one. False if they fail.
   */
  private boolean enter(TreeNode node) {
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

  private boolean take(TreeNode node, boolean isLast) {
    TreeNode.Origin origin = ownOrigin(node.parent);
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
    boolean consistent = learner.propagate();
    if (!consistent) {
      learner.learn();
    }
    return consistent;
  }

  private NodeResult solve(TreeNode node, boolean mayCut) {
    Lp.SavedBasis basis = node.basis;
    boolean isNear =
        lastSolved != null
            && node.parent != null
            && (lastSolved == node.parent || lastSolved.parent == node.parent);
    if (basis != null && !isNear) {
      relaxation.lp.restore(basis);
    }
    lastSolved = node;
    NodeOptions how = new NodeOptions(usefulness > USEFUL || ++nodes % 32 == 0, node.hasWaited);
    NodeResult result = solveAndLearn(how);
    if (result.survives() && mayCut && relaxation.isSolved()) {
      long start = log.work();
      result = cuts.cutNode() ? solveAndLearn(how).after(result) : result;
      cutWork += log.work() - start;
    }
    if (result.survives() && relaxation.isSolved()) {
      node.bound = Math.max(node.bound, Rounding.addDown(relaxation.safeBound(), constant.low()));
      recentPoint =
          mayCut || recentPoint == null || node.depth % 16 == 5 ? branching.point() : recentPoint;
    }
    return result;
  }

  private NodeResult solveAndLearn(NodeOptions how) {
    NodeResult result = relaxation.solveNode(how);
    if (result.survives()) {
      return result;
    }
    int level = log.level();
    if (result.status() != NodeResult.Status.PRUNED_BY_LP) {
      learner.learn();
    } else if (level > 0 && !how.explainsPrune()) {
      learner.backjump(level - 1);
    } else {
      usefulness += 0.03 * ((learner.learn() < 0.8 * level ? 1 : 0) - usefulness);
    }
    return result;
  }

  private void branch(TreeNode node, Split split, int[] fixings) {
    node.origin = new TreeNode.Origin(this, split, branching.objective(), fixings);
    node.basis = null;
    IntUnaryOperator best = plunges % 2 == 0 ? runs.towardBest() : null;
    int above = branching.literal(split, true);
    boolean upFirst =
        best == null
            ? (plunges % 4 == 1
                ? split.distance(true) < 0.7
                : branching.estimate(split, true) < branching.estimate(split, false))
            : best.applyAsInt(above) == above;
    Lp.SavedBasis basis = relaxation.lp.basis();
    for (boolean up : new boolean[] {!upFirst, upFirst}) {
      if (up ? split.canGoUp() : split.canGoDown()) {
        TreeNode child =
            new TreeNode(
                node, PortableLiteral.of(branching.literal(split, up), log.literals()), up);
        child.basis = basis;
        plunge.push(child);
      } else {
        progress += Math.scalb(1.0, -node.depth - 1);
      }
    }
  }

  /** Lets the learner search below a node. If that does not end it, it waits for a longer turn. */
  private void searchBelow(TreeNode node) {
    node.basis = relaxation.lp.basis();
    entered.clear();
    lastSolved = null;
    Learner.Result result = Learner.Result.RESTART;
    if (runs.toRoot()) {
      IntList assumptions = new IntList();
      for (TreeNode step = node; step.parent != null; step = step.parent) {
        assumptions.add(requireNonNull(step.decision).in(log));
      }
      result =
          runs.runWith(
              relaxation,
              assumptions.toArray(),
              () -> branching.prove(true),
              restarts.after(node.patience));
    }
    if (result == Learner.Result.CORE) {
      progress += Math.scalb(1.0, -node.depth);
    } else {
      node.patience += result == Learner.Result.RESTART ? node.patience / 2 : 0;
      postponed.add(node);
    }
    learner.restart();
  }
}
