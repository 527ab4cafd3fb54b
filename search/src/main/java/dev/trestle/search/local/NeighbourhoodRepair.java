package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.SubproblemResult;
import dev.trestle.search.problem.ConstraintGraph;
import dev.trestle.search.problem.Restriction;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Turns a point that nearly satisfies the constraints into a first solution. It frees the reals and
 * the integers around the violated constraints, fixes the other decisions, and lets the engine
 * search what is left. The free part grows while that has no solution, and shrinks while it is too
 * hard.
 */
final class NeighbourhoodRepair implements Worker {
  private static final double FIRST_PART = 0.04;
  private static final double GREATEST_PART = 0.8;
  private static final int MAX_ATTEMPTS = 6;

  private final HeuristicContext context;
  private final AdaptiveShare share;
  private @Nullable NearSolution point;

  /** The part of the decisions to free. */
  private double part = FIRST_PART;

  /** How often the point has been tried. */
  private int attempts;

  NeighbourhoodRepair(HeuristicContext context) {
    this.context = context;
    share = new AdaptiveShare(0.05, 1.5, 3e5 + 100.0 * (double) context.problem().size());
  }

  void suggest(NearSolution nearer) {
    point = nearer;
    attempts = 0;
  }

  @Override
  public String name() {
    return "repair";
  }

  @Override
  public double share() {
    return point == null || attempts >= MAX_ATTEMPTS || context.best() != null ? 0 : share.value();
  }

  @Override
  public boolean step(long budget) {
    long start = context.work();
    NearSolution near = requireNonNull(point);
    BitSet free = surroundings(near, (int) (part * near.decisions().cardinality()));
    Restriction restriction = new Restriction(context.problem());
    near.decisions().stream()
        .filter(j -> !free.get(j))
        .forEach(j -> restriction.fix(j, (long) near.values()[j]));
    context.charge(context.problem().size() / 4);
    SubproblemResult result = context.solve(restriction, budget + 10 * context.problem().size());
    part = result.exhausted() ? Math.min(2 * part, GREATEST_PART) : part / 2;
    attempts++;
    share.record(context.work() - start, result.improved());
    return result.improved();
  }

  /** The variables nearest to the culprits in the constraint graph, up to so many decisions. */
  private BitSet surroundings(NearSolution near, int most) {
    ConstraintGraph graph = context.problem().graph();
    BitSet reached = new BitSet();
    BitSet crossed = new BitSet();
    IntList layer = new IntList();
    Arrays.stream(near.culprits()).forEach(layer::add);
    int freed = 0;
    while (!layer.isEmpty() && freed < most) {
      int[] current = layer.toArray();
      layer.clear();
      for (int left = current.length; left > 0 && freed < most; left--) {
        int place = context.random().nextInt(left);
        int j = current[place];
        current[place] = current[left - 1];
        if (j >= 0 && !reached.get(j)) {
          reached.set(j);
          freed += near.decisions().get(j) ? 1 : 0;
          addNeighbours(graph, j, crossed, layer);
        }
      }
    }
    return reached;
  }

  private void addNeighbours(ConstraintGraph graph, int j, BitSet crossed, IntList layer) {
    layer.add(context.problem().variables().tested(j));
    Arrays.stream(graph.testsOf(j)).forEach(layer::add);
    for (int constraint : graph.constraintsOf(j)) {
      if (!crossed.get(constraint)) {
        crossed.set(constraint);
        Arrays.stream(graph.scope(constraint)).forEach(layer::add);
      }
    }
  }
}
