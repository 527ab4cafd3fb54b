package dev.trestle.examples;

import dev.trestle.Globals;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.Result;
import java.util.List;

/** How many cranes should a shipyard hire? The same as mixed/schedule.toy. */
public final class Shipyard {
  private static final long[] DAYS = {3, 4, 2, 5, 3};
  private static final long[] CRANES = {2, 1, 3, 2, 1};
  private static final long[] DUE = {4, 5, 3, 9, 6};
  private static final double[] PENALTIES = {7.5, 3.25, 12, 4.8, 6.1};

  private Shipyard() {}

  static Result plan() {
    Model model = new Model();
    List<IntVar> starts = model.intVars("start", DAYS.length, 0, 17);
    IntVar hired = model.intVar("cranes", 1, 9);
    model.post(Globals.cumulative(starts, IntExpr.listOf(DAYS), IntExpr.listOf(CRANES), hired));
    RealExpr penalties =
        RealExpr.sum(
            DAYS.length,
            job -> starts.get(job).plus(DAYS[job] - DUE[job]).max(0).times(PENALTIES[job]));
    return model.minimize(hired.times(18.5).plus(penalties));
  }

  public static void main(String[] arguments) {
    System.out.println(plan());
  }
}
