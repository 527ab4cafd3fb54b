package dev.trestle.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.trestle.Constraint;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.ZeroBased;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A file of VRPLIB, written with plain constraints as a new user would. One circuit goes through
 * the customers, and through a copy of the depot for each vehicle.
 */
final class VrpFile {
  /** Without a number in the file, there are so many vehicles more than the demand needs. */
  private static final int SPARE_VEHICLES = 4;

  /** The lines of numbers under each keyword. */
  private final Map<String, List<double[]>> sections = new HashMap<>();

  private final int customers;
  private final boolean isTimed;

  VrpFile(List<String> lines) {
    List<double[]> section = new ArrayList<>();
    for (String line : lines) {
      if (line.matches("(CAPACITY|VEHICLES|SERVICE_TIME) *:.*")) {
        sections.put(
            line.split("\\W", -1)[0], List.of(RecordTable.numbers(line.split(":", -1)[1])));
      } else if (line.contains("_SECTION")) {
        section = sections.computeIfAbsent(line.strip(), name -> new ArrayList<>());
      } else if (line.matches("\\s*\\d.*")) {
        section.add(RecordTable.numbers(line));
      }
    }
    customers = requireNonNull(sections.get("NODE_COORD_SECTION")).size() - 1;
    isTimed = sections.containsKey("TIME_WINDOW_SECTION");
  }

  private double setting(String name) {
    return requireNonNull(sections.get(name)).get(0)[0];
  }

  /** The depot is the first line of a section, and the last of the stops. */
  private double field(String section, int stop, int column) {
    return requireNonNull(sections.get(section + "_SECTION"))
        .get(stop < customers ? stop + 1 : 0)[column];
  }

  /** The records count tenths for Solomon's problems, and whole numbers for the others. */
  private double distance(int a, int b) {
    double line =
        Math.hypot(
            field("NODE_COORD", a, 1) - field("NODE_COORD", b, 1),
            field("NODE_COORD", a, 2) - field("NODE_COORD", b, 2));
    return isTimed ? Math.floor(10 * line) / 10 : Math.rint(line);
  }

  /** Posts the constraints, and returns the length of the routes. */
  RealExpr post(Model model) {
    double demand = IntStream.range(0, customers).mapToDouble(a -> field("DEMAND", a, 1)).sum();
    int stops =
        customers
            + (int) (isTimed ? setting("VEHICLES") : demand / setting("CAPACITY") + SPARE_VEHICLES);
    List<IntVar> next = model.intVars("next", stops, 0, stops - 1);
    List<RealVar> legs = model.realVars("leg", stops, 0, 10_000);
    List<IntVar> loads =
        IntStream.range(0, customers)
            .mapToObj(
                a -> model.intVar("load", (long) field("DEMAND", a, 1), (long) setting("CAPACITY")))
            .toList();
    model.post(ZeroBased.circuit(next));
    for (int a = 0; a < stops; a++) {
      List<RealExpr> distances = new ArrayList<>();
      for (int b = 0; b < stops; b++) {
        distances.add(RealExpr.of(distance(a, b)));
        if (a != b && Math.max(a, b) < customers) {
          model.post(
              next.get(a)
                  .eq(b)
                  .implies(loads.get(b).ge(loads.get(a).plus((long) field("DEMAND", b, 1)))));
        }
      }
      model.post(ZeroBased.element(next.get(a), distances, legs.get(a)));
    }
    if (isTimed) {
      postTimes(model, next);
    }
    return RealExpr.sum(legs);
  }

  private void postTimes(Model model, List<IntVar> next) {
    List<RealVar> times =
        IntStream.range(0, customers)
            .mapToObj(
                a -> model.realVar("time", field("TIME_WINDOW", a, 1), field("TIME_WINDOW", a, 2)))
            .toList();
    for (int a = 0; a < next.size(); a++) {
      RealExpr leaving =
          a < customers ? times.get(a).plus(setting("SERVICE_TIME")) : RealExpr.of(0);
      for (int b = 0; b < next.size(); b++) {
        RealExpr arrival = leaving.plus(distance(a, b));
        Constraint inTime =
            b < customers ? arrival.le(times.get(b)) : arrival.le(field("TIME_WINDOW", b, 2));
        if (a != b && Math.min(a, b) < customers) {
          model.post(next.get(a).eq(b).implies(inTime));
        }
      }
    }
  }
}
