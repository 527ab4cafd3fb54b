package dev.trestle.model.constraint;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Checks schedules and packings whose operands are all numerals, by a sweep in exact numbers. */
final class GroundTasks {
  private record Box(Rational left, Rational right, Rational bottom, Rational top) {
    boolean overlaps(Box other) {
      return left.compareTo(other.right) < 0
          && other.left.compareTo(right) < 0
          && bottom.compareTo(other.top) < 0
          && other.bottom.compareTo(top) < 0;
    }
  }

  private GroundTasks() {}

  /** The meaning of {@link Cumulative}. The presences are empty if no task is optional. */
  static boolean fit(
      List<TermNode> starts,
      List<TermNode> durations,
      List<TermNode> demands,
      List<TermNode> presences,
      TermNode capacity) {
    if (hasNegative(durations)
        || hasNegative(demands)
        || hasNegative(presences)
        || value(capacity).signum() < 0
        || presences.stream().anyMatch(bit -> value(bit).compareTo(Rational.ONE) > 0)) {
      return false;
    }
    Map<Rational, Rational> changes = new TreeMap<>();
    for (int i = 0; i < starts.size(); i++) {
      if (presences.isEmpty() || value(presences.get(i)).signum() > 0) {
        Rational start = value(starts.get(i));
        Rational demand = value(demands.get(i));
        changes.merge(start, demand, Rational::add);
        changes.merge(start.add(value(durations.get(i))), demand.negate(), Rational::add);
      }
    }
    Rational load = Rational.ZERO;
    for (Rational change : changes.values()) {
      load = load.add(change);
      if (load.compareTo(value(capacity)) > 0) {
        return false;
      }
    }
    return true;
  }

  /** The meaning of {@link Diffn}. A box is compared only with those that its left side passes. */
  static boolean areApart(
      List<TermNode> xs, List<TermNode> ys, List<TermNode> widths, List<TermNode> heights) {
    if (hasNegative(widths) || hasNegative(heights)) {
      return false;
    }
    List<Box> boxes =
        IntStream.range(0, xs.size())
            .mapToObj(
                i ->
                    new Box(
                        value(xs.get(i)),
                        value(xs.get(i)).add(value(widths.get(i))),
                        value(ys.get(i)),
                        value(ys.get(i)).add(value(heights.get(i)))))
            .sorted(Comparator.comparing(Box::left))
            .toList();
    List<Box> crossed = new ArrayList<>();
    for (Box box : boxes) {
      crossed.removeIf(earlier -> earlier.right.compareTo(box.left) <= 0);
      if (crossed.stream().anyMatch(box::overlaps)) {
        return false;
      }
      crossed.add(box);
    }
    return true;
  }

  private static boolean hasNegative(List<TermNode> numerals) {
    return numerals.stream().anyMatch(numeral -> value(numeral).signum() < 0);
  }

  private static Rational value(TermNode numeral) {
    return ((Numeral) numeral).value();
  }
}
