package dev.trestle.search.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.PortableLiteral;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Observer;
import dev.trestle.kernel.Statistics;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.search.lp.Lp;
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
 * The branch-and-bound tree: best-first search, with plunges toward solutions. The learner
 * propagates each node and learns from those that fail, but the tree says where to go next. Where
 * the LP point of a node is whole, the learner searches below it by CDCL.
 */
final class TreeSearch {
  /** A plunge that rounds takes the upper child first if it is nearer than this. */
  private static final double MAX_ROUNDING_UP = 0.7;

  /** A plunge may take so many budgets, or the tree's work so far over that divisor. */
  private static final int PLUNGE_BUDGETS = 8;

  private static final int PLUNGE_WORK_DIVISOR = 3;

  /** The heuristics get the LP points of the nodes at one depth in so many, from this depth on. */
  private static final int SAMPLED_DEPTHS = 16;

  private static final int FIRST_SAMPLED_DEPTH = 5;

  /** The weight of the newest clause in the moving average. */
  private static final double SMOOTHING = 0.03;

  final OpenNodes open;

  /** The LP point of a recent node, for the heuristics. */
  private @Nullable LpPoint recentPoint;

  /**
   * The total {@linkplain TreeNode#weight weight} of the leaves that the present plunge has closed.
   */
  private double progress;

  private final CdclRuns runs;
  private final Learner learner;
  private final EventLog log;
  private final LpPropagator relaxation;
  private final LpBranching branching;
  private final CutLoop cuts;
  private final IntFunction<String> names;
  private final Statistics statistics;
  private final Interval constant;

  private final Restarts restarts = new Restarts();

  private final TreeOptions options;
  private final ActivePath path;

  private final Deque<TreeNode> plunge = new ArrayDeque<>();
  private final List<TreeNode> postponed = new ArrayList<>();

  private @Nullable TreeNode lastSolved;
  private long nodes;
  private long plunges;
  private int suspicious;
  private long work;
  private long cutWork;

  /** The moving average of how often a prune of the LP gives a short clause. */
  private double shortClauseRate = 1;

  TreeSearch(
      CdclRuns runs,
      LpPropagator relaxation,
      LpBranching branching,
      CutLoop cuts,
      IntFunction<String> names,
      TreeOptions options) {
    this.options = options;
    this.runs = runs;
    this.relaxation = relaxation;
    this.branching = branching;
    this.cuts = cuts;
    this.names = names;
    open = runs.tree();
    learner = runs.learner();
    log = runs.learner().log();
    path = new ActivePath(learner, branching);
    statistics = log.store().engine().statistics();
    constant = relaxation.cost.constant();
  }

  /** Identifies the thread. It stays the same when the relaxation is rebuilt. */
  Object owner() {
    return runs;
  }

  @Nullable LpPoint recentPoint() {
    return recentPoint;
  }

  private double cutoff() {
    return -Rounding.addDown(-relaxation.cost.cutoff(), -constant.high());
  }

  /**
   * Makes plunges until it has spent its budget or there is a new solution. Starts and ends at the
   * root.
   */
  void step(long budget) {
    statistics.nameWorker("tree");
    long start = log.work();
    long solutions = runs.solutions();
    path.forget();
    lastSolved = null;
    while (log.work() < start + budget
        && runs.solutions() == solutions
        && !runs.hasNews()
        && !learner.isRefuted()) {
      TreeNode first = open.take(this);
      if (first == null) {
        break;
      }
      plungeFrom(
          first,
          start - work,
          log.work() + Math.max(PLUNGE_BUDGETS * budget, work / PLUNGE_WORK_DIVISOR));
    }
    work += log.work() - start;
    if (learner.restart() && open.isExhausted()) {
      learner.addClause();
    } else if (Double.isFinite(open.bound())) {
      runs.raiseBound(open.bound());
    }
  }

