package dev.trestle.formats.text;

import dev.trestle.Objective;
import dev.trestle.RealExpr;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** One of the several objectives of a file. */
public record RankedObjective(String name, RealExpr value, Ranking ranking) {
  /** The weighted sum of those with the highest priority. */
  public static RealExpr first(List<RankedObjective> all) {
    return blend(levels(all).iterator().next());
  }

  /** One objective for each priority, from the highest. It has the greatest of their tolerances. */
  static List<Objective> inOrder(List<RankedObjective> all, boolean maximize) {
    List<Objective> objectives = new ArrayList<>();
    for (List<RankedObjective> level : levels(all)) {
      RealExpr sum = blend(level);
      objectives.add(
          ModelAccess.get()
              .withTolerances(
                  maximize ? Objective.maximize(sum) : Objective.minimize(sum),
                  greatest(level, Ranking::absoluteTolerance),
                  greatest(level, Ranking::relativeTolerance)));
    }
    return objectives;
  }

  private static Collection<List<RankedObjective>> levels(List<RankedObjective> all) {
    Map<Rational, List<RankedObjective>> levels = new TreeMap<>(Comparator.reverseOrder());
    for (RankedObjective each : all) {
      levels.computeIfAbsent(each.ranking.priority(), unused -> new ArrayList<>()).add(each);
    }
    return levels.values();
  }

  private static RealExpr blend(List<RankedObjective> level) {
    return RealExpr.weightedSum(
        level.stream().map(each -> each.ranking.weight()).toList(),
        level.stream().map(RankedObjective::value).toList());
  }

  private static Rational greatest(List<RankedObjective> level, Function<Ranking, Rational> part) {
    return level.stream()
        .map(each -> part.apply(each.ranking))
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }
}
