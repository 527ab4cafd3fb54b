package dev.trestle.benchmarks;

import dev.trestle.BoolVar;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.ZeroBased;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Drawn models whose optima are out of reach, so that more cores should give lower costs. */
public enum PlanningModel {
  /** Vehicles of limited capacity serve 200 customers from one depot. */
  ROUTING,
  /** Thirty people work early, late or night shifts for four weeks. */
  ROSTER;

  private static final int CUSTOMERS = 200;
  private static final int VEHICLES = 18;
  private static final int CAPACITY = 140;

  private static final int PEOPLE = 30;
  private static final int DAYS = 28;
  private static final int SENIORS = 8;
  private static final int NIGHT = 2;

  /** Posts the constraints, which are the same every time, and returns the cost. */
  public IntExpr post(Model model) {
    Random random = new Random(1);
    return this == ROUTING ? routing(model, random) : roster(model, random);
  }

  /** One circuit goes through the customers, and through a copy of the depot for each vehicle. */
  private static IntExpr routing(Model model, Random random) {
    int stops = CUSTOMERS + VEHICLES;
    int[] x =
        IntStream.range(0, stops).map(a -> a < CUSTOMERS ? random.nextInt(1000) : 500).toArray();
    int[] y =
        IntStream.range(0, stops).map(a -> a < CUSTOMERS ? random.nextInt(1000) : 500).toArray();
    int[] need = random.ints(CUSTOMERS, 1, 21).toArray();
    List<IntVar> next = model.intVars("next", stops, 0, stops - 1);
    List<IntVar> legs = model.intVars("leg", stops, 0, 1500);
    List<IntVar> loads =
        IntStream.range(0, CUSTOMERS)
            .mapToObj(a -> model.intVar("load" + a, need[a], CAPACITY))
            .toList();
    model.post(ZeroBased.circuit(next));
    for (int a = 0; a < stops; a++) {
      long[] distances = new long[stops];
      for (int b = 0; b < stops; b++) {
        distances[b] = Math.round(Math.hypot(x[a] - x[b], y[a] - y[b]));
        if (a != b && Math.max(a, b) < CUSTOMERS) {
          model.post(next.get(a).eq(b).implies(loads.get(b).ge(loads.get(a).plus(need[b]))));
        }
      }
      model.post(ZeroBased.element(next.get(a), distances, legs.get(a)));
    }
    return IntExpr.sum(legs);
  }

  private static IntExpr roster(Model model, Random random) {
    BoolVar[][][] on = new BoolVar[PEOPLE][DAYS][NIGHT + 1];
    IntVar mostNights = model.intVar("mostNights", 0, DAYS);
    List<IntExpr> costs = new ArrayList<>(List.of(mostNights.times(200)));
    for (int p = 0; p < PEOPLE; p++) {
      int wage = 15 + random.nextInt(9);
      for (int d = 0; d < DAYS; d++) {
        for (int s = 0; s <= NIGHT; s++) {
          on[p][d][s] = model.boolVar("on" + p + "_" + d + "_" + s);
          long dislike = random.nextInt(6) == 0 ? 25 : 0;
          costs.add(on[p][d][s].times(wage * (s == NIGHT ? 10L : 8L) + dislike));
        }
      }
      model.post(IntExpr.sum(Arrays.stream(on[p]).map(day -> day[NIGHT]).toList()).le(mostNights));
      postRules(model, on[p], model.boolVars("weekend" + p, DAYS / 7), random.nextInt(2 * DAYS));
    }
    for (int d = 0; d < DAYS; d++) {
      int[] demand = d % 7 < 5 ? new int[] {8, 7, 4} : new int[] {6, 5, 4};
      for (int s = 0; s <= NIGHT; s++) {
        List<IntExpr> shift = new ArrayList<>();
        for (BoolVar[][] person : on) {
          shift.add(person[d][s]);
        }
        model.post(IntExpr.sum(shift).ge(demand[s]));
        model.post(IntExpr.sum(shift.subList(0, SENIORS)).ge(1));
      }
    }
    return IntExpr.sum(costs);
  }

  /** The rules for one person, who has four days off from the holiday on. */
  private static void postRules(Model model, BoolVar[][] on, List<BoolVar> weekends, int holiday) {
    List<IntExpr> works = Arrays.stream(on).map(day -> IntExpr.sum(List.of(day))).toList();
    model.post(IntExpr.sum(works).between(14, 20));
    model.post(IntExpr.sum(weekends).le(3));
    for (int d = 0; d < DAYS; d++) {
      model.post(works.get(d).le(d >= holiday && d < holiday + 4 ? 0 : 1));
      model.post(IntExpr.sum(works.subList(d, Math.min(DAYS, d + 6))).le(5));
      if (d % 7 >= 5) {
        model.post(works.get(d).le(weekends.get(d / 7)));
      }
      if (d + 1 < DAYS) {
        // A shift is never earlier than that of the day before.
        model.post(on[d][NIGHT].plus(on[d + 1][0]).plus(on[d + 1][1]).le(1));
        model.post(on[d][1].plus(on[d + 1][0]).le(1));
      }
      if (d + 2 < DAYS) {
        // No day stands alone, on or off.
        model.post(works.get(d).plus(works.get(d + 2)).minus(works.get(d + 1)).between(0, 1));
      }
    }
  }
}
