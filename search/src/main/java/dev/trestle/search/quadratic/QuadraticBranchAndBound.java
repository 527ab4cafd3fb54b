package dev.trestle.search.quadratic;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.schedule.Worker;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.presolve.MixedModel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Depth-first branch and bound for a small {@link BinaryQuadratic} with linear constraints. The LP
 * of a dense one has a column for each product and is slow and weak, while a node here takes
 * microseconds. It fits each {@link SubcubeBound} to the root, and goes on with the highest.
 *
 * <p>It asks for work by how much of its tree is done, so it fades where it would never finish.
 */
public final class QuadraticBranchAndBound implements Worker {
  /** The bounds keep dense matrices, and a node takes time quadratic in the variables. */
  private static final int MAX_VARIABLES = 500;

  /** The constraints may have so many entries for each variable. */
  private static final int MAX_ENTRIES = 16;

  /** Past this or below its inverse, the margins of the bounds could overflow or underflow. */
  private static final double MAX_MAGNITUDE = 1e100;

  /** So many steps of its inner loops make one unit of work. */
  private static final int STEPS_PER_WORK = 60;

  private static final double GREATEST_SHARE = 60;
  private static final double LEAST_SHARE = 0.3;

  /** The factor of its share on a sparse programme, where cuts make the LP the stronger. */
  private static final double BESIDE_LP = 0.01;

  /** The work after which its share has halved, if it has finished nothing. */
  private static final double TRIAL_WORK = 4e6;

  /** It has its full share if it seems to finish within so much work, or so many times the past. */
  private static final double NEAR_WORK = 3e8;

  private static final double NEAR_FACTOR = 5;

  private final BinaryQuadratic program;
  private final HeuristicContext context;
  private final SharedIncumbent incumbent;
  private final RowRelaxation relaxation;
  private final Deque<Subcube> open = new ArrayDeque<>();
  private final double[] reduced;

  /** The bounds that are still to be fitted. */
  private final Deque<SubcubeBound> untried = new ArrayDeque<>();

  private SubcubeBound bound;
  private double rootBound = Double.NEGATIVE_INFINITY;

  /** Nothing above this beats the best solution. */
  private double cutoff = Double.POSITIVE_INFINITY;

  private boolean isActive = true;
  private boolean hasImproved;
  private long work;

  private QuadraticBranchAndBound(
      BinaryQuadratic program, HeuristicContext context, SharedIncumbent incumbent) {
    this.program = program;
    this.context = context;
    this.incumbent = incumbent;
    relaxation = new RowRelaxation(program);
    reduced = new double[program.size()];
    bound = new GilmoreLawlerBound(program, relaxation, this::charge);
    untried.add(bound);
    untried.add(new ConvexBound(program, relaxation, this::charge));
    open.push(new Subcube(program));
  }

  /** Gives no worker unless there is a programme that suits it. */
  public static List<Worker> forProgram(
      @Nullable BinaryQuadratic program, HeuristicContext context, SharedIncumbent incumbent) {
    return program != null && suits(program)
        ? List.of(new QuadraticBranchAndBound(program, context, incumbent))
        : List.of();
  }

  private static boolean suits(BinaryQuadratic program) {
    return program.size() <= MAX_VARIABLES
        && program.terms() - program.objective.terms() <= (long) MAX_ENTRIES * program.size()
        && program.objective.magnitude < MAX_MAGNITUDE
        && program.objective.magnitude > 1 / MAX_MAGNITUDE
        && program.constraints.stream().allMatch(row -> row.isLinear() && row.isExact());
  }

  private void charge(long steps) {
    work += 1 + steps / STEPS_PER_WORK;
    context.charge(1 + steps / STEPS_PER_WORK);
  }

  @Override
  public String name() {
    return "quadratic tree";
  }

  @Override
  public double share() {
    if (!isActive || incumbent.score() == null) {
      return 0;
    }
    double spent = (double) work;
    double done = Math.max(0, 1 - open.stream().mapToDouble(node -> node.part).sum());
    double promise = Math.min(1, done * (NEAR_FACTOR + NEAR_WORK / (1 + spent)));
    double trial = 1 / (1 + Math.pow(spent / TRIAL_WORK, 2));
    return Math.max(LEAST_SHARE, GREATEST_SHARE * Math.max(promise, trial))
        * (program.isDense() ? 1 : BESIDE_LP);
  }

  @Override
  public boolean step(long budget) {
    hasImproved = false;
    readCutoff();
    for (long end = work + budget; work < end && isActive && !open.isEmpty(); ) {
      if (untried.isEmpty()) {
        explore(open.pop());
      } else {
        fit(open.element());
      }
    }
    if (isActive) {
      report();
    }
    return hasImproved;
  }

