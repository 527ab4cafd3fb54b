package dev.trestle.search.routing;

/**
 * What one dimension comes to along the routes of a plan, summed from both ends, so that an
 * insertion is priced in constant time.
 *
 * <p>A value past its window is set back to the end of the window, and the difference is the
 * violation: the time warp of Nagata, Bräysy and Dullaert (2010). The forward labels of a depot are
 * those of the route that it starts, and its backward labels those of the route that it ends.
 */
final class Labels {
  /** Where only the peak costs, an insertion still pays this part for making its route longer. */
  private static final double OFF_PEAK = 0.1;

  private final Dimension dimension;
  private final double[][] transit;
  private final double[] carry;
  private final double[] low;
  private final double[] high;
  private final boolean isWeighted;

  // By stop, forward: the value that it passes on, and the violation up to there.
  private final double[] leaving;
  private final double[] warpBefore;

  // By stop, backward: the greatest value that adds no violation, and the violation from there on.
  private final double[] latest;
  private final double[] warpAfter;

  // By stop, for weights only: its value, the weight that a delay there falls on, and
  // that weight times the waiting that absorbs the delay first.
  private final double[] value;
  private final double[] weightAfter;
  private final double[] slackAfter;

  // By stop: the delay there that first makes a punctual stop late, and the weight of that stop.
  private final double[] dueMargin;
  private final double[] dueWeight;

  // By route.
  private final double[] violations;
  private final double[] costs;
  private final double[] peaks;

  private double peak;

  Labels(Dimension dimension, int routes) {
    this.dimension = dimension;
    transit = dimension.transit;
    carry = dimension.carry;
    low = dimension.low;
    high = dimension.high;
    isWeighted = dimension.totalWeight() > 0;
    leaving = new double[low.length];
    warpBefore = new double[low.length];
    latest = high.clone();
    warpAfter = new double[low.length];
    value = new double[low.length];
    weightAfter = new double[low.length];
    slackAfter = new double[low.length];
    dueMargin = new double[low.length];
    dueWeight = new double[low.length];
    violations = new double[routes];
    costs = new double[routes];
    peaks = new double[routes];
  }

  // Math.max is slower, since it must mind NaN and the sign of zero.
  private static double max(double a, double b) {
    return a > b ? a : b;
  }

  private static double min(double a, double b) {
    return a < b ? a : b;
  }

  /** Recomputes a route, which is given from its first depot to its last, at index {@code end}. */
  void update(int route, int[] path, int end) {
    double carried = 0;
    double warp = 0;
    for (int k = 1; k < end; k++) {
      int stop = path[k];
      double arrival = carried + transit[path[k - 1]][stop];
      warp += max(0, arrival - high[stop]);
      carried = carry[stop] * min(max(arrival, low[stop]), high[stop]);
      leaving[stop] = carried;
      warpBefore[stop] = warp;
    }
    double limit = high[path[end]];
    violations[route] = warp + max(0, carried + transit[path[end - 1]][path[end]] - limit);
    warp = 0;
    for (int k = end - 1; k > 0; k--) {
      int stop = path[k];
      double room = limit - transit[stop][path[k + 1]];
      warp += max(0, carry[stop] * low[stop] - room);
      limit = carry[stop] > 0 ? max(low[stop], min(room, high[stop])) : high[stop];
      latest[stop] = limit;
      warpAfter[stop] = warp;
    }
    if (isWeighted) {
      updateCosts(route, path, end);
    }
  }

  private void updateCosts(int route, int[] path, int end) {
    double cost = 0;
    double highest = -Dimension.UNLIMITED;
    double weight = 0;
    double slack = 0;
    double margin = Dimension.UNLIMITED;
    double marginWeight = 0;
    for (int k = end; k > 0; k--) {
      int stop = path[k];
      double arrival = leaving[path[k - 1]] + transit[path[k - 1]][stop];
      value[stop] = max(arrival, low[stop]);
      double lateness = value[stop] - dimension.due[stop];
      cost += dimension.weight[stop] * max(0, lateness);
      highest = max(highest, value[stop] + dimension.peakOffset[stop]);
      weight = carry[stop] * weight + (lateness >= 0 ? dimension.weight[stop] : 0);
      slack *= carry[stop];
      weightAfter[stop] = weight;
      slackAfter[stop] = slack;
      slack += weight * (value[stop] - arrival);
      margin = carry[stop] > 0 ? margin : Dimension.UNLIMITED;
      if (lateness < 0 && dimension.weight[stop] > 0 && -lateness < margin) {
        margin = -lateness;
        marginWeight = dimension.weight[stop];
      }
      dueMargin[stop] = margin;
      dueWeight[stop] = marginWeight;
      margin += value[stop] - arrival;
    }
    costs[route] = cost;
    peaks[route] = highest;
    peak = dimension.leastPeak;
    for (int other = 0; dimension.peakWeight > 0 && other < peaks.length; other++) {
      peak = max(peak, peaks[other]);
    }
  }

  double violation(int route) {
    return violations[route];
  }

  double violation() {
    return sum(violations);
  }

  /** What the weights of all routes come to. */
  double cost() {
    return isWeighted ? sum(costs) + dimension.peakWeight * peak : 0;
  }

  private static double sum(double[] numbers) {
    double sum = 0;
    for (double number : numbers) {
      sum += number;
    }
    return sum;
  }

  /**
   * What a route costs in this dimension after a stop is put between two neighbours: its whole
   * violation at a price, exactly, plus an estimate of what its weights add.
   */
  double priceOfInsertion(int route, int before, int stop, int after, double price) {
    double arrival = leaving[before] + transit[before][stop];
    double own = max(arrival, low[stop]);
    double onward = carry[stop] * min(own, high[stop]) + transit[stop][after];
    double warp =
        warpBefore[before]
            + max(0, arrival - high[stop])
            + max(0, onward - latest[after])
            + warpAfter[after];
    return price * warp + (isWeighted ? addedCost(route, stop, own, after, onward) : 0);
  }

  /** It is exact if no stop after the insertion waits, and at most one passes its due. */
  private double addedCost(int route, int stop, double own, int after, double onward) {
    double delay = max(0, onward - value[after]);
    double added =
        dimension.weight[stop] * max(0, own - dimension.due[stop])
            + max(0, weightAfter[after] * delay - slackAfter[after])
            + dueWeight[after] * max(0, delay - dueMargin[after]);
    if (dimension.peakWeight == 0) {
      return added;
    }
    double highest = max(peaks[route] + delay, own + dimension.peakOffset[stop]);
    return added + dimension.peakWeight * (max(0, highest - peak) + OFF_PEAK * delay);
  }
}
