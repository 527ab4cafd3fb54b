package dev.trestle.search.scheduling;

import static java.util.Objects.requireNonNull;

import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Restriction;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing on the sequences of tasks on machines, for costs of earliness, tardiness or
 * completion, and for setup times. {@link SequenceMoves} changes the order and {@link
 * SequenceTiming} prices it.
 *
 * <p>Costs have no known scale, so the temperature is steered to accept a given part of the moves
 * that cost more. That part falls during a run. Each run starts from the best plan, and is twice as
 * long as the one before.
 */
final class SequenceSearch implements OrderSearch {
  private static final int VISITS_PER_UNIT = 20;
  private static final double LAST_ACCEPTANCE = 0.002;

  /** How quickly the temperature follows the part of the worse moves that are accepted. */
  private static final double STEERING = 0.02;

  private final Project project;
  private final StartCosts costs;
  private final HeuristicContext context;
  private final SplittableRandom random;
  private final SequenceTiming timing;
  private final SequenceMoves moves;
  private final double firstAcceptance;
  private int[] order = new int[0];
  private int[] modes = new int[0];
  private double energy;
  private double temperature;
  private long runLength;
  private long stepsLeft;

  // The best plan, and its cost with the penalties for what it violates.
  private @Nullable ProjectPlan best;
  private double bestEnergy = Double.POSITIVE_INFINITY;

  SequenceSearch(Project project, StartCosts costs, HeuristicContext context, Tuning tuning) {
    this.project = project;
    this.costs = costs;
    this.context = context;
    random = context.random();
    timing = new SequenceTiming(project, costs);
    moves = new SequenceMoves(project, random);
    firstAcceptance = tuning.firstAcceptance();
    runLength = 10L * project.size();
  }

  @Override
  public void advance() {
    if (stepsLeft-- == 0) {
      startRun();
    } else {
      tryMove();
    }
    context.charge(1 + timing.visits / VISITS_PER_UNIT);
    timing.visits = 0;
  }

  private void startRun() {
    runLength *= 2;
    stepsLeft = runLength;
    if (best != null) {
      load(best);
      return;
    }
    PriorityRules rules = new PriorityRules(project, random);
    int[] firstModes = rules.modes();
    double[] keys = rules.byLatestStart(firstModes, 0);
    load(new SerialGeneration(project, context).forward(keys, firstModes));
  }

  /** Makes the order and the modes of a plan the present ones. */
  private void load(ProjectPlan plan) {
    order = orderOf(plan);
    modes = plan.modes();
    energy = price(order, modes);
    moves.sortByStart(order, timing.starts);
  }

  /** The cost of an order, with penalties. It keeps the plan if that is the best so far. */
  private double price(int[] newOrder, int[] newModes) {
    double cost = timing.time(newOrder, newModes) + project.modeCost.at(newModes);
    double violation = project.overspending(newModes);
    for (int a : newOrder) {
      violation +=
          (double) Math.max(0, timing.starts[a] - project.activity(a).latestStart(newModes));
    }
    double penalised = cost + costs.penalty() * violation;
    if (best == null
        || violation < best.violation()
        || (violation == best.violation() && penalised < bestEnergy)) {
      best = new ProjectPlan(timing.starts.clone(), newModes, violation, cost);
      bestEnergy = penalised;
    }
    return penalised;
  }

  private void tryMove() {
    int[] newOrder = order.clone();
    int[] newModes = modes.clone();
    timing.visits += order.length / 2;
    if (!moves.change(newOrder, newModes)) {
      return;
    }
    double newEnergy = price(newOrder, newModes);
    double rise = newEnergy - energy;
    boolean isAccepted = rise <= temperature * random.nextExponential();
    if (rise > 1e-9 * Math.abs(energy)) {
      double left = (double) stepsLeft / (double) runLength;
      double wanted = LAST_ACCEPTANCE * Math.pow(firstAcceptance / LAST_ACCEPTANCE, left);
      temperature = temperature == 0 ? rise * wanted : temperature;
      temperature *= 1 + STEERING * (wanted - (isAccepted ? 1 : 0)) / Math.sqrt(wanted);
    }
    if (isAccepted) {
      order = newOrder;
      modes = newModes;
      energy = newEnergy;
      moves.sortByStart(order, timing.starts);
    }
  }

  @Override
  public double cost() {
    return best == null || best.violation() > 0 ? Double.POSITIVE_INFINITY : best.cost();
  }

  @Override
  public void fixBest(Restriction restriction) {
    project.fix(requireNonNull(best), restriction);
  }

  /** The present run goes on, and the next one starts from the solution if it is still the best. */
  @Override
  public void adopt(double[] values) {
    if (best != null) {
      ProjectPlan given = project.planOf(values);
      price(orderOf(given), given.modes());
    }
  }

  private int[] orderOf(ProjectPlan plan) {
    double[] keys = new double[project.size()];
    Arrays.setAll(keys, a -> (double) (plan.starts()[a] + project.activity(a).offset()));
    return Arrays.stream(project.topologicalOrder(keys))
        .filter(a -> !costs.absorbed.get(a))
        .toArray();
  }
}
