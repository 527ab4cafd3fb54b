package dev.trestle.search.scheduling;

import static java.util.Objects.requireNonNull;

import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Restriction;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Runs of {@link TabuSearch} with path relinking (Peng, Lü and Cheng, 2015). A run starts between
 * two good schedules: the tasks are ordered by a weighted mean of their starts in the two, which
 * keeps every order that both agree on.
 */
final class ShopSearch implements OrderSearch {
  private static final int STEPS_PER_CHARGE = 50;

  private final Shop shop;
  private final HeuristicContext context;
  private final SplittableRandom random;
  private final DisjunctiveGraph graph;
  private final TabuSearch tabu;
  private final Population population;
  private final PriorityRules rules;
  private final SerialGeneration generation;
  private final long patience;

  // The present run: its best plan, or null between runs, and the steps since it was found.
  private @Nullable ProjectPlan runBest;
  private long runMakespan;
  private long fruitless;

  ShopSearch(Shop shop, HeuristicContext context, Tuning tuning) {
    this.shop = shop;
    this.context = context;
    Project project = shop.project;
    random = context.random();
    graph = new DisjunctiveGraph(shop);
    tabu = new TabuSearch(graph, random, tuning.leastTenure());
    population = new Population(project, random, tuning.shops());
    rules = new PriorityRules(project, random);
    generation = new SerialGeneration(project, context);
    patience = (long) tuning.tabuStepsPerTask() * project.size();
  }

  @Override
  public void advance() {
    if (runBest == null) {
      startRun();
      return;
    }
    for (int k = 0; k < STEPS_PER_CHARGE && fruitless < patience; k++) {
      fruitless = tabu.step(runMakespan) ? fruitless + 1 : patience;
      if (graph.makespan() < runMakespan) {
        keep();
      }
    }
    if (fruitless >= patience) {
      population.add(requireNonNull(runBest));
      runBest = null;
    }
    context.charge(1 + tabu.takeWork());
  }

  private void startRun() {
    if (population.needsFounder()) {
      int[] modes = rules.modes();
      double noise = population.best() == null ? 0 : random.nextDouble();
      ProjectPlan plan =
          generation.justify(generation.forward(rules.byLatestStart(modes, noise), modes));
      startBetween(plan, plan);
    } else {
      ProjectPlan father = population.pick(null);
      startBetween(father, population.pick(father));
    }
  }

  private void startBetween(ProjectPlan father, ProjectPlan mother) {
    double weight = 0.3 + 0.4 * random.nextDouble();
    double[] keys = new double[shop.project.size()];
    for (int a = 0; a < keys.length; a++) {
      keys[a] =
          weight * (double) (father.starts()[a] + shop.offset[a])
              + (1 - weight) * (double) (mother.starts()[a] + shop.offset[a]);
    }
    int[] modes = father.modes().clone();
    for (int choice = 1; choice < modes.length; choice++) {
      modes[choice] = (random.nextDouble() < weight ? father : mother).modes()[choice];
    }
    graph.load(keys, modes);
    tabu.restart();
    keep();
    context.charge(5L * keys.length);
  }

  private void keep() {
    runBest = graph.plan();
    runMakespan = graph.makespan();
    fruitless = 0;
    population.note(runBest);
    context.charge(shop.project.size() / 8);
  }

  @Override
  public double cost() {
    return population.cost();
  }

  @Override
  public void fixBest(Restriction restriction) {
    shop.project.fix(requireNonNull(population.best()), restriction);
  }

  /** The present run goes on. The solution joins the population later, if it is still the best. */
  @Override
  public void adopt(double[] values) {
    ProjectPlan given = shop.project.planOf(values);
    double[] keys = Arrays.stream(given.starts()).asDoubleStream().toArray();
    population.note(generation.forward(keys, given.modes()));
  }
}
