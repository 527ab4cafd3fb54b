package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Local search on the whole model, as a worker. It goes in rounds of growing length. Until there is
 * a solution, each is a feasibility jump, from the hint if there is one. After that each starts
 * from the best solution, and a bandit picks its strategy and its network.
 */
public final class LocalSearch implements Worker {
  private static final double[] NO_VALUES = {};

  /** An arm of the bandit is twice the number of the network, plus one for annealing. */
  private static final int ARMS = 4;

  /** How likely the worst arm is, relative to the best. */
  private static final double EXPLORATION = 0.15;

  /** A round of annealing starts at a heat between these. */
  private static final double HOTTEST = 0.5;

  private static final double COOLEST = 0.02;

  /** A larger problem gets only one network, to save memory. */
  private static final long LARGE = 1_000_000;

  /** What it costs to start a round, however small the problem is. */
  private static final long START_WORK = 100;

  private final HeuristicContext context;
  private final Problem problem;
  private final LocalSearchOptions options;
  private final AdaptiveShare share;
  private final NeighbourhoodRepair repair;
  private final @Nullable Undercover undercover;
  private final boolean hasReals;

  /** The eager network and the other one, each built when it is first used. */
  private final @Nullable Walker[] walkers = new Walker[2];

  /** Points that nearly satisfy the constraints, from other workers. */
  private final Deque<double[]> starts = new ArrayDeque<>();

  /** What each arm has lately gained for its work. */
  private final double[] rewards = new double[ARMS];

  private @Nullable Round round;
  private boolean isSearchable = true;
  private int arm;
  private double gain;
  private int jumps;
  private int improvingRounds;

  // The cost of this round's last offer, the work that an offer takes, and when the last one ended.
  private double offeredCost;
  private long offerWork;
  private long offeredAt;

  LocalSearch(HeuristicContext context, LocalSearchOptions options) {
    this.context = context;
    this.options = options;
    problem = context.problem();
    undercover = Undercover.of(context);
    repair = new NeighbourhoodRepair(context);
    share = new AdaptiveShare(0.02, 2, 2e5 + 30.0 * (double) problem.size());
    hasReals =
        !IntStream.range(0, problem.variables().size()).allMatch(problem.variables()::isInteger);
  }

  /**
   * The workers of this package that suit a problem.
   *
   * @param opens whether they make the attempts that would be the same on every thread
   */
  public static List<Worker> forProblem(HeuristicContext context, boolean opens) {
    LocalSearch search = new LocalSearch(context, LocalSearchOptions.DEFAULT);
    List<Worker> workers = new ArrayList<>();
    if (search.undercover != null) {
      workers.add(search.undercover);
    }
    if (FixAndPropagate.suits(context.problem())) {
      workers.add(new FixAndPropagate(context, search.starts::add, opens));
    }
    Collections.addAll(workers, search, search.repair);
    return workers;
  }

  @Override
  public String name() {
    return "local search";
  }

  @Override
  public double share() {
    boolean isDone = problem.objective() == null && context.best() != null;
    return isDone || !isSearchable ? 0 : share.value();
  }

  @Override
  public boolean step(long budget) {
    long start = context.work();
    boolean hasImproved = false;
    if (round == null && jumps + improvingRounds == 0 && !walker(0).network.isSearchable()) {
      isSearchable = false;
      walkers[0] = null;
      return false;
    }
    do {
      Round current = round == null || isOvertaken(round) ? nextRound() : round;
      do {
        context.charge(current.advance());
      } while (!current.isOver() && context.work() - start < budget);
      round = current.isOver() ? null : current;
      // Offers get at most a third of the work.
      if (current.isOver() || context.work() - offeredAt > 2 * offerWork) {
        hasImproved = handIn(current);
      }
      if (current.isOver()) {
        hasImproved |= finish(current);
      }
    } while (!hasImproved && context.work() - start < budget);
    share.record(context.work() - start, hasImproved);
    return hasImproved;
  }

  /** The repair of a hint goes on, since it may beat the solution of another worker. */
  private boolean isOvertaken(Round current) {
    return current.seeksFeasibility
        && context.best() != null
        && (jumps > 1 || context.hint() == null);
  }

