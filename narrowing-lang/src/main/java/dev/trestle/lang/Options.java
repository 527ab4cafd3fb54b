package dev.trestle.lang;

import dev.trestle.number.Rational;
import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The switches that a goal runs under.
 *
 * @param tolerance how far the real end of a bridge may lie from its integer
 * @param cut whether alternatives that can only repeat an answer are dropped
 * @param totality whether answers show which variables must be finite and fully defined
 */
public record Options(
    boolean projection,
    boolean delayNonlinear,
    Rational tolerance,
    boolean cut,
    boolean totality,
    @Nullable Duration timeLimit)
    implements Serializable {
  public static final Options DEFAULT = new Options(true, false, Rational.ZERO, true, false, null);

  public Options withProjection(boolean on) {
    return new Options(on, delayNonlinear, tolerance, cut, totality, timeLimit);
  }

  public Options withDelayNonlinear(boolean on) {
    return new Options(projection, on, tolerance, cut, totality, timeLimit);
  }

  public Options withTolerance(Rational distance) {
    return new Options(projection, delayNonlinear, distance, cut, totality, timeLimit);
  }

  public Options withCut(boolean on) {
    return new Options(projection, delayNonlinear, tolerance, on, totality, timeLimit);
  }

  public Options withTotality(boolean on) {
    return new Options(projection, delayNonlinear, tolerance, cut, on, timeLimit);
  }

  public Options withTimeLimit(@Nullable Duration limit) {
    return new Options(projection, delayNonlinear, tolerance, cut, totality, limit);
  }
}
