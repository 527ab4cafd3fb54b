package dev.trestle.search.local;

import dev.trestle.fd.domain.IntegerSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A variable of the {@link Network}, with its current value. It is a decision, which moves change,
 * unless it has a {@link Definition}, which makes it follow other cells.
 */
final class Cell {
  static final Cell[] NONE = {};

  /** No value is larger than this, so that whole numbers are exact and sums are finite. */
  static final double HUGE = 1e15;

  static final SoftRow[] NO_CONSTRAINTS = {};
  private static final double[] NO_NUMBERS = {};

  /** The variables of the problem come first, under their own numbers. */
  final int id;

  final boolean isInteger;
  final double low;
  final double high;

  /** For an integer whose range has holes: the first and last value of each run, in order. */
  private double @Nullable [] runs;

  double value;
  double cost;

  /** The value of a decision that the search should keep if it can, or NaN. */
  double anchor = Double.NaN;

  @Nullable Definition definition;
  @Nullable ValueTests tests;

  /** The constraints in whose sums it occurs, and its coefficient in each. */
  SoftRow[] constraints = NO_CONSTRAINTS;

  double[] coefficients = NO_NUMBERS;
  SoftRow[] guarded = NO_CONSTRAINTS;

  /** The cells to evaluate whenever this one changes. Constraints wake the others. */
  Cell[] dependents = NONE;

  /** Whether it changes nothing but the sums of its constraints and the objective. */
  boolean isLeaf;

  /** The values of a small domain from the cheapest to the dearest, if their costs differ. */
  double @Nullable [] valuesByCost;

  /** Its place in an order in which each cell comes after its inputs. */
  int rank;

  boolean isQueued;

  /** Moves leave it alone up to this tick of the {@link MoveGenerator}. */
  long tabuUntil = -1;

  Cell(int id, boolean isInteger, double low, double high) {
    this.id = id;
    this.isInteger = isInteger;
    this.low = Math.max(low, -HUGE);
    this.high = Math.min(high, HUGE);
    value = clamp(0);
  }

  boolean isFixed() {
    return low >= high;
  }

  /** Whether its whole range lies past the greatest value that a cell may have. */
  boolean isOutOfReach() {
    return low >= HUGE || high <= -HUGE;
  }

  boolean isBoolean() {
    return isInteger && low == 0 && high == 1;
  }

  boolean isDecision() {
    return definition == null && !isFixed();
  }

  double width() {
    return high - low;
  }

  double clamp(double target) {
    return target < low ? low : target > high ? high : target;
  }

  void restrictTo(IntegerSet values) {
    runs =
        values.chunks().stream()
            .flatMap(run -> Stream.of(run.low(), run.high()))
            .mapToDouble(end -> clamp((double) end.saturated()))
            .toArray();
  }

  boolean hasHoles() {
    return runs != null;
  }

  boolean contains(double target) {
    return target >= low && target <= high && skipHole(target, true) == target;
  }

  /** A whole number within the bounds, or if that is in a hole, the value above or below it. */
  private double skipHole(double inside, boolean isUp) {
    double[] ends = runs;
    if (ends == null) {
      return inside;
    }
    int from = 0;
    for (int to = ends.length / 2 - 1; from < to; ) {
      int middle = (from + to) >> 1;
      if (ends[2 * middle + 1] < inside) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return inside >= ends[2 * from] ? inside : ends[isUp ? 2 * from : 2 * from - 1];
  }

  /** The value of the domain that is nearest to a target. */
  double nearest(double target) {
    double inside = clamp(isInteger ? Math.rint(target) : target);
    double above = skipHole(inside, true);
    double below = above == inside ? inside : skipHole(inside, false);
    return above - inside <= inside - below ? above : below;
  }

  /** The first value of the domain at or past a target, seen from the current value, or its end. */
  double reaching(double target) {
    if (!isInteger) {
      return clamp(target);
    }
    boolean isUp = target > value;
    double whole = (double) (long) clamp(target);
    double step = isUp ? (target - whole > 1e-9 ? 1 : 0) : (whole - target > 1e-9 ? -1 : 0);
    return skipHole(clamp(whole + step), isUp);
  }

  /** The values of an integer, or null if there are more than so many. */
  double @Nullable [] values(int most) {
    DoubleStream.Builder values = DoubleStream.builder();
    int count = 0;
    for (double next = low; next < high; next = skipHole(next + 1, true)) {
      if (++count >= most) {
        return null;
      }
      values.add(next);
    }
    return values.add(high).build().toArray();
  }
}