  private Walker walker(int kind) {
    Walker known = walkers[problem.size() > LARGE ? 0 : kind];
    if (known == null) {
      Network network = new Network(problem, kind == 0, context::charge);
      Walker other = walkers[1 - kind];
      boolean isSame = other != null && other.network.decisions.length == network.decisions.length;
      known = isSame ? requireNonNull(other) : new Walker(network, context.random(), options);
      walkers[kind] = known;
    }
    return known;
  }

  private Round nextRound() {
    Candidate best = context.best();
    double[] hint = context.hint();
    offeredCost = Double.POSITIVE_INFINITY;
    gain = 0;
    context.charge(START_WORK);
    return best == null || (hint != null && jumps == 0) ? jumpRound(hint) : improvingRound(best);
  }

  /** In steps. Each round may end with an offer, so it is longer than that. */
  private long length(Walker walker, int number) {
    double first = 5e5 + 10.0 * (double) walker.network.size;
    double grown = first * Math.min(Math.pow(options.roundGrowth(), number), 1000);
    return Math.max((long) grown, 2 * offerWork * Round.STEPS_PER_UNIT);
  }

  private Round jumpRound(double @Nullable [] hint) {
    Walker walker = walker(jumps % 2);
    double[] given = hint != null && jumps % 4 < 2 ? hint : starts.poll();
    walker.restart(given != null ? given : NO_VALUES);
    if (hint != null && jumps == 0) {
      walker.anchor(hint);
    }
    if (jumps > 1 && given == null) {
      walker.perturb(walker.network.decisions.length / 10);
    }
    long length = 5 * length(walker, 3 * jumps++);
    return new Round(walker.assignment, walker.feasibilityJump(), true, length);
  }

  private Round improvingRound(Candidate best) {
    arm = improvingRounds < ARMS ? improvingRounds : drawArm();
    Walker walker = walker(arm / 2);
    walker.restart(best.values());
    double heat = HOTTEST * Math.pow(COOLEST / HOTTEST, context.random().nextDouble());
    Strategy strategy = arm % 2 == 0 ? walker.weighting() : walker.annealing(heat);
    return new Round(walker.assignment, strategy, false, length(walker, improvingRounds++));
  }

  private int drawArm() {
    double floor = EXPLORATION * Arrays.stream(rewards).max().orElseThrow() + Double.MIN_NORMAL;
    double draw = context.random().nextDouble() * (Arrays.stream(rewards).sum() + ARMS * floor);
    int drawn = 0;
    for (; drawn + 1 < ARMS && draw > rewards[drawn] + floor; drawn++) {
      draw -= rewards[drawn] + floor;
    }
    return drawn;
  }

  /** Offers the best point of the round, if it beats the best solution. */
  private boolean handIn(Round current) {
    BestAssignment point = current.assignment.best();
    Candidate best = context.best();
    LinearForm<Unknown> objective = problem.objective();
    double cost = point.cost() + (objective == null ? 0 : objective.constant().doubleValue());
    if (!BestAssignment.isBetter(cost, offeredCost)
        || (best != null && !BestAssignment.isBetter(cost, best.objective()))) {
      return false;
    }
    offeredCost = cost;
    return offer(point.values(problem.variables().size()));
  }

  private boolean offer(double[] values) {
    long start = context.work();
    Candidate before = context.best();
    boolean isAccepted = undercover == null ? context.offer(values) : undercover.complete(values);
    Candidate after = context.best();
    if (isAccepted && before != null && after != null) {
      gain += before.objective() - after.objective();
    }
    offeredAt = context.work();
    offerWork = offeredAt - start;
    return isAccepted;
  }

  private boolean finish(Round current) {
    Assignment assignment = current.assignment;
    if (current.seeksFeasibility && assignment.best().violations() > 0) {
      assignment.load(assignment.best().values(assignment.network.cells.length));
      repair.suggest(NearSolution.of(assignment, problem.variables().size()));
    }
    // The best solution has the best reals for its integers. The last point may too, after an LP.
    boolean hasImproved =
        hasReals
            && gain == 0
            && current.work() > 3 * offerWork
            && assignment.couldRealsMend()
            && offer(assignment.values(problem.variables().size()));
    if (!current.seeksFeasibility) {
      // Gains shrink as the search goes on, so old ones must fade.
      Arrays.setAll(rewards, other -> rewards[other] * (other == arm ? 0.4 : 0.8));
      rewards[arm] += gain / (double) current.work();
    }
    return hasImproved;
  }
}
