package dev.trestle.real.mip;

import dev.trestle.kernel.Observer;
import dev.trestle.kernel.Statistics;
import dev.trestle.real.program.LinearProgram;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The search tree of a presolved programme: best bound first, with plunges toward solutions. */
final class BranchAndCut {
  /** A plunge goes on while it has used no more than this part of the gap. */
  private static final double PLUNGE = 0.35;

  /** With more open nodes than this, the search goes depth first to save memory. */
  private static final int MAX_OPEN = 200_000;

  private final LinearProgram program;
  private final Request request;
  private final Statistics statistics;
  private final Box box;
  private final Incumbent incumbent;
  private final PseudoCosts pseudoCosts;
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(
          (a, b) -> a.bound != b.bound ? Double.compare(a.bound, b.bound) : b.depth - a.depth);
  private final Deque<Node> overflow = new ArrayDeque<>();
  private long nodes;

  BranchAndCut(LinearProgram program, Request request) {
    this.program = program;
    this.request = request;
    statistics = request.engine().statistics();
    box = new Box(program);
    incumbent = new Incumbent(program, request.toBeat(), request.reader());
    pseudoCosts = new PseudoCosts(program.size());
  }

  /** A longer path branches on integers without bounds, and may never end. */
  static long maxDepth(Box box) {
    return 2000 + 64L * box.lower.length;
  }

  Conclusion run() {
    if (!box.propagate(incumbent.cutoff())) {
      return Conclusion.COMPLETE;
    }
    Relaxed relaxed = new Relaxed(program, program.rows(), box, request.engine());
    if (program.hasIntegers()) {
      relaxed =
          CutRounds.strengthen(program, relaxed, box, request.engine(), request.isHeuristic());
    }
    Heuristics heuristics = new Heuristics(program, box, relaxed, incumbent, pseudoCosts, request);
    if (program.hasIntegers()) {
      heuristics.atRoot();
    }
    NodeSolver solver = new NodeSolver(box, relaxed, incumbent, pseudoCosts, statistics);
    Node node = new Node();
    ReliableBranching.Split split = visit(node, solver);
    if (split != null && hasShrunk()) {
      report(node.bound);
      return MixedSolver.solve(restricted(relaxed), request.beating(incumbent));
    }
    int root = box.mark();
    node.path = null;
    while (solver.trouble == null && node.depth <= maxDepth(box) && nodes++ < request.maxNodes()) {
      request.engine().limits().check();

      Node next = split == null ? null : branch(node, split, solver.objective, relaxed);
      if (split != null) {
        heuristics.atNode(nodes);
      }
      while (next == null || !enter(next, root, relaxed)) {
        next = overflow.isEmpty() ? open.poll() : overflow.pop();
        if (next == null) {
          return Conclusion.COMPLETE;
        }
      }
      node = next;
      if (nodes % 64 == 1 && overflow.isEmpty()) {
        report(open.isEmpty() ? node.bound : Math.min(node.bound, open.element().bound));
      }
      split = visit(node, solver);
    }
    return solver.trouble == NodeSolver.Trouble.RAY ? Conclusion.UNBOUNDED : Conclusion.OPEN;
  }

  private ReliableBranching.@Nullable Split visit(Node node, NodeSolver solver) {
    Observer observer = statistics.observer();
    if (observer != null) {
      node.token = observer.enteredBelow(node.token, describe(node));
    }
    double cutoff = incumbent.cutoff();
    ReliableBranching.Split split = solver.solve(node);
    boolean failed = split == null && incumbent.cutoff() == cutoff;
    statistics.countNode(failed);
    if (observer != null && failed) {
      observer.failed();
    }
    return split;
  }

  private String describe(Node node) {
    ReliableBranching.Split branch = node.branch;
    if (branch == null) {
      return request.isHeuristic() ? "near a solution" : "the relaxation";
    }
    return request.names().apply(branch.column())
        + (node.up ? " >= " : " <= ")
        + ((long) Math.floor(branch.value()) + (node.up ? 1 : 0));
  }

  private void report(double bound) {
    if (Double.isFinite(bound)) {
      request.bounds().accept(incumbent.leastFrom(bound));
    }
  }

  /** Whether the root has fixed so many integers that presolve should have another look. */
  private boolean hasShrunk() {
    long integers = IntStream.range(0, program.size()).filter(program::isWhole).count();
    return !request.isHeuristic()
        && 5
                * IntStream.range(0, program.size())
                    .filter(j -> box.whole[j] && box.isFixed(j))
                    .count()
            > integers;
  }

  private LinearProgram restricted(Relaxed relaxed) {
    LinearProgram smaller = program.copy();
    IntStream.range(0, program.size()).forEach(j -> smaller.restrict(j, relaxed.exactBounds(j)));
    return smaller;
  }

  /** Queues the children, but for one that is returned to go on with at once. */
  private @Nullable Node branch(
      Node node, ReliableBranching.Split split, double objective, Relaxed relaxed) {
    double[] guide = incumbent.point();
    boolean up =
        guide == null
            ? split.value() - Math.floor(split.value()) > 0.3
            : guide[split.column()] > split.value();
    Node first = node.child(split, up, objective);
    Node second = node.child(split, !up, objective);
    second.places = relaxed.lp.places();
    if (open.size() >= MAX_OPEN) {
      overflow.push(second);
      return first;
    }
    open.add(second);
    double least = open.element().bound;
    if (!(node.bound - least > PLUNGE * (incumbent.cutoff() - least))) {
      return first;
    }
    first.places = second.places;
    open.add(first);
    return null;
  }

  /** Makes the box and the basis those of a node. Returns false if there is no need to. */
  private boolean enter(Node node, int root, Relaxed relaxed) {
    BitSet places = node.places;
    if (node.bound > incumbent.cutoff()) {
      return false;
    }
    if (places != null) {
      box.undoTo(root);
      relaxed.lp.setPlaces(places);
    }
    for (Node.Step step = node.path; step != null; step = places == null ? null : step.earlier()) {
      if (!box.restrict(step.column(), step.lower(), step.upper())) {
        return false;
      }
    }
    return true;
  }
}
