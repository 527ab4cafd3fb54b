package dev.trestle.real.spatial;

import static java.util.Objects.requireNonNull;

import dev.trestle.real.convex.ConcaveRays;
import dev.trestle.real.convex.Convexity;
import dev.trestle.real.convex.Ellipsoid;
import dev.trestle.real.convex.ExactQuadratic;
import dev.trestle.real.convex.LagrangianBound;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.Estimate;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.InteriorPoint;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.Row;
import dev.trestle.real.nlp.Substitution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * NLP-based branch and bound over the integers of a programme, best first with plunges and by
 * pseudocosts. A node of a convex programme is bounded by the Lagrangian of its continuous minimum,
 * and any other by its linear relaxation. A leaf is a continuous programme of its own.
 *
 * <p>The CDCL search takes the models whose non-linear terms are bounded. It cannot take the
 * others, since it branches on grid cells and a real without bounds has none. Here a box may be
 * infinite.
 */
final class IntegerSearch {
  /** The least gain of a side in the product score, so that it cannot hide the other. */
  private static final double LEAST_GAIN = 1e-6;

  /** Scales the score of an integer that is whole, so that any fractional one beats it. */
  private static final double WHOLE_SCORE = 1e-40;

  /** After an estimate with a greater error, the linear relaxation bounds the node too. */
  private static final double CONVERGED = 1e-4;

  /** How closely the continuous relaxation of a node is solved. */
  private static final double NODE_TOLERANCE = 1e-6;

  /** A value this near a whole number counts as one. */
  private static final double WHOLE = 1e-6;

  /** So many nodes that tie with the incumbent are searched in full, to make the optimum exact. */
  private static final int EXACT_TIES = 200;

  /** Up to this size, a double has room for an integer and its neighbours. */
  static final double MAX_INTEGER = 0x1p50;

  /** After so many nodes with an unbounded integer, the others of that kind are left open. */
  private static final int MAX_UNBOUNDED_NODES = 3000;

  /**
   * A box that is still to be searched. The branch that made it moved a variable by the distance,
   * and has the slot among the pseudo-costs, or -1.
   */
  private static final class Node {
    final Interval[] box;
    final double bound;
    final double[] hint;
    final int slot;
    final double distance;

    Node(Interval[] box, double bound, double[] hint, int slot, double distance) {
      this.box = box;
      this.bound = bound;
      this.hint = hint;
      this.slot = slot;
      this.distance = distance;
    }
  }

  private final NonlinearProgram program;
  private final Convexity convexity;
  private final GlobalMinimizer minimizer;
  private final BestPoint incumbent;
  private final Contractor contractor;
  private final @Nullable NonlinearProgram convexPart;
  private final @Nullable InteriorPoint solver;

  /** The rows that the convex part lacks. */
  private final List<Row> leftOut = new ArrayList<>();

  /** Bounds free variables once there is a solution, if the objective is strictly convex. */
  private final @Nullable Ellipsoid levelSets;

  private final PriorityQueue<Node> open =
      new PriorityQueue<>(Comparator.comparingDouble(node -> node.bound));
  private final Set<List<Interval>> leaves = new HashSet<>();

  // For each variable downward and upward: the sum of the gains for a unit, and their number.
  private final double[] gains;
  private final int[] counts;
  private @Nullable Node next;
  private int ties;
  private int unboundedNodes;

  /** Where the relaxation of the present node is least. */
  private double[] point = {};

  IntegerSearch(NonlinearProgram program, Convexity convexity, GlobalMinimizer minimizer) {
    this.program = program;
    this.convexity = convexity;
    this.minimizer = minimizer;
    incumbent = minimizer.incumbent;
    contractor = new Contractor(program);
    convexPart = convexPart();
    solver =
        convexPart == null
            ? null
            : new InteriorPoint(
                convexPart,
                new Convexity(convexPart, program.box(), minimizer.engine.limits())
                    .isConvexQuadraticProgram(),
                minimizer.engine.limits());
    levelSets = convexity.quadratic(program.objective()).ellipsoid(minimizer.engine.limits());
    gains = new double[2 * program.size()];
    counts = new int[gains.length];
    Interval[] root = program.box();
    next =
        new Node(
            root,
            Double.NEGATIVE_INFINITY,
            Arrays.stream(root).mapToDouble(Interval::middle).toArray(),
            -1,
            0);
  }

