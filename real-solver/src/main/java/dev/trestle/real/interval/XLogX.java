package dev.trestle.real.interval;

import dev.trestle.number.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code x * ln x} as one function. It is convex, which its factors do not show. */
public enum XLogX implements RealFunction {
  FUNCTION;

  /** The least value is minus this, and is taken here. */
  private static final Interval TURNING_POINT = Elementary.EXP.image(Interval.point(-1));

  @Override
  public List<Restriction> domain() {
    return Elementary.LN.domain();
  }

  @Override
  public @Nullable Rational exact(Rational x) {
    return Elementary.LN.exact(x);
  }

  @Override
  public Interval image(Interval x) {
    Interval inside = x.intersect(Interval.NON_NEGATIVE);
    if (inside.isEmpty()) {
      return Interval.EMPTY;
    }
    Interval ends = at(inside.low()).hull(at(inside.high()));
    return inside.intersect(TURNING_POINT).isEmpty() ? ends : ends.hull(TURNING_POINT.negate());
  }

  private static Interval at(double x) {
    if (x == 0 || Double.isInfinite(x)) {
      return x == 0 ? Interval.ZERO : Interval.atLeast(Double.MAX_VALUE);
    }
    return Elementary.LN.image(Interval.point(x)).times(x);
  }

  /** From 3 on, the function is greater than its argument. */
  @Override
  public Interval preimage(Interval z, Interval x) {
    return x.intersect(new Interval(0, Math.max(3, z.high())));
  }

  @Override
  public Interval slope(Interval x) {
    return x.low() < 0 || x.high() <= 0 ? Interval.ALL : Elementary.LN.image(x).plus(Interval.ONE);
  }

  @Override
  public Interval curvature(Interval x) {
    return Interval.ONE.divide(x.intersect(Interval.NON_NEGATIVE));
  }
}
