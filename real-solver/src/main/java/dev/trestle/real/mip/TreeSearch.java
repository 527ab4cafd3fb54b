package dev.trestle.real.mip;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Observer;
import dev.trestle.kernel.Statistics;
import dev.trestle.real.program.LinearProgram;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One thread's way through the tree: best bound first, with plunges toward solutions. */
final class TreeSearch {
  /** A plunge goes on while it has used no more than this part of the gap. */
  private static final double PLUNGE = 0.35;

  /** What all the searches of a tree share. */
  record Tree(
      LinearProgram program, OpenNodes open, Incumbent incumbent, PseudoCosts pseudoCosts) {}

  final Heuristics heuristics;
  private final Request request;
  private final OpenNodes open;
  private final Incumbent incumbent;
  private final LocalDomain domain;
  private final LpRelaxation relaxation;
  private final NodeSolver solver;
  private int root;
  private long nodes;

  // The node that was last visited, and how to split it if it needs that.
  private Node node = new Node();
  private ReliableBranching.@Nullable Split split;

  TreeSearch(Tree tree, Request request, LocalDomain domain, LpRelaxation relaxation) {
    this.request = request;
    this.domain = domain;
    this.relaxation = relaxation;
    open = tree.open;
    incumbent = tree.incumbent;
    heuristics =
        new Heuristics(tree.program, domain, relaxation, incumbent, tree.pseudoCosts, request);
    solver =
        new NodeSolver(
            domain, relaxation, incumbent, tree.pseudoCosts, request.engine().statistics());
    root = domain.mark();
  }

  /** Returns whether the root needs splitting. What it fixes holds for the whole tree. */
  boolean visitRoot() {
    visit();
    root = domain.mark();
    node.path = null;
    open.hold(this, node.bound);
    report();
    return split != null;
  }

  /** Goes on to the next node. Returns how the search ended if it has, and otherwise null. */
  @Nullable Conclusion step() {
    if (solver.trouble != null
        || node.depth > BranchAndCut.maxDepth(domain)
        || nodes++ >= request.maxNodes()) {
      return solver.trouble == NodeSolver.Trouble.RAY ? Conclusion.UNBOUNDED : Conclusion.OPEN;
    }
    Limits limits = request.engine().limits();
    limits.check();
    Node next = split == null ? null : branch(split);
    if (open.size() + (next == null ? 0 : 1) >= request.sharing().maxOpen()) {
      handOver(next);
      return Conclusion.HANDED_OVER;
    }
    if (split != null) {
      heuristics.atNode(nodes);
    }
    while (next == null || !enter(next)) {
      next = open.take(this, limits);
      if (next == null) {
        return Conclusion.COMPLETE;
      }
    }
    node = next;
    if (nodes % 64 == 1) {
      open.hold(this, node.bound);
      report();
    }
    visit();
    return null;
  }

  private void handOver(@Nullable Node first) {
    Limits limits = request.engine().limits();
    for (Node next = first != null ? first : open.take(this, limits);
        next != null;
        next = open.take(this, limits)) {
      request.sharing().taker().accept(next.bounds());
    }
  }

  private void visit() {
    Statistics statistics = request.engine().statistics();
    Observer observer = statistics.observer();
    if (observer != null) {
      node.token = observer.enteredBelow(node.token, describe());
    }
    double cutoff = incumbent.cutoff();
    split = solver.solve(node);
    boolean failed = split == null && incumbent.cutoff() == cutoff;
    statistics.countNodes(1, failed ? 1 : 0);
    if (observer != null && failed) {
      observer.failed();
    }
  }

  private String describe() {
    ReliableBranching.Split branch = node.branch;
    if (branch == null) {
      return request.isHeuristic() ? "near a solution" : "the relaxation";
    }
    return request.names().apply(branch.column())
        + (node.up ? " >= " : " <= ")
        + ((long) Math.floor(branch.value()) + (node.up ? 1 : 0));
  }

  private void report() {
    double bound = open.bound();
    if (Double.isFinite(bound)) {
      request.bounds().accept(incumbent.leastFrom(bound));
    }
  }

  /** Queues the children, but for one that is returned to go on with at once. */
  private @Nullable Node branch(ReliableBranching.Split chosen) {
    double[] guide = incumbent.point();
    boolean up =
        guide == null
            ? chosen.value() - Math.floor(chosen.value()) > 0.3
            : guide[chosen.column()] > chosen.value();
    Node first = node.child(chosen, up, solver.objective);
    Node second = node.child(chosen, !up, solver.objective);
    second.statuses = relaxation.lp.statuses();
    open.add(second);
    double least = open.least();
    if (open.isCrowded() || !(node.bound - least > PLUNGE * (incumbent.cutoff() - least))) {
      return first;
    }
    first.statuses = second.statuses;
    open.add(first);
    return null;
  }

  /** Makes the domain and the basis those of a node. Returns false if there is no need to. */
  private boolean enter(Node next) {
    BitSet statuses = next.statuses;
    if (next.bound > incumbent.cutoff()) {
      return false;
    }
    if (statuses != null) {
      domain.undoTo(root);
      relaxation.lp.setStatuses(statuses);
    }
    for (Node.Step step = next.path;
        step != null;
        step = statuses == null ? null : step.earlier()) {
      if (!domain.restrict(step.column(), step.lower(), step.upper())) {
        return false;
      }
    }
    return true;
  }
}
