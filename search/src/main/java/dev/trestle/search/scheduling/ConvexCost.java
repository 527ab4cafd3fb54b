package dev.trestle.search.scheduling;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** A convex, piecewise linear cost of a start, such as that of being early or late. */
final class ConvexCost {
  // The ticks at which the slope may change, with the cost there. The first is the earliest start.
  private final long[] corners;
  private final double[] costs;

  /** From each corner to the next, or for ever. */
  private final double[] slopes;

  /** The first of the cheapest starts. */
  final long target;

  /** Tabulates a function that is linear between corners, and that does not fall after the last. */
  ConvexCost(LongToDoubleFunction function, long earliest, LongStream bends) {
    corners =
        LongStream.concat(LongStream.of(earliest), bends.filter(tick -> tick > earliest))
            .distinct()
            .sorted()
            .toArray();
    costs = Arrays.stream(corners).mapToDouble(function).toArray();
    slopes = new double[corners.length];
    int cheapest = 0;
    for (int k = 0; k < corners.length; k++) {
      long next = k + 1 < corners.length ? corners[k + 1] : corners[k] + 1;
      slopes[k] = (function.applyAsDouble(next) - costs[k]) / (double) (next - corners[k]);
      cheapest = costs[k] < costs[cheapest] ? k : cheapest;
    }
    target = corners[cheapest];
  }

  /** The piece that holds the tick before a time, or the first. */
  int pieceBefore(long time) {
    int piece = 0;
    while (piece + 1 < corners.length && corners[piece + 1] < time) {
      piece++;
    }
    return piece;
  }

  long start(int piece) {
    return corners[piece];
  }

  double slope(int piece) {
    return slopes[piece];
  }

  double at(long time) {
    int piece = pieceBefore(time);
    return costs[piece] + slopes[piece] * (double) (time - corners[piece]);
  }
}