  /**
   * The programme if it is convex. Under a convex quadratic objective it is what is left without
   * the other rows, which is a relaxation. Otherwise null.
   */
  private @Nullable NonlinearProgram convexPart() {
    if (convexity.isConvexProgram()) {
      return program;
    }
    Expression objective = program.objective();
    if (objective.isLinear()
        || !convexity.quadratic(objective).rest().isConstant()
        || !convexity.isConvex(objective, 1)) {
      return null;
    }
    List<Row> kept = new ArrayList<>();
    for (Row row : program.rows()) {
      boolean isConvex =
          IntStream.of(-1, 1)
              .allMatch(
                  side ->
                      row.range().end(side) == null || convexity.isConvex(row.expression(), side));
      (isConvex ? kept : leftOut).add(row);
    }
    return new NonlinearProgram(
        program.nodes(),
        program.bounds(),
        program.integers(),
        kept,
        program.nonzero(),
        objective,
        program.outputs(),
        program.origins(),
        program.infeasible());
  }

  private boolean violatesLeftOut() {
    if (leftOut.isEmpty()) {
      return false;
    }
    Interval[] values =
        program.enclose(Arrays.stream(point).mapToObj(Interval::point).toArray(Interval[]::new));
    return leftOut.stream().anyMatch(row -> !row.holdsOn(values[row.expression().index()]));
  }

  /**
   * Whether some integer lacks a bound. Equations then hide the curvature that would give it one.
   */
  static boolean hasFreeIntegers(NonlinearProgram program) {
    return program.integers().stream().anyMatch(j -> !program.constraint(j).range().isFinite());
  }

  void run() {
    boolean hadRay = incumbent.hasRay;
    incumbent.hasRay |= hasRay();
    while (step()) {
      minimizer.engine.limits().check();
    }
    incumbent.hasRay = hadRay;
  }

  /**
   * Whether the objective falls for ever along some direction, from every solution. The data are
   * fractions, so some multiple of the direction keeps the integers whole (Meyer, 1974).
   */
  private boolean hasRay() {
    if (!hasFreeIntegers(program)) {
      return false;
    }
    return convexity.isConvexQuadraticProgram()
        ? minimizer.solveClosure(program, convexity) instanceof ExactQuadratic.Unbounded
        : ConcaveRays.exist(program, convexity.quadratic(program.objective()));
  }

  /** Explores one node. Returns false if none was left. */
  boolean step() {
    Node node = next;
    if (node == null || incumbent.isUnbounded()) {
      return false;
    }
    minimizer.report(open.isEmpty() ? node.bound : Math.min(node.bound, open.element().bound));
    Node child = incumbent.excludes(node.bound) ? null : explore(node);
    minimizer.engine.statistics().countNodes(1, child == null ? 1 : 0);
    next = child != null ? child : open.poll();
    return true;
  }

  /** Returns the child to plunge into, if there is one. */
  private @Nullable Node explore(Node node) {
    Interval[] box = node.box;
    if ((levelSets != null && !levelSets.narrow(box, incumbent.cutoff()))
        || !contractor.contract(box, incumbent.cutoff())) {
      return null;
    }
    if (program.integers().stream().anyMatch(j -> box[j].abs().low() > MAX_INTEGER)) {
      incumbent.finish(Math.max(node.bound, contractor.range(program.objective()).low()));
      return null;
    }
    if (program.integers().stream().allMatch(j -> box[j].isPoint())) {
      solveLeaf(j -> box[j].low());
      return null;
    }
    double bound =
        Math.max(
            Math.max(node.bound, contractor.range(program.objective()).low()),
            relax(box, node.hint));
    double gain = Math.min(bound, incumbent.cutoff()) - node.bound;
    if (node.slot >= 0 && Double.isFinite(gain)) {
      gains[node.slot] += Math.max(0, gain) / node.distance;
      counts[node.slot]++;
    }
    if (!incumbent.excludes(bound)
        && program.integers().stream()
            .allMatch(j -> Math.abs(point[j] - Math.rint(point[j])) < WHOLE)) {
      solveLeaf(j -> Math.rint(point[j]));
    }
    if (incumbent.excludes(bound) || (incumbent.isWithinGap(bound) && ++ties > EXACT_TIES)) {
      incumbent.finish(bound);
      return null;
    }
    if (program.integers().stream().anyMatch(j -> !(box[j].magnitude() < MAX_INTEGER))
        && ++unboundedNodes > MAX_UNBOUNDED_NODES) {
      incumbent.finish(bound);
      return null;
    }
    return branch(box, bound);
  }

