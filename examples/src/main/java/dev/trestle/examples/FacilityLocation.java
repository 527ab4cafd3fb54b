package dev.trestle.examples;

import dev.trestle.BoolVar;
import dev.trestle.IntExpr;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.Status;
import java.util.List;

/** Which ovens should a bakery chain rent? The same as mixed/facilities.toy. */
public final class FacilityLocation {
  private static final List<String> TOWNS = List.of("north", "east", "south", "west");
  private static final double[] RENTS = {310, 255, 405, 190};
  private static final double[] CAPACITIES = {70, 55, 95, 40};
  private static final double[] ORDERS = {22, 18.5, 25, 30, 16, 21.5};

  /** The price of a crate from each town to each shop. */
  private static final double[][] PRICES = {
    {2.1, 3.4, 6.2, 7.5, 4.4, 5.9},
    {4.8, 2.2, 3.1, 6.6, 5.2, 3.3},
    {6.3, 5.7, 2.4, 1.9, 3.5, 4.1},
    {3.7, 6.1, 5.5, 4.2, 1.8, 2.6}
  };

  private FacilityLocation() {}

  /** The least cost with at most so many ovens, or else why there is no plan. */
  static String plan(int mostOvens) {
    Model model = new Model();
    List<BoolVar> open = TOWNS.stream().map(model::boolVar).toList();
    RealVar[][] crates =
        model.realVars("crates", TOWNS.size(), ORDERS.length, 0, Double.POSITIVE_INFINITY);
    RealExpr cost = RealExpr.weightedSum(RENTS, open);
    for (int t = 0; t < TOWNS.size(); t++) {
      model.post(
          "the capacity of " + TOWNS.get(t),
          RealExpr.sum(crates[t]).le(open.get(t).times(CAPACITIES[t])));
      cost = cost.plus(RealExpr.weightedSum(PRICES[t], crates[t]));
    }
    for (int s = 0; s < ORDERS.length; s++) {
      int shop = s;
      model.post("order " + s, RealExpr.sum(TOWNS.size(), t -> crates[t][shop]).eq(ORDERS[s]));
    }
    model.post("the number of ovens", IntExpr.sum(open).le(mostOvens));
    Result best = model.minimize(cost);
    return best.status() == Status.OPTIMAL
        ? best.value(cost) + " with " + open.stream().filter(oven -> best.value(oven) == 1).toList()
        : "no plan, because of " + model.why();
  }

  public static void main(String[] arguments) {
    System.out.println(plan(4));
    System.out.println(plan(1));
  }
}
