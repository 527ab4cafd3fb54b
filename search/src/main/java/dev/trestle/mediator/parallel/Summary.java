package dev.trestle.mediator.parallel;

import dev.trestle.number.Rational;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the finished search of a subproblem has established, besides its {@link FoundSolution}s. The
 * tallies of the parts add up to that of the whole, in any order.
 *
 * @param count how many solutions were counted
 * @param unbounded whether there are ever better solutions
 * @param openBound the least score among the parts that were left without a proof, if any were
 * @param enclosedBound the least score that an optimum may have, among those that are only enclosed
 */
public record Summary(
    long count, boolean unbounded, double openBound, @Nullable Rational enclosedBound)
    implements Serializable {

  public static final Summary NOTHING = counted(0);
  public static final Summary UNBOUNDED = new Summary(0, true, Double.POSITIVE_INFINITY, null);

  /** Some part was left with no proof and no bound. */
  public static final Summary OPEN = openFrom(Double.NEGATIVE_INFINITY);

  public static Summary counted(long count) {
    return new Summary(count, false, Double.POSITIVE_INFINITY, null);
  }

  public static Summary openFrom(double bound) {
    return new Summary(0, false, bound, null);
  }

  public static Summary enclosedFrom(Rational bound) {
    return new Summary(0, false, Double.POSITIVE_INFINITY, bound);
  }

  public Summary plus(Summary other) {
    return new Summary(
        count + other.count,
        unbounded || other.unbounded,
        Math.min(openBound, other.openBound),
        enclosedBound == null
                || (other.enclosedBound != null && other.enclosedBound.compareTo(enclosedBound) < 0)
            ? other.enclosedBound
            : enclosedBound);
  }

  public boolean isOpen() {
    return openBound < Double.POSITIVE_INFINITY;
  }
}
