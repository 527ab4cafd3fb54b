package dev.trestle.search.routing;

import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.model.constraint.Global;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The worker that solves a recognised routing problem. It hands in only the successors, and leaves
 * the loads, the times and whatever it did not recognise to the solver.
 */
public final class RoutingSearch implements Worker {
  /** With more circuits than this, each is only a part of the routes. */
  private static final int MAX_CIRCUITS = 2;

  /** The steps of {@link Plan#steps} in a unit of work. */
  private static final int STEPS_PER_WORK = 28;

  /** The work between two looks at the limits. */
  private static final long SLICE = 10_000;

  /** The search does this many times as much work as its hand-ins. */
  private static final int SEARCH_PER_HAND_IN = 4;

  private static final double LEAST_SHARE = 0.02;
  private static final double GREATEST_SHARE = 20;

  // The fruitless work that halves the share grows with the cube of the stops, up to a limit.
  private static final double PATIENCE_PER_CUBE = 20;
  private static final double GREATEST_PATIENCE = 5e7;

  /** The work that completing a hand-in may take, for each number in the problem. */
  private static final long COMPLETION_PER_SIZE = 5;

  private final HeuristicContext context;
  private final RoutingProblem routing;
  private final AdaptiveShare share;
  private @Nullable Annealing annealing;

  /** Where the solutions of others are evaluated. */
  private final Plan scratch;

  // The last best solution that was read, with its successors and its cost as a plan.
  private @Nullable Candidate incumbent;
  private int @Nullable [] incumbentPlan;
  private double incumbentCost = Double.POSITIVE_INFINITY;

  /** The work to do before the next hand-in. */
  private long owed;

  /** The hand-ins in a row that gave nothing. They show that it has missed a part of the model. */
  private int rejections;

  private RoutingSearch(HeuristicContext context, RoutingProblem routing) {
    this.context = context;
    this.routing = routing;
    scratch = new Plan(routing);
    double patience = PATIENCE_PER_CUBE * Math.pow(routing.customers.length, 3);
    share = new AdaptiveShare(LEAST_SHARE, GREATEST_SHARE, Math.min(patience, GREATEST_PATIENCE));
  }

  /** A worker for the circuit that explains the most of a problem, if there is one. */
  public static List<Worker> forProblem(HeuristicContext context) {
    Problem problem = context.problem();
    Map<List<Argument>, List<Global>> circuits = new LinkedHashMap<>();
    for (Global global : problem.globals()) {
      if (RoutingProblem.isTour(global)) {
        List<Argument> successors = List.of(Argument.rowsOf(global)[0]);
        circuits.computeIfAbsent(successors, unused -> new ArrayList<>()).add(global);
      }
    }
    if (circuits.size() > MAX_CIRCUITS) {
      return List.of();
    }
    RoutingProblem chosen = null;
    for (List<Global> tours : circuits.values()) {
      RoutingProblem routing = RoutingProblem.around(problem, tours);
      context.charge(problem.size());
      if (routing != null && routing.features() > (chosen == null ? 0 : chosen.features())) {
        chosen = routing;
      }
    }
    return chosen == null ? List.of() : List.of(new RoutingSearch(context, chosen));
  }

  @Override
  public String name() {
    return "routing";
  }

  @Override
  public double share() {
    return Math.max(LEAST_SHARE, share.value() / Math.pow(1 + rejections, 2));
  }

  @Override
  public boolean step(long budget) {
    long start = context.work();
    Annealing search =
        annealing != null
            ? annealing
            : new Annealing(routing, RoutingOptions.DEFAULT, context.random());
    annealing = search;
    for (long left = budget; left > 0; ) {
      long work = search.run(Math.min(left, SLICE) * STEPS_PER_WORK) / STEPS_PER_WORK;
      context.charge(work);
      left -= work;
      owed -= work;
    }
    readIncumbent(search);
    int[] best = search.best();
    boolean improved =
        best != null
            && owed <= 0
            && search.beats(search.bestCost(), incumbentCost)
            && handIn(search, best);
    share.record(context.work() - start, improved);
    return improved;
  }

  /** Takes note of the best solution of all workers, and adopts it if it is better. */
  private void readIncumbent(Annealing search) {
    Candidate latest = context.best();
    if (latest == null || latest.equals(incumbent)) {
      return;
    }
    incumbent = latest;
    Stops stops = routing.stops;
    int[] successors = new int[routing.size];
    Arrays.setAll(
        successors, stop -> stops.head(stop, Math.round(latest.values()[stops.variable(stop)])));
    if (scratch.accepts(successors)) {
      scratch.load(successors);
      incumbentPlan = successors;
      incumbentCost = scratch.cost();
      if (search.beats(incumbentCost, search.bestCost())) {
        search.setBest(successors, incumbentCost);
      }
    }
  }

  private boolean handIn(Annealing search, int[] successors) {
    Problem problem = context.problem();
    Restriction restriction = new Restriction(problem);
    for (int stop = 0; stop < successors.length; stop++) {
      restriction.fix(routing.stops.variable(stop), routing.stops.value(stop, successors[stop]));
    }
    long start = context.work();
    boolean improved =
        context.solve(restriction, SLICE + COMPLETION_PER_SIZE * problem.size()).improved();
    owed = SEARCH_PER_HAND_IN * (context.work() - start);
    // A hand-in also gives nothing if another thread has just done as well.
    boolean isRejected = !improved && Objects.equals(context.best(), incumbent);
    rejections = improved ? 0 : isRejected ? rejections + 1 : rejections;
    if (isRejected) {
      // The model has more to it than was recognised, so this plan must not bar others.
      search.setBest(incumbentPlan, incumbentCost);
    }
    return improved;
  }
}