  /**
   * Searches depth first below a node, and gives what is left back to the open nodes.
   *
   * @param origin the work of the log less that of the tree, so that the difference is the tree's
   *     own
   * @param end the work of the log at which to stop
   */
  private void plungeFrom(TreeNode first, long origin, long end) {
    long solutions = runs.solutions();
    boolean isCrowded = open.isCrowded();
    double least = Math.min(first.bound, open.least());
    boolean mayCut =
        (double) cutWork < options.cutShare() * cuts.gapClosed() * (double) (log.work() - origin)
            && first.depth > 0;
    plunges++;
    plunge.push(first);
    for (int count = 0;
        !plunge.isEmpty()
            && runs.solutions() == solutions
            && (isCrowded || log.work() < end)
            && !learner.isRefuted(); ) {
      TreeNode node = plunge.pop();
      if (node.bound > cutoff()) {
        progress += node.weight();
      } else if (count > 0 && !isCrowded && endsPlunge(node, least, count)) {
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

  /**
   * Whether a node should go back among the open ones.
   *
   * @param least the bound of the tree when the plunge began
   * @param count how many nodes the plunge has visited
   */
  private boolean endsPlunge(TreeNode node, double least, int count) {
    double reach = least + options.plungeGap() * (cutoff() - least);
    if (node.bound > reach || node.depth % options.suspiciousDepth() == 0) {
      return true;
    }
    // Without a solution no bound ends a plunge, so it may backtrack only about as far as it is
    // deep.
    boolean backtracks = node.parent != lastSolved;
    return backtracks
        && (count > options.nodesPerPlunge()
            || (!Double.isFinite(reach) && count > 2 * node.depth));
  }

  private void visit(TreeNode node, boolean mayCut) {
    log.store().engine().limits().check();
    Observer observer = statistics.observer();
    if (observer != null) {
      node.token =
          observer.enteredBelow(node.parent == null ? null : node.parent.token, describe(node));
    }
    statistics.add(Counter.TREE_NODES, 1);
    NodeResult result = path.enter(node) ? solve(node, mayCut) : null;
    statistics.countNodes(1, result != null && result.survives() ? 0 : 1);
    if (result == null || !result.survives()) {
      progress += node.weight();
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
    } else if (node.depth < options.suspiciousDepth()
        || branching.isBounded(split.column())
        || ++suspicious < options.maxSuspicious()) {
      branch(node, split, result.fixings());
    } else {
      runs.leaveOpen("branching on integers without bounds did not end; try giving them bounds");
      learner.restart();
      learner.addClause();
    }
  }

  private String describe(TreeNode node) {
    TreeNode.Origin origin = node.originFor(branching);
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
    boolean explains =
        shortClauseRate > options.minShortClauseRate() || ++nodes % options.nodesPerTrial() == 0;
    NodeOptions how = new NodeOptions(explains, /* provesTies= */ node.hasWaited);
    NodeResult result = solveAndLearn(how);
    if (result.survives() && mayCut && relaxation.isSolved()) {
      long start = log.work();
      result = cuts.cutNode() ? solveAndLearn(how).after(result) : result;
      cutWork += log.work() - start;
    }
    if (result.survives() && relaxation.isSolved()) {
      node.bound = Math.max(node.bound, Rounding.addDown(relaxation.safeBound(), constant.low()));
      recentPoint =
          mayCut || recentPoint == null || node.depth % SAMPLED_DEPTHS == FIRST_SAMPLED_DEPTH
              ? new LpPoint(relaxation)
              : recentPoint;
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
      boolean isShort = learner.learn() < options.shortClauseRatio() * level;
      shortClauseRate += SMOOTHING * ((isShort ? 1 : 0) - shortClauseRate);
    }
    return result;
  }

  private void branch(TreeNode node, Split split, int[] fixings) {
    node.origin = new TreeNode.Origin(branching, split, branching.objective(), fixings);
    node.basis = null;
    boolean upFirst = goesUpFirst(split);
    Lp.SavedBasis basis = relaxation.lp.basis();
    for (boolean up : new boolean[] {!upFirst, upFirst}) {
      if (up ? split.canGoUp() : split.canGoDown()) {
        TreeNode child =
            new TreeNode(
                node, PortableLiteral.of(branching.literal(split, up), log.literals()), up);
        child.basis = basis;
        plunge.push(child);
      } else {
        progress += node.weight() / 2;
      }
    }
  }

  /**
   * Which child a plunge takes first. Plunges vary: every other one follows the best solution, one
   * in four rounds, and the rest take the side whose pseudocost is less.
   */
  private boolean goesUpFirst(Split split) {
    int above = branching.literal(split, true);
    IntUnaryOperator best = plunges % 2 == 0 ? runs.towardBest() : null;
    if (best != null) {
      return best.applyAsInt(above) == above;
    }
    return plunges % 4 == 1
        ? split.distance(true) < MAX_ROUNDING_UP
        : branching.estimate(split, true) < branching.estimate(split, false);
  }

  /**
   * Lets the learner search below a node whose LP point is whole. If it does not finish, the node
   * goes back among the open ones, and gets more conflicts next time.
   */
  private void searchBelow(TreeNode node) {
    node.basis = relaxation.lp.basis();
    path.forget();
    lastSolved = null;
    Learner.Result result = Learner.Result.RESTART;
    if (runs.toRoot()) {
      IntList assumptions = new IntList();
      for (TreeNode step = node; step.parent != null; step = step.parent) {
        assumptions.add(requireNonNull(step.decision).in(log));
      }
      result =
          runs.search(
              relaxation,
              assumptions.toArray(),
              () -> branching.prove(true),
              restarts.after(node.patience));
    }
    if (result == Learner.Result.CORE) {
      progress += node.weight();
    } else {
      node.patience += result == Learner.Result.RESTART ? node.patience / 2 : 0;
      postponed.add(node);
    }
    learner.restart();
  }
}