  private double relax(Interval[] box, double[] hint) {
    double bound = Double.NEGATIVE_INFINITY;
    double cutoff = incumbent.cutoff();
    Estimate estimate = solver == null ? null : solver.minimize(box, hint, NODE_TOLERANCE);
    if (estimate != null) {
      LagrangianBound lagrangian =
          new LagrangianBound(requireNonNull(convexPart), convexity, box.clone(), estimate);
      bound = lagrangian.firstOrder();
      for (int j = 0; j < box.length && bound < cutoff; j++) {
        box[j] = lagrangian.rangeBelow(j, bound, cutoff);
      }
      bound = Double.isFinite(bound) ? bound : lagrangian.secondOrder(minimizer.engine.limits());
      point = IntStream.range(0, box.length).mapToDouble(estimate::value).toArray();
    }
    if (!incumbent.excludes(bound)
        && (estimate == null
            || estimate.error() > CONVERGED
            || !Double.isFinite(bound)
            || violatesLeftOut())) {
      Envelopes relaxation =
          new Envelopes(
              program, contractor, convexity, estimate == null ? hint : point, minimizer.engine);
      bound = Math.max(bound, relaxation.least(program.objective(), 1));
      relaxation.narrow(box, cutoff);
      point = relaxation.point();
    }
    for (int j = program.integers().nextSetBit(0);
        j >= 0;
        j = program.integers().nextSetBit(j + 1)) {
      box[j] = new Interval(Math.ceil(box[j].low()), Math.floor(box[j].high()));
      bound = box[j].isEmpty() ? Double.POSITIVE_INFINITY : bound;
      point[j] =
          Math.max(
              box[j].low(),
              Math.min(box[j].high(), Math.max(-MAX_INTEGER, Math.min(MAX_INTEGER, point[j]))));
    }
    return bound;
  }

  private void solveLeaf(IntToDoubleFunction value) {
    if (leaves.add(
        program.integers().stream()
            .mapToObj(j -> Interval.point(value.applyAsDouble(j) + 0.0))
            .toList())) {
      minimizer.minimize(
          Substitution.fix(
              program,
              program.integers().stream()
                  .boxed()
                  .collect(
                      Collectors.toMap(
                          program.nodes()::get, j -> Rounding.exactly(value.applyAsDouble(j))))));
    }
  }

  private @Nullable Node branch(Interval[] box, double bound) {
    int tried = Arrays.stream(counts).sum();
    double usual = tried == 0 ? 1 : Arrays.stream(gains).sum() / tried + Double.MIN_NORMAL;
    int best = -1;
    double greatest = -1;
    for (int j = program.integers().nextSetBit(0);
        j >= 0;
        j = program.integers().nextSetBit(j + 1)) {
      double down = point[j] - Math.floor(point[j]);
      double score =
          Math.min(down, 1 - down) < WHOLE
              ? WHOLE_SCORE * Math.min(MAX_INTEGER, box[j].width())
              : Math.max(LEAST_GAIN, down * cost(2 * j, usual))
                  * Math.max(LEAST_GAIN, (1 - down) * cost(2 * j + 1, usual));
      if (!box[j].isPoint() && score > greatest) {
        best = j;
        greatest = score;
      }
    }
    if (best < 0) {
      return new Node(box, bound, point, -1, 0);
    }
    boolean whole = Math.abs(point[best] - Math.rint(point[best])) < WHOLE;
    double cut =
        Math.floor(whole ? Math.min(Math.rint(point[best]), box[best].high() - 1) : point[best]);
    Interval[] below = box.clone();
    Interval[] above = box.clone();
    below[best] = new Interval(box[best].low(), cut);
    above[best] = new Interval(cut + 1, box[best].high());
    Node down = new Node(below, bound, point, whole ? -1 : 2 * best, point[best] - cut);
    Node up = new Node(above, bound, point, whole ? -1 : 2 * best + 1, cut + 1 - point[best]);
    boolean upFirst = point[best] - cut > 0.3;
    open.add(upFirst ? down : up);
    return upFirst ? up : down;
  }

  /** The mean gain of a branch, as a multiple of the usual one. */
  private double cost(int slot, double usual) {
    return counts[slot] == 0 ? 1 : gains[slot] / counts[slot] / usual;
  }
}
