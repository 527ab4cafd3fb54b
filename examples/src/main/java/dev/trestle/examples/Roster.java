package dev.trestle.examples;

import dev.trestle.BoolVar;
import dev.trestle.IntExpr;
import dev.trestle.Model;
import dev.trestle.Result;
import java.util.List;
import java.util.stream.Stream;

/** Shares a week of shifts evenly among nurses, and grants as many of their wishes as it can. */
public final class Roster {
  static final List<String> NURSES = List.of("Ada", "Ben", "Cem", "Dara", "Eli");
  static final int DAYS = 7;

  /** Early, late and night. */
  static final String SHIFTS = "ELN";

  /** For each nurse, the shift that is wished for on each day. */
  static final List<String> WISHES = List.of("EE.NE.L", "E.LL.NE", ".NE.EL.", "LE.N..L", "N.EL.NN");

  /** For each nurse the shift of each day, and how many wishes that grants. */
  record Plan(List<String> weeks, long granted) {}

  private Roster() {}

  static Plan plan() {
    Model model = new Model();
    int staff = NURSES.size();
    int share = 3 * DAYS / staff;
    BoolVar[][][] works = new BoolVar[staff][][];
    IntExpr granted = IntExpr.of(0);
    for (int n = 0; n < staff; n++) {
      BoolVar[][] week = model.boolVars(NURSES.get(n), DAYS, 3);
      works[n] = week;
      model.post(IntExpr.sum(DAYS, day -> IntExpr.sum(week[day])).between(share, share + 1));
      for (int day = 0; day < DAYS; day++) {
        model.post(IntExpr.sum(week[day]).le(1));
        if (day > 0) {
          // Nobody starts early after a night.
          model.post(week[day - 1][2].implies(week[day][0].not()));
        }
        int wish = SHIFTS.indexOf(WISHES.get(n).charAt(day));
        granted = wish < 0 ? granted : granted.plus(week[day][wish]);
      }
    }
    for (int slot = 0; slot < 3 * DAYS; slot++) {
      int day = slot / 3;
      int shift = slot % 3;
      model.post(IntExpr.sum(staff, n -> works[n][day][shift]).eq(1));
    }
    Result best = model.maximize(granted);
    List<String> weeks = Stream.of(works).map(week -> show(best, week)).toList();
    return new Plan(weeks, best.value(granted));
  }

  private static String show(Result best, BoolVar[][] week) {
    StringBuilder letters = new StringBuilder();
    for (BoolVar[] day : week) {
      long shift = best.value(IntExpr.weightedSum(new long[] {1, 2, 3}, day));
      letters.append(("." + SHIFTS).charAt((int) shift));
    }
    return letters.toString();
  }

  public static void main(String[] arguments) {
    System.out.println(plan());
  }
}
