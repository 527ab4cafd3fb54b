package dev.trestle.model.constraint;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code route_times successors vehicles travel times}: the real times along {@link Routes}. A
 * vehicle leaves its depot at time 0. It may wait, so the time of each position is at least that of
 * the one before plus the travel between them. The time of a depot is when its vehicle is back.
 * Nothing is said of a position that is its own successor.
 */
public final class RouteTimes {
  private static final String NAME = "route_times";

  private RouteTimes() {}

  /**
   * Throws a {@link Refusal} if the sizes do not match.
   *
   * @param first the successor that names the first position: 0 or 1
   */
  public static TermNode of(
      List<TermNode> successors,
      long first,
      long vehicles,
      List<List<TermNode>> travel,
      List<TermNode> times) {
    int size = successors.size();
    Ints.requireLength(NAME, List.of(times), size);
    Routes.requireVehicles(NAME, vehicles, size);
    if (travel.size() != size || travel.stream().anyMatch(row -> row.size() != size)) {
      throw new Refusal(
          "`%s` needs %s rows of %s travel times, one for each pair of positions"
              .formatted(NAME, size, size));
    }
    List<TermNode> arcs = new ArrayList<>();
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        if (to == from) {
          continue;
        }
        TermNode drive = travel.get(from).get(to);
        TermNode arrival = from < vehicles ? drive : Exprs.add(Sort.REAL, times.get(from), drive);
        arcs.add(
            Formulas.implies(
                Ints.eq(successors.get(from), first + to),
                Formulas.compare(Sort.REAL, arrival, Relation.LE, times.get(to))));
      }
    }
    return Formulas.all(arcs);
  }
}
