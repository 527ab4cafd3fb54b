package dev.trestle.search.mip;

import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.IntList;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.LpPropagator;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * RINS and RENS. RINS (relaxation induced neighbourhood search; Danna, Rothberg and Le Pape, 2005)
 * fixes the integers on which an LP point agrees with the best solution. RENS (relaxation enforced
 * neighbourhood search; Berthold, 2014) fixes those that are whole at the point, and so needs no
 * solution. Both then search the rest.
 *
 * <p>The fixings are assumptions of the learner, and no smaller model is built. A neighbourhood
 * that is soon exhausted grows, by releasing the fixings with the least reduced costs.
 */
final class FixingNeighbourhood extends LpHeuristic {
  /** Added to each reduced cost, so that chance orders those that are zero. */
  private static final double LEAST_COST = 1e-9;

  /** A reduced cost is scaled by this plus a random number below 1, so that neighbourhoods vary. */
  private static final double LEAST_SCALE = 0.2;

  // The released part doubles, and grows by this, after a neighbourhood that was exhausted. After
  // one that was not, it is divided by that.
  private static final double LEAST_GROWTH = 0.01;
  private static final double SHRINKING = 3;

  /** The part of the fixings that is left out. RINS and RENS learn it together. */
  static final class Released {
    private double part;
  }

  private final boolean isRins;
  private final Supplier<LpPoint> points;
  private final Released released;

  private FixingNeighbourhood(
      Context context, boolean isRins, Supplier<LpPoint> points, Released released) {
    super(isRins ? "LP RINS" : "LP RENS", context);
    this.isRins = isRins;
    this.points = points;
    this.released = released;
  }

  static FixingNeighbourhood rins(Context context, Supplier<LpPoint> points, Released released) {
    return new FixingNeighbourhood(context, true, points, released);
  }

  static FixingNeighbourhood rens(Context context, Supplier<LpPoint> points, Released released) {
    return new FixingNeighbourhood(context, false, points, released);
  }

  @Override
  public double share() {
    if (isRins) {
      return hasSolution() ? options.rinsTurns() : 0;
    }
    return options.rensTurns();
  }

  @Override
  void search(long budget) {
    int[] fixings = fixings(points.get(), isRins ? runs.towardBest() : null);
    long end = log.work() + budget;
    boolean isExhausted;
    do {
      int[] kept =
          Arrays.copyOfRange(fixings, (int) (released.part * fixings.length), fixings.length);
      isExhausted = searchUnder(kept, end - log.work()) == Learner.Result.CORE;
      released.part =
          isExhausted
              ? Math.min(options.maxReleased(), 2 * released.part + LEAST_GROWTH)
              : released.part / SHRINKING;
    } while (isExhausted
        && log.work() < end
        && released.part < options.maxReleased()
        && runs.toRoot());
  }

  /**
   * The bounds that fix the integers that are whole at a point, those with the least reduced costs
   * first.
   *
   * @param best if given, only the integers that have the same value in the best solution
   */
  private int[] fixings(LpPoint point, @Nullable IntUnaryOperator best) {
    IntList bounds = new IntList();
    // Each key has a cost in its upper half and a literal in its lower.
    long[] keys = new long[2 * columns.size()];
    for (int j = 0; j < columns.size(); j++) {
      long value = Math.round(point.value(j));
      if (columns.term(j) == Columns.REAL
          || Math.abs(point.value(j) - (double) value) > LpPropagator.INTEGRAL) {
        continue;
      }
      int atLeast = columns.atLeast(j, value);
      int atMost = columns.atMost(j, value);
      int known = bounds.size();
      if (best == null || (agrees(atLeast, best) && agrees(atMost, best))) {
        assume(atLeast, bounds);
        assume(atMost, bounds);
      }
      for (int k = known; k < bounds.size(); k++) {
        double scale = LEAST_SCALE + log.store().random().nextDouble();
        float cost = (float) ((point.reducedCost(j) + LEAST_COST) * scale);
        // The bits of positive floats sort as the floats do.
        keys[k] = (long) Float.floatToIntBits(cost) << Integer.SIZE | bounds.get(k);
      }
    }
    log.charge(columns.size() / 2);
    return Arrays.stream(keys, 0, bounds.size()).sorted().mapToInt(key -> (int) key).toArray();
  }

  private static boolean agrees(int literal, IntUnaryOperator best) {
    return literal == Literals.TRUE || best.applyAsInt(literal) == literal;
  }
}
