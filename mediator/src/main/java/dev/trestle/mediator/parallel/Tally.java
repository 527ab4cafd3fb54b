package dev.trestle.mediator.parallel;

import dev.trestle.number.Rational;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the finished search of a subproblem has established, besides its {@link Finding}s. The
 * tallies of the parts add up to that of the whole, in any order.
 *
 * @param count how many solutions were counted
 * @param unbounded whether there are ever better solutions
 * @param openBound the least score among the parts that were left without a proof, if any were
 * @param enclosedBound the least score that an optimum may have, among those that are only enclosed
 */
public record Tally(
    long count, boolean unbounded, double openBound, @Nullable Rational enclosedBound)
    implements Serializable {

  public static final Tally NOTHING = counted(0);
  public static final Tally UNBOUNDED = new Tally(0, true, Double.POSITIVE_INFINITY, null);

  /** Some part was left with no proof and no bound. */
  public static final Tally OPEN = openFrom(Double.NEGATIVE_INFINITY);

  public static Tally counted(long count) {
    return new Tally(count, false, Double.POSITIVE_INFINITY, null);
  }

  public static Tally openFrom(double bound) {
    return new Tally(0, false, bound, null);
  }

  public static Tally enclosedFrom(Rational bound) {
    return new Tally(0, false, Double.POSITIVE_INFINITY, bound);
  }

  public Tally plus(Tally other) {
    return new Tally(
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
