package dev.trestle.examples;

import static java.util.Objects.requireNonNull;

import dev.trestle.Globals;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.IntervalVar;
import dev.trestle.Model;
import dev.trestle.Objective;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.ZeroBased;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Each step of a job can run on either of some machines, and the fast ones draw more power. The
 * plan keeps to the grid's limit, pays the least for energy, and among such plans ends first.
 */
public final class FlexibleJobShop {
  static final int MACHINES = 3;
  static final long GRID_KILOWATTS = 12;

  /** The price of a kilowatt-hour in each hour. */
  static final double[] PRICES = {
    0.31, 0.31, 0.24, 0.18, 0.12, 0.12, 0.12, 0.18, 0.24, 0.35, 0.35, 0.24, 0.18, 0.18
  };

  /** One way to do a step. */
  record Mode(int machine, int hours, long kilowatts) {
    Rational costFrom(int start) {
      Rational sum = Rational.ZERO;
      for (int hour = start; hour < start + hours; hour++) {
        sum = sum.add(Rational.of(PRICES[hour]));
      }
      return sum.multiply(Rational.of(kilowatts));
    }
  }

  /** For each job its steps in order, and for each step its modes. */
  static final List<List<List<Mode>>> JOBS =
      List.of(
          List.of(
              List.of(new Mode(0, 2, 8), new Mode(1, 4, 3)),
              List.of(new Mode(1, 2, 5), new Mode(2, 3, 3))),
          List.of(
              List.of(new Mode(0, 1, 9), new Mode(2, 3, 3)),
              List.of(new Mode(0, 2, 7), new Mode(1, 3, 4))),
          List.of(
              List.of(new Mode(1, 3, 4), new Mode(2, 4, 3)),
              List.of(new Mode(0, 1, 8), new Mode(2, 2, 4))));

  /** The cost of the energy, and the hour at which all is done. */
  record Plan(Status status, Rational cost, long end) {}

  private FlexibleJobShop() {}

  static Plan plan(List<List<List<Mode>>> jobs) {
    Model model = new Model();
    IntVar end = model.intVar("end", 0, PRICES.length);
    Map<IntervalVar, Mode> runs = new LinkedHashMap<>();
    List<RealExpr> costs = new ArrayList<>();
    for (List<List<Mode>> job : jobs) {
      IntExpr ready = IntExpr.of(0);
      for (List<Mode> modes : job) {
        IntVar start = model.intVar("start", 0, PRICES.length);
        IntervalVar step = IntervalVar.of(start, model.intVar("hours", 1, PRICES.length));
        List<IntervalVar> options = new ArrayList<>();
        for (Mode mode : modes) {
          IntervalVar run = IntervalVar.of(start, mode.hours).presentIf(model.boolVar("chosen"));
          options.add(run);
          runs.put(run, mode);
        }
        costs.add(cost(model, start, modes, options));
        model.post(Globals.alternative(step, options));
        model.post(start.ge(ready));
        ready = step.end();
      }
      model.post(ready.le(end));
    }
    List<IntervalVar> all = List.copyOf(runs.keySet());
    for (int m = 0; m < MACHINES; m++) {
      int machine = m;
      model.post(
          Globals.noOverlap(
              all.stream()
                  .filter(run -> requireNonNull(runs.get(run)).machine == machine)
                  .toList()));
    }
    List<IntExpr> power = runs.values().stream().map(mode -> IntExpr.of(mode.kilowatts)).toList();
    model.post(Globals.cumulative(all, power, IntExpr.of(GRID_KILOWATTS)));

    RealExpr cost = RealExpr.sum(costs);
    Result best = model.optimize(List.of(Objective.minimize(cost), Objective.minimize(end)));
    return new Plan(best.status(), best.value(cost), best.value(end));
  }

  /**
   * Looks up the cost of a step, in a table with a row for each mode and an entry for each hour at
   * which it can start.
   */
  private static RealExpr cost(
      Model model, IntVar start, List<Mode> modes, List<IntervalVar> options) {
    List<RealExpr> table = new ArrayList<>();
    IntExpr cell = start;
    for (int m = 0; m < modes.size(); m++) {
      cell = cell.plus(options.get(m).presence().times(table.size()));
      for (int hour = 0; hour + modes.get(m).hours <= PRICES.length; hour++) {
        table.add(RealExpr.of(modes.get(m).costFrom(hour)));
      }
    }
    RealVar cost = model.realVar("cost");
    model.post(ZeroBased.element(cell, table, cost));
    return cost;
  }

  public static void main(String[] arguments) {
    System.out.println(plan(JOBS));
  }
}
