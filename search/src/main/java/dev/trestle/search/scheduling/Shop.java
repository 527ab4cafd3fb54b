package dev.trestle.search.scheduling;

import dev.trestle.search.scheduling.Project.Activity;
import dev.trestle.search.scheduling.Project.Use;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Project} that is a flexible job shop: in each mode a task needs one machine to itself,
 * no lag is negative, and the objective is one time, such as the makespan. Without an objective,
 * that time is the greatest lateness.
 */
final class Shop {
  /** The machine of an activity that is no task. */
  static final int NO_MACHINE = -1;

  final Project project;

  // By activity: its choice, and its machine and its duration in each mode of that.
  final int[] choice;
  final int[][] machines;
  final long[][] durations;

  /** By activity, how long after its start it takes the machine. Heads and lags allow for that. */
  final long[] offset;

  private Shop(Project project) {
    this.project = project;
    choice = new int[project.size()];
    machines = new int[project.size()][];
    durations = new long[project.size()][];
    offset = new long[project.size()];
  }

  /** Returns null if the project is no such shop. */
  static @Nullable Shop of(Project project) {
    Shop shop = new Shop(project);
    long weighted = project.activities.stream().filter(activity -> activity.weight > 0).count();
    boolean isShop =
        project.budgets.isEmpty()
            && project.modeCost.choices().size() <= 1
            && weighted == (project.isRegular ? 1 : 0)
            && project.hasOnlyMachines()
            && project.activities.stream().allMatch(activity -> activity.clashes.isEmpty())
            && IntStream.range(0, project.size()).allMatch(shop::readTask)
            && shop.hasPlainLags();
    return isShop ? shop : null;
  }

  private boolean readTask(int a) {
    List<Use> uses = project.activity(a).uses;
    for (Use use : uses) {
      choice[a] = Math.max(choice[a], Math.max(use.demand().choice(), use.duration().choice()));
      offset[a] = use.offset();
    }
    machines[a] = new int[project.choices.width(choice[a])];
    durations[a] = new long[machines[a].length];
    Arrays.fill(machines[a], NO_MACHINE);
    for (Use use : uses) {
      if (use.offset() != offset[a] || !isOwn(use.demand(), a) || !isOwn(use.duration(), a)) {
        return false;
      }
      for (int mode : project.choices.modes(choice[a])) {
        if (use.demand().inMode(mode) > 0 && use.duration().inMode(mode) > 0) {
          if (machines[a][mode] != NO_MACHINE) {
            return false;
          }
          machines[a][mode] = use.resource();
          durations[a][mode] = use.duration().inMode(mode);
        }
      }
    }
    return uses.isEmpty()
        || Arrays.stream(project.choices.modes(choice[a]))
            .allMatch(mode -> machines[a][mode] != NO_MACHINE);
  }

  private boolean isOwn(Amount amount, int activity) {
    return amount.isConstant() || amount.choice() == choice[activity];
  }

  /** Whether a change of mode concerns just one task and the precedences that leave it. */
  private boolean hasPlainLags() {
    int[] chosen = Arrays.stream(choice).filter(c -> c != Choices.CONSTANT).toArray();
    for (int a = 0; a < project.size(); a++) {
      for (Precedence arc : project.activity(a).outgoing) {
        if (!isOwn(arc.lag(), a)
            || Arrays.stream(project.choices.modes(choice[a]))
                .anyMatch(mode -> lag(arc, mode) < 0)) {
          return false;
        }
      }
    }
    return Arrays.stream(chosen).distinct().count() == chosen.length;
  }

  /** The lag between the times at which the two ends of a precedence take their machines. */
  long lag(Precedence arc, int mode) {
    return arc.lag().inMode(mode) + offset[arc.to()] - offset[arc.from()];
  }

  /** What an activity adds to its head to give the objective; far below zero if it has no say. */
  long ownTail(int a, int[] modes) {
    Activity activity = project.activity(a);
    if (project.isRegular) {
      return activity.weight > 0 ? 0 : -TimeRows.FAR;
    }
    return a == 0 ? -TimeRows.FAR : -activity.latestStart(modes) - offset[a];
  }
}
