package dev.trestle.search.scheduling;

import dev.trestle.kernel.DisjointSets;
import dev.trestle.search.scheduling.Project.Clash;
import dev.trestle.search.scheduling.Project.Use;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Turns disjunctions {@code a + lag <= b or b + lag <= a} into machines where they form cliques.
 * The rest stay pairs of activities that clash, as with setup times that depend on the order.
 */
final class Disjunctions {
  /**
   * A connected set of tasks with this part of all possible pairs is taken for a machine. Presolve
   * drops the pairs whose order is known, and a machine that demands too much is still safe.
   */
  private static final double LEAST_DENSITY = 0.8;

  private Disjunctions() {}

  static boolean isPair(List<Precedence> sides) {
    return sides.size() == 2
        && sides.get(0).from() == sides.get(1).to()
        && sides.get(0).to() == sides.get(1).from()
        && sides.stream().allMatch(side -> side.lag().isConstant());
  }

  /** Adds pairs of precedences between activities, after the project's other resources. */
  static void add(Project project, List<List<Precedence>> pairs) {
    List<List<Precedence>> needed =
        pairs.stream().filter(pair -> !isImplied(project, pair.get(0), pair.get(1))).toList();
    DisjointSets linked = new DisjointSets(project.size());
    needed.forEach(pair -> linked.join(pair.get(0).from(), pair.get(0).to()));
    Map<Integer, List<List<Precedence>>> components = new TreeMap<>();
    for (List<Precedence> pair : needed) {
      components
          .computeIfAbsent(linked.find(pair.get(0).from()), unused -> new ArrayList<>())
          .add(pair);
    }
    for (List<List<Precedence>> component : components.values()) {
      if (!addMachine(project, component)) {
        for (List<Precedence> pair : component) {
          addClash(project, pair.get(0), pair.get(1));
          addClash(project, pair.get(1), pair.get(0));
        }
      }
    }
  }

  private static long lag(Precedence side) {
    return side.lag().inMode(0);
  }

  /** Whether the two need too much of some resource to overlap anyway. */
  private static boolean isImplied(Project project, Precedence forth, Precedence back) {
    for (Use first : project.activity(forth.from()).uses) {
      for (Use second : project.activity(back.from()).uses) {
        if (first.resource() == second.resource()
            && covers(first, second, forth)
            && covers(second, first, back)
            && first.demand().inMode(0) + second.demand().inMode(0)
                > project.capacities.get(first.resource())) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean covers(Use before, Use after, Precedence side) {
    return before.demand().isConstant()
        && before.duration().isConstant()
        && before.offset() + before.duration().inMode(0) - after.offset() >= lag(side);
  }

  private static boolean addMachine(Project project, List<List<Precedence>> pairs) {
    Map<Integer, Long> durations = new HashMap<>();
    for (List<Precedence> pair : pairs) {
      for (Precedence side : pair) {
        if (lag(side) <= 0 || durations.computeIfAbsent(side.from(), a -> lag(side)) != lag(side)) {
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

  private static void addClash(Project project, Precedence forth, Precedence back) {
    project.activity(forth.from()).clashes.add(new Clash(forth.to(), lag(forth), lag(back)));
  }
}
