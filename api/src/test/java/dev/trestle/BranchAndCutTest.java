package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The plug-ins of branch and cut that need a whole model: each must act on the one given here. */
class BranchAndCutTest {
  private final Model model = new Model();
  private final WorkerLog workers = new WorkerLog(model);

  /** Four towns lie far apart, so without cuts the LP makes a tour of each. */
  @Test
  void aCircuitSuppliesSubtourCuts() {
    int size = 24;
    Random random = new Random(1);
    int[] east = IntStream.range(0, size).map(i -> i % 2 * 500 + random.nextInt(60)).toArray();
    int[] north = IntStream.range(0, size).map(i -> i / 2 % 2 * 500 + random.nextInt(60)).toArray();
    List<IntVar> next = model.intVars("next", size, 1, size);
    model.post(Globals.circuit(next));
    List<IntExpr> legs = new ArrayList<>();
    for (int from = 0; from < size; from++) {
      List<IntExpr> distances = new ArrayList<>();
      for (int to = 0; to < size; to++) {
        distances.add(
            IntExpr.of(Math.round(Math.hypot(east[from] - east[to], north[from] - north[to]))));
      }
      legs.add(model.intVar("leg" + from, 0, 1000));
      model.post(Globals.element(next.get(from), distances, legs.get(from)));
    }
    assertEquals(Status.OPTIMAL, model.minimize(IntExpr.sum(legs)).status());
    workers.assertSucceeded("cuts of globals");
  }

  /** The integers have no bounds, and the rows leave a cone whose tip is far from the origin. */
  @Test
  void aBoxAroundTheLpPointHoldsASolution() {
    int size = 12;
    Random random = new Random(1);
    List<IntVar> x = Stream.generate(() -> model.intVar("x")).limit(size).toList();
    List<IntExpr> rows = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      rows.add(Globals.scalarProduct(random.ints(size, -9, 10).mapToObj(IntExpr::of).toList(), x));
      model.post(rows.get(i).ge(100_000 + random.nextInt(1000)));
    }
    model.setNodeLimit(3000);
    model.minimize(IntExpr.sum(rows));
    workers.assertSucceeded("box");
  }
}
