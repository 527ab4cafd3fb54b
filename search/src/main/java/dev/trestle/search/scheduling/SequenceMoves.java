package dev.trestle.search.scheduling;

import dev.trestle.search.scheduling.Project.Activity;
import dev.trestle.search.scheduling.Project.Clash;
import dev.trestle.search.scheduling.Project.Use;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Random changes to an order of activities and to their modes. The order keeps to the precedences.
 * Two tasks are rivals if they need the same machine or may clash.
 */
final class SequenceMoves {
  private final Project project;
  private final SplittableRandom random;

  /** By activity, a choice of its own that decides its machine, or {@link Choices#CONSTANT}. */
  private final int[] choiceOf;

  // Marks by activity and by machine. An entry is marked while it equals the stamp.
  private final long[] marks;
  private final long[] machineMarks;
  private long stamp;

  private final int[] dragged;

  SequenceMoves(Project project, SplittableRandom random) {
    this.project = project;
    this.random = random;
    choiceOf = project.activities.stream().mapToInt(SequenceMoves::ownChoice).toArray();
    marks = new long[project.size()];
    machineMarks = new long[project.capacities.size()];
    dragged = new int[project.size()];
  }

  /** The choice that most of its demands and clashes depend on. */
  private static int ownChoice(Activity activity) {
    return Stream.concat(
            activity.uses.stream().map(use -> use.demand().choice()),
            activity.clashes.stream()
                .flatMap(clash -> Stream.of(clash.condition().first(), clash.condition().second())))
        .filter(choice -> choice != Choices.CONSTANT)
        .collect(Collectors.groupingBy(choice -> choice, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(Choices.CONSTANT);
  }

  /** Changes the arrays, and returns false if the move that it drew was none. */
  boolean change(int[] order, int[] modes) {
    int from = random.nextInt(order.length);
    if (modes.length > 1 && random.nextBoolean()) {
      boolean changed = changeModes(order, from, modes);
      return (random.nextBoolean() && shift(order, from, modes)) || changed;
    }
    return shift(order, from, modes);
  }

  /** Changes one mode, or exchanges two modes among the tasks of a stretch of the order. */
  private boolean changeModes(int[] order, int from, int[] modes) {
    int own = choiceOf[order[from]];
    int choice = own == Choices.CONSTANT ? random.nextInt(1, modes.length) : own;
    int[] allowed = project.choices.modes(choice);
    int before = modes[choice];
    int after = allowed[random.nextInt(allowed.length)];
    after = after == before ? allowed[random.nextInt(allowed.length)] : after;
    modes[choice] = after;
    int length = (int) Math.pow(order.length, Math.pow(random.nextDouble(), 2));
    for (int k = from + 1; k < Math.min(order.length, from + length); k++) {
      int other = choiceOf[order[k]];
      int swapped = modes[other] == before ? after : modes[other] == after ? before : -1;
      if (other != choice && Arrays.binarySearch(project.choices.modes(other), swapped) >= 0) {
        modes[other] = swapped;
      }
    }
    return after != before;
  }

  /** Moves a task past some of its rivals. Half of the time the last of them takes its place. */
  private boolean shift(int[] order, int from, int[] modes) {
    int step = random.nextBoolean() ? 1 : -1;
    int count = (int) Math.pow(order.length, Math.pow(random.nextDouble(), 3));
    int to = rival(order, from, step, count, modes);
    if (to == from) {
      return false;
    }
    int passed = order[to];
    drag(order, from, to, step);
    if (count > 1 && random.nextBoolean()) {
      int place = to;
      while (order[place] != passed) {
        place -= step;
      }
      drag(order, place, from, -step);
    }
    return true;
  }

  /** The place of a task's rival number so many in one direction, or of the last that there is. */
  private int rival(int[] order, int from, int step, int count, int[] modes) {
    Activity activity = project.activity(order[from]);
    stamp++;
    for (Clash clash : activity.clashes) {
      marks[clash.other()] = clash.condition().holds(modes) ? stamp : marks[clash.other()];
    }
    for (Use use : activity.uses) {
      machineMarks[use.resource()] = use.demand().at(modes) > 0 ? stamp : 0;
    }
    int found = from;
    int left = activity.isTask() ? count : 0;
    for (int k = from + step; left > 0 && k >= 0 && k < order.length; k += step) {
      boolean isRival = marks[order[k]] == stamp;
      for (Use use : project.activity(order[k]).uses) {
        isRival |= machineMarks[use.resource()] == stamp && use.demand().at(modes) > 0;
      }
      found = isRival ? k : found;
      left -= isRival ? 1 : 0;
    }
    return found;
  }

  /** Moves an activity to another place, with the successors or predecessors on its way. */
  private void drag(int[] order, int from, int to, int step) {
    marks[order[from]] = ++stamp;
    int count = 0;
    int free = from;
    for (int k = from; k != to + step; k += step) {
      int a = order[k];
      if (marks[a] == stamp) {
        dragged[count++] = a;
        for (Precedence arc :
            step > 0 ? project.activity(a).outgoing : project.activity(a).incoming) {
          marks[step > 0 ? arc.to() : arc.from()] = stamp;
        }
      } else {
        order[free] = a;
        free += step;
      }
    }
    for (int k = 0; k < count; k++, free += step) {
      order[free] = dragged[k];
    }
  }

  /** Sorts a nearly sorted order by start, so that a change of machine finds a fitting place. */
  void sortByStart(int[] order, long[] starts) {
    for (int k = 1; k < order.length; k++) {
      int a = order[k];
      int place = k;
      for (; place > 0 && mayPass(a, order[place - 1], starts); place--) {
        order[place] = order[place - 1];
      }
      order[place] = a;
    }
  }

  private boolean mayPass(int later, int earlier, long[] starts) {
    if (starts[later] + project.activity(later).offset()
        >= starts[earlier] + project.activity(earlier).offset()) {
      return false;
    }
    for (Precedence arc : project.activity(earlier).outgoing) {
      if (arc.to() == later) {
        return false;
      }
    }
    return true;
  }
}
