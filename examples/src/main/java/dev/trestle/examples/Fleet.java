package dev.trestle.examples;

import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.ZeroBased;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Vans of limited capacity serve customers within time windows, and drive as little as they can.
 */
public final class Fleet {
  /** Where a stop is, in minutes of driving, what it takes, and when a visit may start. */
  record Stop(double x, double y, long crates, long opens, long closes) {
    long minutesTo(Stop other) {
      return Math.round(Math.hypot(x - other.x, y - other.y));
    }
  }

  static final long[] CAPACITIES = {15, 12};
  static final Stop DEPOT = new Stop(40, 50, 0, 0, 240);

  /** The depot of each van, and then the customers. */
  static final List<Stop> STOPS =
      List.of(
          DEPOT,
          DEPOT,
          new Stop(22, 75, 4, 60, 120),
          new Stop(20, 85, 3, 0, 60),
          new Stop(15, 40, 5, 30, 200),
          new Stop(38, 15, 2, 120, 200),
          new Stop(60, 20, 6, 0, 200),
          new Stop(85, 35, 3, 30, 90),
          new Stop(65, 80, 3, 0, 100));

  /** The customers of each van in the order of the calls, and the minutes of driving. */
  record Plan(List<List<Integer>> routes, long minutes) {}

  private Fleet() {}

  static Plan plan(List<Stop> stops, long[] capacities) {
    Model model = new Model();
    int count = stops.size();
    List<IntVar> next = model.intVars("next", count, 0, count - 1);
    model.post(
        ZeroBased.routes(next, stops.stream().mapToLong(Stop::crates).toArray(), capacities));

    List<IntVar> legs = model.intVars("leg", count, 0, DEPOT.closes);
    double[][] travel = new double[count][];
    for (int i = 0; i < count; i++) {
      long[] minutes = stops.stream().mapToLong(stops.get(i)::minutesTo).toArray();
      model.post(ZeroBased.element(next.get(i), minutes, legs.get(i)));
      travel[i] = Arrays.stream(minutes).asDoubleStream().toArray();
    }
    List<RealVar> times =
        stops.stream().map(stop -> model.realVar("time", stop.opens, stop.closes)).toList();
    model.post(ZeroBased.routeTimes(next, capacities.length, travel, times));

    model.setTimeLimit(Duration.ofMinutes(1));
    Result best = model.minimize(IntExpr.sum(legs));
    List<List<Integer>> routes = new ArrayList<>();
    for (int van = 0; van < capacities.length; van++) {
      routes.add(new ArrayList<>());
      int at = (int) best.value(next.get(van));
      for (; at != van; at = (int) best.value(next.get(at))) {
        routes.get(van).add(at);
      }
    }
    return new Plan(routes, best.value(IntExpr.sum(legs)));
  }

  public static void main(String[] arguments) {
    System.out.println(plan(STOPS, CAPACITIES));
  }
}
