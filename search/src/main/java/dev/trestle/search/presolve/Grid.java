package dev.trestle.search.presolve;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.Range;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives each bounded real an integer, its {@linkplain EventLog#markCell cell}, so that its bounds
 * are propagated, explained and learned about like any others. The cells of every solution satisfy
 * all that is said of them, but cells do not make a solution: only a leaf's exact LP does.
 *
 * <p>The points are spaced so that the constants of the differences fall on them. Differences then
 * lose nothing to rounding, and a strict bound stays strict, which prunes ties.
 */
public final class Grid {
  private static final long MAX_DENSITY = 1 << 20;

  /** No range that is not a point has fewer steps, within that density. */
  private static final int LEAST_STEPS = 64;

  /** The search branches on the cells of non-linear terms, so those have about so many steps. */
  private static final double NONLINEAR_STEPS = 0x1p16;

  /** Among more reals, a search over boxes is slow, and cells must be small enough to end a gap. */
  private static final int MANY_REALS = 300;

  private static final double FINE_STEPS = 0x1p22;

  private static final double MAX_CELL = 0x1p42;

  /**
   * The integer of a real.
   *
   * @param scale the value of the variable where the real is 1, if that is on the grid
   */
  public record Cell(IntVariable variable, Rational scale) {
    /** The value of the variable that goes with a value of the real. */
    public long of(Rational value) {
      return cellOf(value.multiply(scale));
    }

    /** The same for a double. If it is inexact after scaling, the value is the lower candidate. */
    public long below(double value) {
      double steps =
          Math.max(
              -MAX_CELL, Math.min(MAX_CELL, Rounding.multiplyDown(value, scale.doubleValue() / 2)));
      return (long) Math.floor(steps) + (long) Math.ceil(steps);
    }

    /** The range that the real has, with the ends that may be strict. */
    public Range range() {
      return new Range(Rational.of(variable.min() & -2), Rational.of(-(-variable.max() & -2)))
          .times(Rational.ONE.divide(scale));
    }

    /** A lower bound on the real, from one on the variable. Both may be negated. */
    public double least(long bound) {
      return Interval.point((double) (bound & -2))
          .divide(Interval.point(scale.doubleValue()))
          .low();
    }
  }

  private final Map<Unknown, Cell> cells = new LinkedHashMap<>();
  private final FdStore store;
  private final long density;
  private final boolean hasTerms;
  private final boolean isFine;

  Grid(FdStore store, List<Unknown> reals, Separation separation, RealBounds bounds) {
    this.store = store;
    NonlinearTerms terms = separation.terms;
    hasTerms = terms != null;
    isFine = hasTerms && reals.size() > MANY_REALS;
    Predicate<Unknown> isNode = real -> terms != null && terms.node(real) != null;
    long common = 1;
    for (RealRow row : separation.rows) {
      List<Rational> weights =
          row.form().addends().stream()
              .filter(addend -> RealRow.isReal(addend.variable()))
              .map(addend -> addend.coefficient().abs())
              .distinct()
              .toList();
      if (weights.size() == 1) {
        common = multiple(common, row.form().times(Rational.ONE.divide(weights.get(0))));
      }
    }
    for (Unknown real : reals) {
      for (int side = 0; side < 2; side++) {
        Rational end = bounds.given(real).end(side);
        common = end == null ? common : multiple(common, end);
      }
    }
    for (Unknown real : reals) {
      double width =
          bounds.given(real).isPoint() || isNode.test(real)
              ? Double.POSITIVE_INFINITY
              : bounds.implied(real).width();
      while (width > 1e-6 && width * (double) common < LEAST_STEPS && common < MAX_DENSITY) {
        common *= 2;
      }
    }
    density = common;
    for (Unknown real : reals) {
      Cell cell = newCell(bounds.implied(real), density, isNode.test(real));
      if (cell != null) {
        cells.put(real, cell);
      }
    }
  }

  private static long multiple(long density, LinearForm<Unknown> form) {
    long common = multiple(density, form.constant());
    for (LinearForm.Addend<Unknown> addend : form.addends()) {
      common = multiple(common, addend.coefficient());
    }
    return common;
  }

  /** The least multiple of a density that has a point at a number, unless that is too dense. */
  private static long multiple(long density, Rational number) {
    BigInteger factor = number.multiply(Rational.of(density)).denominator();
    return factor.doubleValue() * (double) density <= MAX_DENSITY
        ? density * factor.longValue()
        : density;
  }

  /** Takes twice the number of steps from zero. */
  public static long cellOf(Rational doubled) {
    Rational steps = doubled.divide(Rational.of(2));
    return Endpoint.of(steps.floor().add(steps.ceiling())).saturated();
  }

  private @Nullable Cell newCell(Interval range, long usual, boolean isNonlinear) {
    long points = usual;
    while (isNonlinear
        && range.width() * (double) points < (isFine ? FINE_STEPS : NONLINEAR_STEPS)
        && 4 * Math.max(1, range.magnitude()) * (double) points < MAX_CELL) {
      points *= 2;
    }
    if (!(range.magnitude() * (double) points < MAX_CELL)) {
      return null;
    }
    Rational scale = Rational.of(2 * points);
    long low = cellOf(Rounding.exactly(range.low()).multiply(scale));
    long high = cellOf(Rounding.exactly(range.high()).multiply(scale));
    // With only two values it would be taken for a Boolean.
    return new Cell(store.newVariable(IntegerSet.range(low, Math.max(high, low + 2))), scale);
  }

  /**
   * Gives a cell to a real that equals a sum, on a grid that is fine enough for the sum's weights.
   */
  @Nullable Cell addSum(Unknown real, LinearForm<Unknown> sum, Interval range) {
    Cell cell = newCell(range, density * multiple(1, sum), hasTerms);
    if (cell != null) {
      cells.put(real, cell);
    }
    return cell;
  }

  /** Null if the real has no bounds that are small enough. */
  public @Nullable Cell cell(Unknown real) {
    return cells.get(real);
  }

  /** Whether the LP is to close the gap of non-linear terms by itself. */
  public boolean isFine() {
    return isFine;
  }

  public Map<Unknown, Cell> cells() {
    return cells;
  }
}
