package dev.trestle.real.lp;

import dev.trestle.kernel.IntList;
import dev.trestle.real.interval.Rounding;

/**
 * Safe reduced costs, for reduced-cost fixing and for reasons: how fast the latest safe bound rises
 * as a column leaves its bound, with every rounding error allowed for.
 */
public final class SafeRates {
  /** The same for how far a column can move, with room to spare. */
  private static final double REACH_MARGIN = 1e-12;

  /** More than the relative error of the few operations that give a rate. */
  private static final double RATE_MARGIN = 1e-15;

  private final SafeBound safe;
  private final double[] units;
  private final int width;
  private double bound = Double.NEGATIVE_INFINITY;
  private double costScale = 1;

  SafeRates(SafeBound safe, double[] units, int width) {
    this.safe = safe;
    this.units = units;
    this.width = width;
  }

  /** Computes and returns a new bound, for costs that have been multiplied by a power of two. */
  double compute(double[] cost, double scale, double[] multipliers, double sign) {
    costScale = scale;
    bound = Rounding.multiplyDown(safe.compute(cost, multipliers, sign), 1 / scale);
    return bound;
  }

  /**
   * At most how much of the bound is lost for each unit by which the lower bound of a column, or
   * else its upper bound, is loosened. Not above zero if nothing is.
   */
  public double rate(int j, boolean ofUpper) {
    return ((ofUpper ? -safe.reduced[j] : safe.reduced[j]) + safe.error[j])
        / costScale
        / units[j]
        * (1 + RATE_MARGIN);
  }

  /** Lists the columns that the cutoff may give tighter bounds. */
  public void listNarrowed(double cutoff, IntList columns) {
    double gap = (cutoff - bound) * costScale;
    for (int j = 0; j < width; j++) {
      if (Math.abs(safe.reduced[j]) * (safe.upper[j] - safe.lower[j]) > gap) {
        columns.add(j);
      }
    }
  }

  /** A safe upper bound on a column under the cutoff. */
  public double maximum(int j, double cutoff) {
    double reach = reach(safe.reduced[j] - safe.error[j], cutoff);
    return Double.isFinite(reach)
        ? Math.nextUp((safe.lower[j] + reach) * units[j])
        : Double.POSITIVE_INFINITY;
  }

  public double minimum(int j, double cutoff) {
    double reach = reach(-safe.reduced[j] - safe.error[j], cutoff);
    return Double.isFinite(reach)
        ? Math.nextDown((safe.upper[j] - reach) * units[j])
        : Double.NEGATIVE_INFINITY;
  }

  /**
   * How far a column can leave its best bound, if the objective then rises at least at this rate.
   * The three roundings here and that of the rate are each 2^-53 of the result, far below the
   * margin.
   */
  private double reach(double rate, double cutoff) {
    return rate > 0
        ? (cutoff - bound) * costScale / rate * (1 + REACH_MARGIN)
        : Double.POSITIVE_INFINITY;
  }
}
