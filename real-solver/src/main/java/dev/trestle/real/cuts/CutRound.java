package dev.trestle.real.cuts;

import dev.trestle.real.lp.FloatSimplex;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One round of separation: the LP point that is to be cut off, and the cuts that {@link Separator}s
 * have found for it so far.
 */
public final class CutRound {
  /** So many steps of a separator make one unit of work. */
  private static final int STEPS_PER_WORK = 8;

  final Point point;
  final FloatSimplex simplex;
  final CutOptions options;
  final VariableBounds bounds;
  final MixedIntegerRounding rounding;

  private final Combination sum;
  private final List<Cut> found = new ArrayList<>();
  private long endOfBudget = Long.MAX_VALUE;

  /** The simplex must be at the point, and its rows must be the first of the point's. */
  public CutRound(Point point, FloatSimplex simplex, CutOptions options) {
    this.point = point;
    this.simplex = simplex;
    this.options = options;
    bounds = new VariableBounds(point);
    rounding = new MixedIntegerRounding(point, options);
    sum = new Combination(point);
  }

  /** Gives a separator some work to spend, and returns whether it cut the point off. */
  public boolean run(Separator separator, long budget) {
    int known = found.size();
    endOfBudget = work() + Math.min(budget, Long.MAX_VALUE - work());
    separator.separate(this);
    return found.stream().skip(known).anyMatch(cut -> cut.depth > options.minEfficacy());
  }

  /** The work that the round has taken so far. */
  public long work() {
    return point.work / STEPS_PER_WORK;
  }

  /** Whether the present separator may go on. Throws if a limit of the search has been reached. */
  public boolean hasBudget() {
    point.limits.check();
    return work() < endOfBudget;
  }

  /** Takes an inequality {@code sum <= limit} that every solution keeps. */
  public void offer(int[] columns, double[] coefficients, double limit) {
    sum.clear();
    for (int k = 0; k < columns.length; k++) {
      sum.add(columns[k], coefficients[k], coefficients[k]);
    }
    add(Cut.of(sum, limit, point));
  }

  /** Takes a cut, if there is one. */
  void add(@Nullable Cut cut) {
    if (cut != null) {
      found.add(cut);
    }
  }

  /** The cuts that are worth adding to the LP. */
  public List<Cut> select() {
    return CutSelection.select(found, point, options);
  }
}
