package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Local search and Undercover must each give the first solution of a model of some size. */
class WholeModelHeuristicsTest {
  private final Model model = new Model();
  private final WorkerLog workers = new WorkerLog(model);

  /** The chords are drawn, so that no greedy order colours them. */
  @Test
  void localSearchColoursARingWithChords() {
    Random random = new Random(1);
    List<IntVar> colours = model.intVars("colour", 15_000, 1, 4);
    for (int i = 0; i < colours.size(); i++) {
      for (int step : new int[] {1, random.nextInt(2, 7000), random.nextInt(2, 7000)}) {
        model.post(colours.get(i).ne(colours.get((i + step) % colours.size())));
      }
    }
    assertTrue(model.violations(model.solve().solution().orElseThrow()).isEmpty());
    workers.assertSucceeded("local search");
  }

  @Test
  void undercoverFindsAPointOfManyProducts() {
    RealVar previous = model.realVar("start", 1, 9);
    for (int i = 0; i < 500; i++) {
      RealVar rate = model.realVar("rate" + i, 1, 9);
      RealVar time = model.realVar("time" + i, 1, 9);
      model.post(rate.times(time).ge(2 + i % 5));
      model.post(rate.plus(time).plus(previous).le(17));
      previous = time;
    }
    BoolVar isLong = model.boolVar("long");
    model.post(previous.ge(2).implies(isLong.eq(1)));
    assertTrue(model.violations(model.minimize(isLong).solution().orElseThrow()).isEmpty());
    workers.assertSucceeded("undercover");
  }
}
