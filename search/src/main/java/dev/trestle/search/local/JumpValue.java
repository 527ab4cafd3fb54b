package dev.trestle.search.local;

import java.util.SplittableRandom;

/**
 * The value of one decision at which its own constraints and its cost weigh least, while all other
 * cells stay put (Luteberget and Sartor, 2023). That is a weighted median of the values at which a
 * constraint starts or stops holding.
 */
final class JumpValue {
  private double[] breakpoints = new double[16];
  private double[] slopes = new double[16];
  private int size;

  double of(Cell cell, double objectiveWeight, SplittableRandom random) {
    // Of several best values, the first is found from a random side.
    int side = random.nextBoolean() ? 1 : -1;
    double slope = side * objectiveWeight * cell.cost;
    if (breakpoints.length < 2 * cell.constraints.length) {
      breakpoints = new double[2 * cell.constraints.length];
      slopes = new double[breakpoints.length];
    }
    size = 0;
    for (int k = 0; k < cell.constraints.length; k++) {
      SoftRow row = cell.constraints[k];
      double rate = side * cell.coefficients[k];
      if (row.applies() && !row.isNegated) {
        double steepness = row.weight * row.scale * Math.abs(rate);
        double from = ((rate > 0 ? row.low : row.high) - row.sum) / rate;
        double to = ((rate > 0 ? row.high : row.low) - row.sum) / rate;
        slope -= add(cell.isInteger ? Math.ceil(from - 1e-9) : from, steepness) ? steepness : 0;
        add(cell.isInteger ? Math.floor(to + 1e-9) : to, steepness);
      }
    }
    double step = slope >= 0 ? -Cell.HUGE : firstLevel(slope, random);
    double value = cell.nearest(cell.value + side * step);
    return Math.abs(value) < Cell.HUGE / 1000 ? value : cell.value;
  }

  private boolean add(double breakpoint, double steepness) {
    if (Double.isFinite(breakpoint)) {
      breakpoints[size] = breakpoint;
      slopes[size++] = steepness;
    }
    return Double.isFinite(breakpoint);
  }

  /** The first breakpoint after which a falling slope no longer falls, by quickselect. */
  private double firstLevel(double initial, SplittableRandom random) {
    double slope = initial * (1 - 1e-12);
    double level = Cell.HUGE;
    while (size > 0) {
      double pivot = breakpoints[random.nextInt(size)];
      double after = slope;
      for (int k = 0; k < size; k++) {
        after += breakpoints[k] <= pivot ? slopes[k] : 0;
      }
      level = after >= 0 ? pivot : level;
      slope = after >= 0 ? slope : after;
      int kept = 0;
      for (int k = 0; k < size; k++) {
        if (after >= 0 ? breakpoints[k] < pivot : breakpoints[k] > pivot) {
          breakpoints[kept] = breakpoints[k];
          slopes[kept++] = slopes[k];
        }
      }
      size = kept;
    }
    return level;
  }
}
