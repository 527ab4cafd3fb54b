package dev.trestle.search.routing;

import java.util.Arrays;

/**
 * A quantity that builds up along a route, such as a load or a time. Each stop has a window for it.
 * On an arc, {@code value[head] >= carry[tail] * value[tail] + transit[tail][head]}.
 *
 * <p>Limits in the other direction make a dimension of the negated quantity. So an equation on each
 * arc gives two dimensions, and a route is feasible exactly if it is in both.
 */
final class Dimension {
  /** Stands for infinity, and unlike that can be multiplied by zero. */
  static final double UNLIMITED = 1e15;

  /** Sums of doubles may miss by this part of their size. */
  private static final double ROUNDING = 1e-11;

  final double[][] transit;

  /** 1 where the value goes on to the next stop, and 0 where it is reset. */
  final double[] carry;

  final double[] low;
  final double[] high;

  /** A stop costs its weight for each unit by which its value is past its due. */
  final double[] weight;

  final double[] due;

  /** The greatest value plus its offset costs {@link #peakWeight} a unit, as a makespan does. */
  final double[] peakOffset;

  double peakWeight;

  /** The peak costs nothing below this. */
  double leastPeak;

  /** Starts with no transits, and with every window closed at zero. */
  Dimension(int size) {
    transit = new double[size][size];
    for (double[] row : transit) {
      Arrays.fill(row, -UNLIMITED);
    }
    carry = new double[size];
    low = new double[size];
    high = new double[size];
    weight = new double[size];
    due = new double[size];
    peakOffset = new double[size];
    Arrays.fill(peakOffset, -UNLIMITED);
  }

  /** Whether a number is above a limit by more than rounding explains. */
  static boolean exceeds(double number, double limit) {
    return number > limit && (Double.isInfinite(limit) || number > widened(limit));
  }

  /** An upper limit with room for rounding. */
  static double widened(double limit) {
    return limit + ROUNDING * (1 + Math.abs(limit));
  }

  /** Makes the value start afresh after a stop, from the least that it can be there. */
  void reset(int stop) {
    for (int head = 0; carry[stop] > 0 && head < low.length; head++) {
      transit[stop][head] += low[stop];
    }
    carry[stop] = 0;
  }

  /** The sum of all weights. */
  double totalWeight() {
    return peakWeight + Arrays.stream(weight).sum();
  }

  /** Whether any route could break a window. */
  boolean canBeBroken(Stops stops) {
    for (int tail = 0; tail < low.length; tail++) {
      for (int head = 0; head < low.length; head++) {
        if (stops.allows(tail, head)
            && exceeds(carry[tail] * high[tail] + transit[tail][head], high[head])) {
          return true;
        }
      }
    }
    return false;
  }
}
