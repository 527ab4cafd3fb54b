package dev.trestle.search.scheduling;

import dev.trestle.search.scheduling.Project.Activity;
import dev.trestle.search.scheduling.Project.Use;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Modes and keys for {@link SerialGeneration} from nothing, by rules that are ever more random. */
final class PriorityRules {
  private final Project project;
  private final SplittableRandom random;
  private final int[] order;

  /** By choice and mode, the time for which it takes up whole resources. */
  private final double[][] energies;

  PriorityRules(Project project, SplittableRandom random) {
    this.project = project;
    this.random = random;
    order = project.topologicalOrder();
    energies = new double[project.choices.size()][];
    Arrays.setAll(energies, choice -> new double[project.choices.width(choice)]);
    for (Activity activity : project.activities) {
      activity.uses.forEach(this::addEnergy);
    }
  }

  private void addEnergy(Use use) {
    int choice = Math.max(use.duration().choice(), use.demand().choice());
    for (int mode = 0; mode < energies[choice].length; mode++) {
      long duration = use.duration().inMode(use.duration().choice() == choice ? mode : 0);
      long demand = use.demand().inMode(use.demand().choice() == choice ? mode : 0);
      energies[choice][mode] += (double) duration * share(use, demand);
    }
  }

  private double share(Use use, long demand) {
    return (double) demand / (double) Math.max(1, project.capacities.get(use.resource()));
  }

  /** For each choice, a mode that takes up little of the resources. */
  int[] modes() {
    int[] modes = new int[energies.length];
    for (int choice = 1; choice < modes.length; choice++) {
      double least = Double.POSITIVE_INFINITY;
      for (int mode : project.choices.modes(choice)) {
        double energy = (1 + energies[choice][mode]) * (2 + random.nextDouble());
        modes[choice] = energy < least ? mode : modes[choice];
        least = Math.min(least, energy);
      }
    }
    return modes;
  }

  /** The latest start first, with noise of up to a part of the range of those starts. */
  double[] byLatestStart(int[] modes, double noise) {
    long[] earliest = new long[project.size()];
    for (int a : order) {
      earliest[a] = project.activity(a).earliest;
      for (Precedence arc : project.activity(a).incoming) {
        earliest[a] = Math.max(earliest[a], earliest[arc.from()] + arc.lag().at(modes));
      }
    }
    long[] latest = new long[project.size()];
    for (int k = order.length - 1; k >= 0; k--) {
      int a = order[k];
      Activity activity = project.activity(a);
      latest[a] = activity.weight > 0 ? earliest[a] : activity.latestStart(modes);
      for (Precedence arc : activity.outgoing) {
        latest[a] = Math.min(latest[a], latest[arc.to()] - arc.lag().at(modes));
      }
    }
    var bounded =
        Arrays.stream(project.tasks())
            .mapToLong(a -> latest[a])
            .filter(time -> time < TimeRows.MAX_TIME)
            .summaryStatistics();
    double range = bounded.getCount() == 0 ? 0 : (double) (bounded.getMax() - bounded.getMin());
    return Arrays.stream(latest)
        .mapToDouble(time -> (double) time + (1 + noise * range) * random.nextDouble())
        .toArray();
  }

  /**
   * The largest task first, as in packing.
   *
   * @param lengthPower 0 to measure a task by its demand, and 1 by its energy
   */
  double[] bySize(int[] modes, double lengthPower) {
    double[] keys = new double[project.size()];
    for (int a = 0; a < keys.length; a++) {
      for (Use use : project.activity(a).uses) {
        double length = Math.pow((double) Math.max(0, use.duration().at(modes)), lengthPower);
        keys[a] -= length * share(use, use.demand().at(modes));
      }
    }
    return keys;
  }
}
