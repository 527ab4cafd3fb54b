package dev.trestle.search.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A value that changes over time. Past a few hundred changes, only every other one is kept. */
final class Timeline {
  private static final int MAX_POINTS = 600;

  record Point(double seconds, double value) {}

  private List<Point> points = new ArrayList<>();
  private long changes;
  private long stride = 1;

  List<Point> points() {
    return points;
  }

  /** The latest value is always the last point. */
  void add(double seconds, double value) {
    if (!Double.isFinite(value)) {
      return;
    }
    if (changes > 0 && (changes - 1) % stride != 0) {
      points.remove(points.size() - 1);
    }
    if (points.size() == MAX_POINTS) {
      points =
          IntStream.range(0, MAX_POINTS / 2)
              .mapToObj(k -> points.get(2 * k))
              .collect(Collectors.toCollection(ArrayList::new));
      stride *= 2;
    }
    changes++;
    points.add(new Point(seconds, value));
  }
}
