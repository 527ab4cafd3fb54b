package dev.trestle.search.scheduling;

import dev.trestle.kernel.DisjointSets;
import dev.trestle.search.scheduling.Project.Clash;
import dev.trestle.search.scheduling.Project.Condition;
import dev.trestle.search.scheduling.Project.Use;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Turns pairs of activities that clash into machines where they form cliques. The rest stay pairs,
 * as with setup times that depend on the order.
 */
final class Cliques {
  /**
   * A connected set of tasks with this part of all possible pairs is taken for a machine. Presolve
   * drops the pairs whose order is known, and a machine that demands too much is still safe.
   */
  private static final double LEAST_DENSITY = 0.8;

  /** A clash, as one of its two activities sees it. */
  record Pair(int activity, Clash clash) {
    Pair mirrored() {
      return new Pair(
          clash.other(),
          new Clash(activity, /* lead= */ clash.lag(), /* lag= */ clash.lead(), clash.condition()));
    }
  }

  private Cliques() {}

  /** Adds the pairs to a project that has its other resources. */
  static void add(Project project, List<Pair> pairs) {
    List<Pair> needed = pairs.stream().filter(pair -> !isImplied(project, pair)).toList();
    DisjointSets linked = new DisjointSets(project.size());
    needed.forEach(pair -> linked.join(pair.activity, pair.clash.other()));
    Map<Integer, List<Pair>> components = new TreeMap<>();
    for (Pair pair : needed) {
      components.computeIfAbsent(linked.find(pair.activity), unused -> new ArrayList<>()).add(pair);
    }
    for (List<Pair> component : components.values()) {
      if (!addMachine(project, component)) {
        for (Pair pair : joined(component)) {
          project.activity(pair.activity).clashes.add(pair.clash);
          project.activity(pair.clash.other()).clashes.add(pair.mirrored().clash);
        }
      }
    }
  }

  /** Whether the two need too much of some resource to overlap anyway. */
  private static boolean isImplied(Project project, Pair pair) {
    for (Use first : project.activity(pair.activity).uses) {
      for (Use second : project.activity(pair.clash.other()).uses) {
        if (first.resource() == second.resource()
            && covers(first, second, pair.clash.lead())
            && covers(second, first, pair.clash.lag())
            && first.demand().inMode(0) + second.demand().inMode(0)
                > project.capacities.get(first.resource())) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean covers(Use before, Use after, long lag) {
    return before.demand().isConstant()
        && before.duration().isConstant()
        && before.offset() + before.duration().inMode(0) - after.offset() >= lag;
  }

  private static boolean addMachine(Project project, List<Pair> pairs) {
    Map<Integer, Long> durations = new HashMap<>();
    for (Pair pair : pairs) {
      for (Pair side : List.of(pair, pair.mirrored())) {
        long lead = side.clash.lead();
        if (lead <= 0
            || side.clash.condition().first() != Choices.CONSTANT
            || durations.computeIfAbsent(side.activity, unused -> lead) != lead) {
          return false;
        }
      }
    }
    if (pairs.size() < LEAST_DENSITY * durations.size() * (durations.size() - 1) / 2) {
      return false;
    }
    int machine = project.capacities.size();
    project.capacities.add(1L);
    durations.forEach(
        (task, duration) ->
            project
                .activity(task)
                .uses
                .add(new Use(machine, 0, Amount.of(duration), Amount.of(1))));
    return true;
  }

  /** Makes one pair of those that differ only in their modes, as when each machine has its own. */
  private static List<Pair> joined(List<Pair> pairs) {
    Map<List<Number>, Pair> distinct = new LinkedHashMap<>();
    for (Pair pair : pairs) {
      Clash clash = pair.clash;
      Condition condition = clash.condition();
      Pair known =
          distinct.putIfAbsent(
              List.of(
                  pair.activity,
                  clash.other(),
                  clash.lead(),
                  clash.lag(),
                  condition.first(),
                  condition.second()),
              pair);
      for (int cell = 0; known != null && cell < condition.cells().length; cell++) {
        known.clash.condition().cells()[cell] |= condition.cells()[cell];
      }
    }
    return List.copyOf(distinct.values());
  }
}
