package dev.trestle.fd.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Choice;
import org.jspecify.annotations.Nullable;

/** Two branches: a small variable lies in a range, or it does not. */
final class RangeSplit implements Choice {
  private final IntVariable variable;
  private final long low;
  private final long high;
  private int entered;

  private RangeSplit(IntVariable variable, long low, long high) {
    this.variable = variable;
    this.low = low;
    this.high = high;
  }

  static RangeSplit of(IntVariable variable, Strategy strategy) {
    long min = variable.min();
    long max = variable.max();
    boolean descending = strategy.descending();
    return switch (strategy.split()) {
      case STEP, ENUMERATE -> at(variable, descending ? max : min);
      case BISECT -> half(variable, descending);
      case AVOID ->
          descending
              ? new RangeSplit(variable, min, max - 1)
              : new RangeSplit(variable, min + 1, max);
      case MEDIAN -> at(variable, member(variable, (variable.size() - 1) / 2));
      case RANDOM ->
          at(variable, member(variable, variable.store().random().nextLong(variable.size())));
      case MIDDLE -> at(variable, nearestToMiddle(variable));
      case INTERVAL ->
          variable.runEnd(min) == max
              ? half(variable, descending)
              : new RangeSplit(variable, min, variable.runEnd(min));
    };
  }

  Decision after(@Nullable Decision earlier) {
    return new Decision(variable, low, high, false, earlier);
  }

  private static RangeSplit at(IntVariable variable, long value) {
    return new RangeSplit(variable, value, value);
  }

  private static RangeSplit half(IntVariable variable, boolean upper) {
    long middle = (variable.min() + variable.max()) >> 1;
    return upper
        ? new RangeSplit(variable, middle + 1, variable.max())
        : new RangeSplit(variable, variable.min(), middle);
  }

  /** The member that has so many below it. */
  private static long member(IntVariable variable, long rank) {
    long start = variable.min();
    long left = rank;
    for (long end = variable.runEnd(start); left > end - start; end = variable.runEnd(start)) {
      left -= end - start + 1;
      start = variable.next(end);
    }
    return start + left;
  }

  private static long nearestToMiddle(IntVariable variable) {
    long twice = variable.min() + variable.max();
    long above = variable.next(twice >> 1);
    long below = variable.min();
    for (long start = below; start < above; start = variable.next(below)) {
      below = Math.min(variable.runEnd(start), twice >> 1);
    }
    return twice - 2 * below <= 2 * above - twice ? below : above;
  }

  @Override
  public boolean enterNext() {
    if (entered++ == 0) {
      return low == high ? variable.fix(low) : variable.between(low, high);
    }
    return low == high ? variable.remove(low) : variable.removeRange(low, high);
  }

  @Override
  public boolean hasNext() {
    return entered < 2;
  }
}
