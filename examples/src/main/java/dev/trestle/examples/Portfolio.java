package dev.trestle.examples;

import dev.trestle.BoolVar;
import dev.trestle.IntExpr;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.number.Rational;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Picks a few assets that earn a target return with the least risk, which is the mean absolute
 * deviation over past years (Konno and Yamazaki, 1991). The returns are made up.
 */
public final class Portfolio {
  static final List<String> ASSETS =
      List.of("bonds", "gold", "property", "utilities", "technology", "shipping");

  /** For each asset, its return in per cent in each year. */
  static final double[][] RETURNS = {
    {3.1, 2.4, 4.0, 1.2, 2.8, 3.5, 0.9, 2.9},
    {-4.0, 12.5, 18.0, -6.5, 1.0, 14.0, 9.5, -2.5},
    {9.0, 4.5, -8.0, 11.0, 12.5, 2.0, 6.0, 10.0},
    {6.5, 5.0, -1.5, 7.0, 8.0, 4.5, 3.0, 7.5},
    {28.0, -9.0, -15.0, 33.0, 21.0, -4.0, 17.0, 25.0},
    {-7.0, 22.0, 5.0, 14.0, -11.0, 26.0, 8.0, 3.0}
  };

  /** A holding that is smaller is not worth its fees. */
  static final double LEAST_SHARE = 0.1;

  /** What to hold, its risk, and how fast the risk grows with the target for those assets. */
  record Plan(Map<String, Rational> shares, Rational risk, Rational riskPerReturn) {}

  private Portfolio() {}

  static Plan plan(double target, int mostAssets) {
    Model model = new Model();
    List<RealVar> shares = model.realVars("share", ASSETS.size(), 0, 1);
    List<BoolVar> held = model.boolVars("held", ASSETS.size());
    for (int i = 0; i < ASSETS.size(); i++) {
      model.post(shares.get(i).ge(held.get(i).times(LEAST_SHARE)));
      model.post(shares.get(i).le(held.get(i)));
    }
    model.post("budget", RealExpr.sum(shares).eq(1));
    model.post("few assets", IntExpr.sum(held).le(mostAssets));

    int years = RETURNS[0].length;
    IntFunction<RealExpr> earned =
        year -> RealExpr.sum(ASSETS.size(), i -> shares.get(i).times(RETURNS[i][year]));
    RealExpr mean = RealExpr.sum(years, earned).divide(years);
    model.post("target", mean.ge(target));

    // Two rows in place of abs keep the model linear, and so it has duals.
    List<RealVar> deviations = model.realVars("deviation", years, 0, Double.POSITIVE_INFINITY);
    for (int year = 0; year < years; year++) {
      model.post(deviations.get(year).ge(earned.apply(year).minus(mean)));
      model.post(deviations.get(year).ge(mean.minus(earned.apply(year))));
    }

    RealExpr risk = RealExpr.sum(deviations).divide(years);
    Result best = model.minimize(risk);
    Map<String, Rational> holdings = new LinkedHashMap<>();
    for (int i = 0; i < ASSETS.size(); i++) {
      if (best.value(held.get(i)) == 1) {
        holdings.put(ASSETS.get(i), best.value(shares.get(i)));
      }
    }
    return new Plan(holdings, best.value(risk), best.duals().value("target"));
  }

  public static void main(String[] arguments) {
    System.out.println(plan(7.5, 3));
  }
}
