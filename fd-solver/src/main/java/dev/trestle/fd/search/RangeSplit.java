package dev.trestle.fd.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Indexed;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binary branching: a small variable lies in a range, or it does not. */
final class RangeSplit implements Choice {
  private final LabelingStrategy strategy;

  /**
   * The pool that it returns to once its last branch is entered, so that a search hardly allocates.
   */
  private final List<RangeSplit> spare;

  private IntVariable variable;
  private long low;
  private long high;
  private int entered;

  RangeSplit(IntVariable variable, LabelingStrategy strategy, List<RangeSplit> spare) {
    this.variable = variable;
    this.strategy = strategy;
    this.spare = spare;
  }

  /** Starts afresh, on the range that the strategy picks from a variable. */
  RangeSplit aimAt(IntVariable target) {
    variable = target;
    entered = 0;
    long min = target.min();
    long max = target.max();
    boolean descending = strategy.descending();

    return switch (strategy.split()) {
      case STEP, ENUMERATE -> at(descending ? max : min);
      case BISECT -> half();
      case AVOID -> descending ? between(min, max - 1) : between(min + 1, max);
      case MEDIAN -> at(member(target, (target.size() - 1) / 2));
      case RANDOM -> at(member(target, target.store().random().nextLong(target.size())));
      case MIDDLE -> at(nearestToMiddle(target));
      case INTERVAL -> target.runEnd(min) == max ? half() : between(min, target.runEnd(min));
    };
  }

  Decision after(@Nullable Decision earlier) {
    return new Decision(variable, low, high, false, earlier);
  }

  private RangeSplit between(long from, long to) {
    low = from;
    high = to;
    return this;
  }

  private RangeSplit at(long value) {
    return between(value, value);
  }

  private RangeSplit half() {
    long middle = (variable.min() + variable.max()) >> 1;
    return strategy.descending()
        ? between(middle + 1, variable.max())
        : between(variable.min(), middle);
  }

  /** The member with {@code rank} smaller members. */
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
    spare.add(this);
    return low == high ? variable.remove(low) : variable.removeRange(low, high);
  }

  @Override
  public boolean hasNext() {
    return entered < 2;
  }

  @Override
  public Indexed subject() {
    return variable;
  }
}
