package dev.trestle.examples;

import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.Result;
import dev.trestle.ZeroBased;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A van leaves a depot, calls on each customer within a time window, and drives as little as it
 * can.
 */
public final class Routing {
  private static final long SERVICE_MINUTES = 10;

  /** Where a stop is, in minutes of driving, and when a visit may start. */
  record Stop(double x, double y, long opens, long closes) {
    long minutesTo(Stop other) {
      return Math.round(Math.hypot(x - other.x, y - other.y));
    }
  }

  /** The first is the depot. */
  static final List<Stop> STOPS =
      List.of(
          new Stop(40, 50, 0, 480),
          new Stop(22, 75, 150, 260),
          new Stop(20, 85, 0, 120),
          new Stop(15, 40, 60, 300),
          new Stop(8, 45, 200, 400),
          new Stop(38, 15, 240, 420),
          new Stop(60, 20, 0, 400),
          new Stop(85, 35, 30, 180),
          new Stop(65, 80, 0, 200),
          new Stop(45, 65, 300, 450));

  /** The stops in the order of the calls, and the minutes of driving. */
  record Tour(List<Integer> order, long minutes) {}

  private Routing() {}

  static Tour plan(List<Stop> stops) {
    Model model = new Model();
    int count = stops.size();
    List<IntVar> next = model.intVars("next", count, 0, count - 1);
    model.post(ZeroBased.circuit(next));

    List<IntVar> legs = model.intVars("leg", count, 0, stops.get(0).closes);
    List<IntVar> visits = new ArrayList<>();
    for (Stop stop : stops) {
      visits.add(model.intVar("visit[" + visits.size() + "]", stop.opens, stop.closes));
    }
    for (int i = 0; i < count; i++) {
      long[] minutes = stops.stream().mapToLong(stops.get(i)::minutesTo).toArray();
      model.post(ZeroBased.element(next.get(i), minutes, legs.get(i)));
      // The van leaves the depot as it opens, and its visit there is the return.
      IntExpr leaves =
          i == 0 ? IntExpr.of(stops.get(0).opens) : visits.get(i).plus(SERVICE_MINUTES);
      for (int j = 0; j < count; j++) {
        model.post(next.get(i).eq(j).implies(visits.get(j).ge(leaves.plus(minutes[j]))));
      }
    }

    IntExpr driving = IntExpr.sum(legs);
    Result best = model.minimize(driving);
    List<Integer> order =
        Stream.iterate(0, stop -> (int) best.value(next.get(stop))).limit(count + 1L).toList();
    return new Tour(order, best.value(driving));
  }

  public static void main(String[] arguments) {
    System.out.println(plan(STOPS));
  }
}
