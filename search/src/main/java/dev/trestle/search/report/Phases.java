package dev.trestle.search.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Divides the time of a run among the methods that took turns. Each moment belongs to just one. */
final class Phases {
  static final String PREPARATION = "building and simplifying the model";
  static final String BRANCHING = "branching";
  static final String AFTERWARDS = "after the search";

  /** What one method has had, and what it has found. */
  record Phase(String name, double seconds, long solutions) {
    Phase plus(Phase other) {
      return new Phase(name, seconds + other.seconds, solutions + other.solutions);
    }
  }

  private final Map<String, Phase> phases = new LinkedHashMap<>();
  private String current = PREPARATION;
  private double since;

  /** Whether some method of search has the turn. */
  boolean isSearching() {
    return !current.equals(PREPARATION) && !current.equals(AFTERWARDS);
  }

  String current() {
    return current;
  }

  void switchTo(String name, double now) {
    phases.merge(current, new Phase(current, now - since, 0), Phase::plus);
    current = name;
    since = now;
  }

  void countSolution(String finder) {
    phases.merge(finder, new Phase(finder, 0, 1), Phase::plus);
  }

  List<Phase> longestFirst() {
    return phases.values().stream()
        .sorted(Comparator.comparingDouble(Phase::seconds).reversed())
        .toList();
  }
}
