package dev.trestle.search.scheduling;

import static java.util.Objects.requireNonNull;

import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.scheduling.Project.Use;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A genetic algorithm on the order of the activities and on their modes, for any {@link Project}
 * (Hartmann, 1998; Debels and Vanhoucke, 2007). A child takes a window of time from one parent and
 * the order of the rest from the other. {@link SerialGeneration} decodes and justifies it.
 */
final class ActivityListSearch implements OrderSearch {
  private final Project project;
  private final HeuristicContext context;
  private final SplittableRandom random;
  private final SerialGeneration generation;
  private final PriorityRules rules;
  private final Population population;
  private final int[] tasks;
  private int founders;

  ActivityListSearch(Project project, HeuristicContext context, Tuning tuning) {
    this.project = project;
    this.context = context;
    random = context.random();
    generation = new SerialGeneration(project, context);
    rules = new PriorityRules(project, random);
    population = new Population(project, random, tuning.lists());
    tasks = project.tasks();
  }

  @Override
  public void advance() {
    ProjectPlan plan = population.needsFounder() ? founder() : child();
    context.charge(population.workOfAdding() + project.size());
    population.add(generation.justify(plan));
  }

  private ProjectPlan founder() {
    int[] modes = rules.modes();
    int turn = founders++;
    double[] keys =
        turn % 4 == 1
            ? rules.bySize(modes, Math.pow(random.nextDouble(), 3))
            : rules.byLatestStart(modes, turn == 0 ? 0 : random.nextDouble());
    return generation.forward(keys, modes);
  }

  private ProjectPlan child() {
    ProjectPlan father = population.pick(null);
    ProjectPlan mother = population.pick(father);
    long first = father.starts()[randomTask()];
    long second = father.starts()[randomTask()];
    long from = Math.min(first, second);
    long to = Math.max(first, second);
    boolean keepsInside = random.nextBoolean();
    double span = 1;
    for (int task : tasks) {
      span =
          Math.max(span, 1.0 + Math.abs(father.starts()[task]) + Math.abs(mother.starts()[task]));
    }
    double[] keys = new double[project.size()];
    int[] modes = father.modes().clone();
    for (int task : tasks) {
      long start = father.starts()[task];
      int part = start < from ? -1 : start > to ? 1 : 0;
      ProjectPlan parent = (part == 0) == keepsInside ? father : mother;
      keys[task] = (double) parent.starts()[task] + random.nextDouble() + 2 * span * part;
      for (int k = 0; modes.length > 1 && k < project.activity(task).uses.size(); k++) {
        Use use = project.activity(task).uses.get(k);
        modes[use.demand().choice()] = parent.modes()[use.demand().choice()];
        modes[use.duration().choice()] = parent.modes()[use.duration().choice()];
      }
    }
    mutate(keys, modes);
    return generation.forward(keys, modes);
  }

  /** Moves a few tasks to the places of others, and changes a few modes. */
  private void mutate(double[] keys, int[] modes) {
    do {
      keys[randomTask()] = keys[randomTask()];
    } while (random.nextBoolean());
    while (modes.length > 1 && random.nextInt(3) > 0) {
      int choice = random.nextInt(1, modes.length);
      int[] allowed = project.choices.modes(choice);
      modes[choice] = allowed[random.nextInt(allowed.length)];
    }
  }

  private int randomTask() {
    return tasks[random.nextInt(tasks.length)];
  }

  @Override
  public double cost() {
    return population.cost();
  }

  @Override
  public void fixBest(Restriction restriction) {
    project.fix(requireNonNull(population.best()), restriction);
  }

  @Override
  public void adopt(double[] values) {
    ProjectPlan given = project.planOf(values);
    double[] keys = Arrays.stream(given.starts()).asDoubleStream().toArray();
    population.add(generation.justify(generation.forward(keys, given.modes())));
  }
}
