package dev.trestle.real.interval;

import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function of one real, continuous on its domain except at the poles of the tangent. */
public interface RealFunction {
  /** A condition {@code x relation value} on the argument. */
  record Restriction(Relation relation, Rational value) {}

  /** What the argument must satisfy for the function to be defined. */
  List<Restriction> domain();

  /** The value at a point of the domain, or null if it is irrational. */
  @Nullable Rational exact(Rational x);

  /** Encloses the values over the part of the interval that lies in the domain. */
  Interval image(Interval x);

  /** Encloses the members of {@code x} whose value can lie in {@code z}. */
  Interval preimage(Interval z, Interval x);

  /** Encloses the derivative. Unbounded unless the function is smooth on the whole interval. */
  Interval slope(Interval x);

  /** Encloses the second derivative over the part of the interval where there is one. */
  Interval curvature(Interval x);

  default boolean isDefinedAt(Rational x) {
    return domain().stream().allMatch(limit -> limit.relation.holds(x.compareTo(limit.value)));
  }

  /** 1 if it is convex over a range, -1 if it is concave, and otherwise 0. */
  default int curvedSide(Interval x) {
    Interval curvature = curvature(x);
    return curvature.isEmpty() || (this == Elementary.TAN && !image(x).isFinite())
        ? 0
        : curvature.low() >= 0 ? 1 : curvature.high() <= 0 ? -1 : 0;
  }
}