  private Rational bestCost() {
    return requireNonNull(incumbent.score()).value().high();
  }

  /** The next lower value that the objective could take is the cutoff. */
  private void readCutoff() {
    Rational any = program.exactCost(new boolean[program.size()]);
    Rational steps = bestCost().subtract(any).divide(program.step).ceiling().subtract(Rational.ONE);
    cutoff = Interval.enclosing(any.add(steps.multiply(program.step))).high();
  }

  private void report() {
    if (open.isEmpty()) {
      isActive = false;
      incumbent.close(Summary.NOTHING);
      return;
    }
    double least = open.stream().mapToDouble(node -> node.bound).min().orElseThrow();
    if (Double.isFinite(least) && least <= cutoff) {
      incumbent.raiseBound(MixedModel.shortBelow(least));
    }
  }

  private void fit(Subcube root) {
    if (!root.propagate()) {
      open.clear();
      return;
    }
    relaxation.load(root);
    SubcubeBound next = untried.element();
    if (!next.improve(root, bestCost().doubleValue())) {
      untried.remove();
      double value = next.evaluate(root, cutoff, reduced);
      bound = value > rootBound ? next : bound;
      rootBound = Math.max(rootBound, value);
    }
  }

  private void explore(Subcube node) {
    charge(20L * (program.size() + relaxation.columns.length));
    if (node.bound > cutoff || !node.propagate()) {
      return;
    }
    relaxation.load(node);
    incumbent.statistics().countNodes(1, 0);
    double least = bound.evaluate(node, cutoff, reduced);
    if (least > cutoff) {
      return;
    }
    node.bound = least > node.bound ? least : node.bound;
    int[] free = relaxation.free;
    if (free.length == 0) {
      offer(node);
      return;
    }
    int fixed = 0;
    for (int k = 0; k < free.length; k++) {
      if (least + Math.abs(reduced[k]) - 2 * relaxation.error > cutoff) {
        node.fix(free[k], reduced[k] < 0);
        fixed++;
      }
    }
    if (!node.propagate()) {
      return;
    }
    if (fixed > free.length / 4 || !(branchOnRow(node) || branchOnVariable(node))) {
      open.push(node);
    }
  }

  /** Takes the one-hot row with the fewest members left, and tries its cheapest first. */
  private boolean branchOnRow(Subcube node) {
    int chosen = -1;
    int fewest = Integer.MAX_VALUE;
    double greatest = 0;
    for (int i = 0; i < relaxation.rows; i++) {
      int members = 0;
      int cheapest = -1;
      double sum = 0;
      for (int k = relaxation.starts[i];
          relaxation.isOneHot[i] && k < relaxation.starts[i + 1];
          k++) {
        int place = relaxation.columns[k];
        if (node.values[relaxation.free[place]] == Subcube.FREE) {
          members++;
          sum += reduced[place];
          cheapest = cheapest < 0 || reduced[place] < reduced[cheapest] ? place : cheapest;
        }
      }
      if (members > 0 && (members < fewest || (members == fewest && sum > greatest))) {
        chosen = cheapest;
        fewest = members;
        greatest = sum;
      }
    }
    return split(node, chosen, true, 1.0 / fewest);
  }

  private boolean branchOnVariable(Subcube node) {
    int chosen = -1;
    double greatest = 0;
    for (int k = 0; k < relaxation.free.length; k++) {
      double urgency = bound.urgency(k, reduced);
      if (node.values[relaxation.free[k]] == Subcube.FREE && (chosen < 0 || urgency > greatest)) {
        chosen = k;
        greatest = urgency;
      }
    }
    // The dearer side is soon done, and doing it first tells early how large the tree is.
    return split(node, chosen, chosen >= 0 && reduced[chosen] > 0, 0.3);
  }

  /** Returns false if there is no place to split at. */
  private boolean split(Subcube node, int place, boolean first, double share) {
    if (place >= 0) {
      open.push(node.child(relaxation.free[place], !first, 1 - share));
      open.push(node.child(relaxation.free[place], first, share));
    }
    return place >= 0;
  }

  private void offer(Subcube leaf) {
    boolean[] point = new boolean[program.size()];
    Arrays.stream(leaf.variablesAt(1)).forEach(j -> point[j] = true);
    Rational cost = program.exactCost(point);
    charge(STEPS_PER_WORK * program.terms());
    if (cost.compareTo(bestCost()) < 0) {
      hasImproved |= program.offer(point, context);
      // If the solution was withheld, nothing can be proved.
      isActive = cost.compareTo(bestCost()) >= 0;
      readCutoff();
    }
  }
}
