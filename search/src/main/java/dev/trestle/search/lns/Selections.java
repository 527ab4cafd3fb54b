package dev.trestle.search.lns;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.ConstraintGraph;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** The ways to choose the variables that a neighbourhood frees. */
final class Selections {
  /** Frees about so many of some candidates. It may free other variables on its way. */
  @FunctionalInterface
  interface Rule {
    BitSet choose(int[] candidates, int count);
  }

  /** A rule, and what the log calls it. */
  record Kind(String name, Rule rule) {}

  /** A walk of the graph takes at most about so many variables from a constraint at a time. */
  private static final int FAN_OUT = 12;

  private final HeuristicContext context;
  private final VariableRoles roles;
  private final Variables variables;
  private final ConstraintGraph graph;
  private final SplittableRandom random;

  Selections(HeuristicContext context, VariableRoles roles) {
    this.context = context;
    this.roles = roles;
    variables = context.problem().variables();
    graph = context.problem().graph();
    random = context.random();
  }

  List<Kind> forTimes() {
    return List.of(
        new Kind("time window", this::window),
        new Kind("tasks", this::scattered),
        new Kind("chains", (candidates, count) -> walk(candidates, count, 3)));
  }

  /** The kinds that suit some decisions. Only the main set of them gets all. */
  List<Kind> forValues(int[] decisions, boolean isMain) {
    List<Kind> kinds = new ArrayList<>();
    kinds.add(new Kind("graph", (candidates, count) -> walk(candidates, count, FAN_OUT)));
    kinds.add(new Kind("blocks", this::blocks));
    if (isMain) {
      kinds.add(new Kind("constraints", this::constraints));
      kinds.add(new Kind("mutation", this::scattered));
      if (2 * Arrays.stream(decisions).filter(this::isLabel).count() > decisions.length) {
        kinds.add(new Kind("values", this::byValue));
      }
    }
    return kinds;
  }

  private boolean isLabel(int j) {
    return !variables.isBoolean(j) && !roles.isQuantity(j);
  }

  private BitSet scattered(int[] candidates, int count) {
    BitSet free = new BitSet();
    for (int j : candidates) {
      if (random.nextInt(candidates.length) < count) {
        free.set(j);
      }
    }
    return free;
  }

  /** A few runs of variables that were declared together, which are often the rows of an array. */
  private BitSet blocks(int[] candidates, int count) {
    BitSet free = new BitSet();
    int runs = 1 + random.nextInt(4);
    for (int run = 0; run < runs; run++) {
      int start = random.nextInt(candidates.length);
      for (int k = 0; k <= count / runs; k++) {
        free.set(candidates[(start + k) % candidates.length]);
      }
    }
    return free;
  }

