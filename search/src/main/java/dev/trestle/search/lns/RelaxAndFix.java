package dev.trestle.search.lns;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.ConstraintGraph;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Variables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Builds a first solution of a large linear model stage by stage (Wolsey, 1998). The integers are
 * ordered by their distance in the constraint graph, which in a model over time follows the
 * periods. Each stage solves for its own integers with the later ones relaxed, and then fixes them.
 */
public final class RelaxAndFix implements Worker {
  private static final int FIRST_STAGES = 4;
  private static final int MAX_STAGES = 32;

  /** The work of a stage at first, for each number of the problem. */
  private static final long WORK_PER_ENTRY = 100;

  private static final int PATIENCE = 4;

  /** Longer rows, such as a budget over all periods, say nothing of the order. */
  private static final int MAX_LINK = 200;

  private final HeuristicContext context;
  private final AdaptiveShare share;
  private int[] order = {};
  private double[] values = {};
  private int stages = FIRST_STAGES;
  private int stage;
  private long budget;

  private RelaxAndFix(HeuristicContext context) {
    this.context = context;
    budget = WORK_PER_ENTRY * context.problem().size();
    share = new AdaptiveShare(0.02, 0.5, 4.0 * FIRST_STAGES * (double) budget);
  }

  /** Gives no worker unless an LP holds nearly all of the problem. */
  public static List<Worker> forProblem(HeuristicContext context) {
    return context.problem().isMostlyLinear() && context.problem().nonlinearCost() == null
        ? List.of(new RelaxAndFix(context))
        : List.of();
  }

  @Override
  public String name() {
    return "relax and fix";
  }

  /**
   * Each stage solves an LP, so it waits until the search has shown that to be possible, and the
   * cheaper heuristics have had as much work as some stages.
   */
  @Override
  public double share() {
    return context.best() == null
            && context.relaxation() != null
            && context.work() >= PATIENCE * WORK_PER_ENTRY * context.problem().size()
        ? share.value()
        : 0;
  }

  @Override
  public boolean step(long unused) {
    long start = context.work();
    if (values.length == 0) {
      order = integersByDistance();
      values = new double[context.problem().variables().size()];
    }
    Restriction restriction = new Restriction(context.problem());
    for (int k = 0; k < order.length; k++) {
      if (k < end(stage - 1)) {
        restriction.fix(order[k], Math.round(values[order[k]]));
      } else if (k >= end(stage)) {
        restriction.relax(order[k]);
      }
    }
    boolean isLast = stage == stages - 1;
    boolean improved = isLast && context.solve(restriction, budget).improved();
    double[] found = isLast ? null : context.explore(restriction, budget);
    if (found != null) {
      values = found;
      stage++;
    } else if (!improved) {
      // The first stage was too hard, or the earlier ones have left this one no solution.
      stages = Math.min(MAX_STAGES, stage == 0 ? 2 * stages : stages + 1);
      budget += budget / 2;
      stage = 0;
    }
    share.record(context.work() - start, improved);
    return improved;
  }

  /** How many integers the stages up to one have. */
  private int end(int last) {
    return (int) ((long) order.length * (last + 1) / stages);
  }

  /** The integers that only plain rows mention, breadth first from the first variable. */
  private int[] integersByDistance() {
    Problem problem = context.problem();
    ConstraintGraph graph = problem.graph();
    IntList queue = new IntList();
    BitSet reached = new BitSet();
    BitSet visited = new BitSet();
    for (int next = 0; next < problem.variables().size(); next++) {
      if (next == queue.size()) {
        queue.add(reached.nextClearBit(0));
        reached.set(queue.last());
      }
      for (int constraint : graph.constraintsOf(queue.get(next))) {
        if (!visited.get(constraint) && graph.scope(constraint).length <= MAX_LINK) {
          visited.set(constraint);
          Arrays.stream(graph.scope(constraint)).filter(j -> !reached.get(j)).forEach(queue::add);
          Arrays.stream(graph.scope(constraint)).forEach(reached::set);
        }
      }
    }
    context.charge(problem.size());
    return Arrays.stream(queue.toArray()).filter(this::mayRelax).toArray();
  }

  private boolean mayRelax(int j) {
    Problem problem = context.problem();
    Variables variables = problem.variables();
    return variables.isInteger(j)
        && variables.tested(j) < 0
        && !variables.isKept(j)
        && variables.valuesWithHoles(j) == null
        && problem.graph().testsOf(j).length == 0
        && Arrays.stream(problem.graph().constraintsOf(j))
            .allMatch(i -> i < problem.rows().size() && problem.rows().isPlain(i));
  }
}
