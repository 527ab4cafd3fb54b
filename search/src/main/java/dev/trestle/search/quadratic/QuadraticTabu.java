package dev.trestle.search.quadratic;

import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Iterated tabu search for a {@link BinaryQuadratic} (Palubeckis, 2006), with strategic
 * oscillation: the pressure of the penalties rises while the point is infeasible, and falls while
 * it is not. Each run draws its own tenure and least pressure, since no values suit all programmes.
 */
public final class QuadraticTabu implements Worker {
  /** So many steps of its inner loops make one unit of work. */
  private static final int STEPS_PER_WORK = 40;

  /** A run ends after so many iterations for each choice without a better point. */
  private static final int PATIENCE = 20;

  // The factors by which the pressure and the price of a violated constraint change.
  private static final double RISE = 1.05;
  private static final double FALL = 0.9;
  private static final double MAX_PRESSURE = 1e4;

  /** One run in so many starts from a random point. */
  private static final int FRESH_START = 25;

  /** Differences below this part of the magnitude of the objective are rounding. */
  private static final double NOISE = 1e-13;

  private final BinaryQuadratic program;
  private final HeuristicContext context;
  private final SplittableRandom random;
  private final FlipGains gains;
  private final TabuMoves moves;
  private final AdaptiveShare share;
  private final double noise;

  /** What a flip typically does to the objective. */
  private final double unit;

  // The best feasible point since the last fresh start, from which runs begin.
  private boolean @Nullable [] base;
  private double baseCost = Double.POSITIVE_INFINITY;

  /** The cost of the best point that it has found or been shown. */
  private double record = Double.POSITIVE_INFINITY;

  private boolean @Nullable [] unposted;

  // The present run.
  private double runCost;
  private long iterationsLeft;
  private int tenure;
  private double pressure;
  private double leastPressure;

  private QuadraticTabu(BinaryQuadratic program, HeuristicContext context) {
    this.program = program;
    this.context = context;
    random = context.random();
    gains = new FlipGains(program);
    moves = new TabuMoves(gains, new OneHotGroups(program), random);
    share = program.isDense() ? new AdaptiveShare(3, 20, 3e6) : new AdaptiveShare(0.2, 4, 1e6);
    noise = NOISE * program.objective.magnitude;
    double sum =
        IntStream.range(0, program.size()).mapToDouble(gains::costChange).map(Math::abs).sum();
    double mean = program.objective.meanCoefficient();
    unit = Math.max(mean > 0 ? mean : 1, sum / program.size());
    context.charge(5 * program.terms());
  }

  /** Gives no worker without a programme. */
  public static List<Worker> forProgram(
      @Nullable BinaryQuadratic program, HeuristicContext context) {
    return program == null ? List.of() : List.of(new QuadraticTabu(program, context));
  }

  @Override
  public String name() {
    return "quadratic tabu";
  }

  @Override
  public double share() {
    return share.value();
  }

  @Override
  public boolean step(long budget) {
    long start = context.work();
    takeNews();
    // A solution is dear to hand in, so turns are longer on a large programme.
    while (context.work() - start < budget + 20 * program.terms()) {
      if (--iterationsLeft < 0) {
        startRun();
      }
      iterate();
      context.charge(2 + gains.steps / STEPS_PER_WORK);
      gains.steps = 0;
    }
    boolean[] found = unposted;
    unposted = null;
    boolean improved = found != null && program.offer(found, context);
    share.record(context.work() - start, improved);
    return improved;
  }

  private void takeNews() {
    Candidate best = context.best();
    if (best != null && best.objective() < record - noise) {
      record = best.objective();
      baseCost = record;
      base = program.pointOf(best);
      iterationsLeft = 0;
    }
  }

  private void startRun() {
    int choices = moves.choices();
    tenure = 4 + (int) Math.pow(program.size() / 2.0, 0.3 + 0.6 * random.nextDouble());
    leastPressure = Math.pow(10, 3 * random.nextDouble() - 2);
    pressure = Math.max(1, leastPressure);
    for (int i = 0; i < gains.prices.length; i++) {
      gains.prices[i] = unit / Math.max(1, program.constraints.get(i).meanCoefficient());
    }
    if (random.nextInt(FRESH_START) == 0) {
      base = null;
      baseCost = Double.POSITIVE_INFINITY;
    }
    boolean[] from = base;
    if (from != null) {
      moves.moveTo(from);
    }
    for (int k = from == null ? 2 * choices : 2 + random.nextInt(1 + choices / 3); k > 0; k--) {
      moves.perturb(tenure);
    }
    runCost = Double.POSITIVE_INFINITY;
    iterationsLeft = (long) PATIENCE * choices;
  }

  private void iterate() {
    moves.step(pressure, aspiration(), tenure);
    if (!gains.isFeasible()) {
      raisePenalties();
      return;
    }
    pressure = Math.max(leastPressure, pressure * FALL);
    double cost = gains.cost();
    if (cost < runCost - noise) {
      runCost = cost;
      iterationsLeft = (long) PATIENCE * moves.choices();
      // A tie moves the base too, which lets the runs drift along a plateau.
      if (cost <= baseCost + noise) {
        base = gains.point.clone();
        baseCost = cost;
      }
      if (cost < record - noise) {
        unposted = gains.point.clone();
        record = cost;
      }
    }
  }

  /** Before the run has a feasible point, no move escapes its tabu. */
  private double aspiration() {
    return Double.isFinite(runCost) ? runCost - noise : Double.NEGATIVE_INFINITY;
  }

  private void raisePenalties() {
    pressure = Math.min(MAX_PRESSURE, pressure * RISE);
    gains.steps += gains.prices.length;
    for (int i = 0; i < gains.prices.length; i++) {
      if (gains.violation(i) > 0) {
        gains.prices[i] +=
            (RISE - 1) * unit / Math.max(1, program.constraints.get(i).meanCoefficient());
      }
    }
  }
}