  /** The candidates in the order of their values in the best solution. */
  private int[] sortedByValue(int[] candidates) {
    double[] values = requireNonNull(context.best()).values();
    context.charge(2L * candidates.length);
    return Arrays.stream(candidates)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> values[j]))
        .mapToInt(j -> j)
        .toArray();
  }

  /** Times that are neighbours in the best solution. Now and then the last few are added. */
  private BitSet window(int[] candidates, int count) {
    int[] sorted = sortedByValue(candidates);
    int last = random.nextInt(4) == 0 ? count / 3 : 0;
    int length = count - last;
    int start = random.nextInt(sorted.length + length / 2) - length / 2;
    start = Math.max(0, Math.min(start, sorted.length - length));
    BitSet free = new BitSet();
    Arrays.stream(sorted, start, start + length).forEach(free::set);
    Arrays.stream(sorted, sorted.length - last, sorted.length).forEach(free::set);
    return free;
  }

  /** All that have one of a few values, such as the items of some bins, and all other decisions. */
  private BitSet byValue(int[] candidates, int count) {
    double[] values = requireNonNull(context.best()).values();
    Map<Double, List<Integer>> groups = new TreeMap<>();
    BitSet free = new BitSet();
    for (int j : candidates) {
      if (isLabel(j)) {
        groups.computeIfAbsent(values[j], unused -> new ArrayList<>()).add(j);
      } else {
        free.set(j);
      }
    }
    context.charge(candidates.length);
    List<List<Integer>> left = new ArrayList<>(groups.values());
    for (int freed = 0; freed < count && !left.isEmpty(); ) {
      for (int j : left.remove(random.nextInt(left.size()))) {
        free.set(j, freed++ < 2 * count);
      }
    }
    return free;
  }

  /** Counts the candidates as they are freed. */
  private final class Choice {
    final BitSet free = new BitSet();
    final BitSet isCandidate = new BitSet();
    int missing;

    Choice(int[] candidates, int count) {
      Arrays.stream(candidates).forEach(isCandidate::set);
      missing = count;
    }

    /** Frees a variable, or the integer that it tests. Returns that, or -1 if it was free. */
    int add(int given) {
      int j = variables.tested(given) < 0 ? given : variables.tested(given);
      if (free.get(j)) {
        return -1;
      }
      free.set(j);
      missing -= isCandidate.get(j) ? 1 : 0;
      return j;
    }
  }

  /** All the variables of some constraints, each of which meets one of the earlier ones, or not. */
  private BitSet constraints(int[] candidates, int count) {
    Choice choice = new Choice(candidates, count);
    boolean isConnected = random.nextBoolean();
    int from = candidates[random.nextInt(candidates.length)];
    for (int tries = 0; choice.missing > 0 && tries < 20 * count; tries++) {
      choice.add(from);
      int constraint = constraintAround(from);
      int[] scope = constraint < 0 ? new int[] {from} : graph.scope(constraint);
      int start = random.nextInt(scope.length);
      for (int k = 0; k < scope.length && choice.missing > 0; k++) {
        choice.add(scope[(start + k) % scope.length]);
      }
      context.charge(1 + scope.length / 8);
      from =
          isConnected && random.nextInt(16) > 0
              ? scope[random.nextInt(scope.length)]
              : candidates[random.nextInt(candidates.length)];
    }
    return choice.free;
  }

  /** A constraint on a variable or on one of its value tests, or -1. */
  private int constraintAround(int j) {
    int[] tests = graph.testsOf(j);
    int[] constraints =
        graph.constraintsOf(
            tests.length > 0 && random.nextBoolean() ? tests[random.nextInt(tests.length)] : j);
    return constraints.length == 0 ? -1 : constraints[random.nextInt(constraints.length)];
  }

  /**
   * Spreads breadth first from a random variable through the short constraints, and starts again
   * when they lead no further. So it frees whole parts that only long constraints tie to the rest,
   * such as a product over all its weeks, and solves independent components apart.
   */
  private BitSet walk(int[] candidates, int count, int longest) {
    Choice choice = new Choice(candidates, count);
    IntList queue = new IntList();
    BitSet visited = new BitSet();
    int reach = random.nextInt(3) == 0 ? longest * FAN_OUT : longest;
    for (int next = 0, seeds = 0; choice.missing > 0 && seeds < 4 * count; next++) {
      if (next == queue.size()) {
        seeds++;
        queue.add(choice.add(candidates[random.nextInt(candidates.length)]));
      }
      int from = queue.get(next);
      int[] constraints = from < 0 ? new int[0] : graph.constraintsOf(from);
      int start = random.nextInt(constraints.length + 1);
      for (int k = 0; k < constraints.length && choice.missing > 0; k++) {
        int constraint = constraints[(start + k) % constraints.length];
        int[] scope = graph.scope(constraint);
        boolean isOrder =
            constraint < graph.firstClause()
                && context.problem().rows().definesGuard(constraint)
                && roles.isTime.get(from);
        if (scope.length <= reach && !visited.get(constraint) && !isOrder) {
          visited.set(constraint);
          Arrays.stream(scope).map(choice::add).filter(j -> j >= 0).forEach(queue::add);
        }
      }
      context.charge(1 + constraints.length);
    }
    return choice.free;
  }
}
