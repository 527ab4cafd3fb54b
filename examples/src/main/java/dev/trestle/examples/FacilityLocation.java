package dev.trestle.examples;

import dev.trestle.Constraint;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Which ovens should a bakery chain rent? The same as mixed/facilities.toy. */
public final class FacilityLocation {
  private record Town(String name, double rent, double capacity, List<Double> prices) {}

  private static final List<Double> ORDERS = List.of(22.0, 18.5, 25.0, 30.0, 16.0, 21.5);
  private static final List<Town> TOWNS =
      List.of(
          new Town("north", 310, 70, List.of(2.1, 3.4, 6.2, 7.5, 4.4, 5.9)),
              new Town("east", 255, 55, List.of(4.8, 2.2, 3.1, 6.6, 5.2, 3.3)),
          new Town("south", 405, 95, List.of(6.3, 5.7, 2.4, 1.9, 3.5, 4.1)),
              new Town("west", 190, 40, List.of(3.7, 6.1, 5.5, 4.2, 1.8, 2.6)));

  private FacilityLocation() {}

  /** The least cost with at most so many ovens, or else why there is no plan. */
  static String plan(int mostOvens) {
    Model model = new Model();
    List<IntVar> open = new ArrayList<>();
    List<RealExpr> delivered = new ArrayList<>(Collections.nCopies(ORDERS.size(), RealExpr.of(0)));
    RealExpr cost = RealExpr.of(0);
    for (Town town : TOWNS) {
      IntVar rented = model.intVar(town.name, 0, 1);
      open.add(rented);
      List<RealVar> crates =
          ORDERS.stream()
              .map(order -> model.realVar("crates from " + town.name, 0, order))
              .toList();
      model.post(
          "the capacity of " + town.name,
          RealExpr.sum(crates).le(rented.toReal().times(town.capacity)));
      cost = cost.plus(rented.toReal().times(town.rent));
      for (int shop = 0; shop < crates.size(); shop++) {
        delivered.set(shop, delivered.get(shop).plus(crates.get(shop)));
        cost = cost.plus(crates.get(shop).times(town.prices.get(shop)));
      }
    }
    model.post(
        "the orders",
        Constraint.all(
            IntStream.range(0, ORDERS.size())
                .mapToObj(shop -> delivered.get(shop).eq(ORDERS.get(shop)))
                .toList()));
    model.post("the number of ovens", IntExpr.sum(open).le(mostOvens));
    Result best = model.minimize(cost);
    return best.status() == Status.OPTIMAL
        ? best.objective().orElseThrow()
            + " with "
            + open.stream().filter(oven -> best.value(oven) == 1).toList()
        : "no plan, because of " + model.why();
  }

  public static void main(String[] arguments) {
    System.out.println(plan(4));
    System.out.println(plan(1));
  }
}
