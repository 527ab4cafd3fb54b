package dev.trestle.real.mip;

import dev.trestle.kernel.Statistics;
import dev.trestle.real.lp.Ending;
import java.util.BitSet;

/**
 * Looks for a solution by rounding one integer after another (Berthold, 2006). It proves nothing.
 */
final class Diver {
  /** How many rules there are for what to round next. */
  static final int RULES = 4;

  private final LocalDomain domain;
  private final LpRelaxation relaxation;
  private final Incumbent incumbent;
  private final PseudoCosts pseudoCosts;
  private final Statistics statistics;
  private int dives;

  Diver(
      LocalDomain domain,
      LpRelaxation relaxation,
      Incumbent incumbent,
      PseudoCosts pseudoCosts,
      Statistics statistics) {
    this.domain = domain;
    this.relaxation = relaxation;
    this.incumbent = incumbent;
    this.pseudoCosts = pseudoCosts;
    this.statistics = statistics;
  }

  /** Dives by the next rule, and comes back to the same bounds and basis. */
  void dive(long maxPivots) {
    BitSet statuses = relaxation.lp.statuses();
    int mark = domain.mark();
    long lastPivot = statistics.pivots() + maxPivots;
    dives++;
    boolean open = isOpen();
    // Each step costs about as much as two pivots, even if it needs none.
    for (int depth = 0; open && statistics.pivots() + 2L * depth < lastPivot; depth++) {
      int[] fractional = relaxation.fractional();
      if (fractional.length == 0) {
        relaxation.offerRounded(incumbent);
      }
      open = fractional.length > 0 && roundOne(fractional);
    }
    domain.undoTo(mark);
    relaxation.lp.setStatuses(statuses);
  }

  private boolean isOpen() {
    return domain.propagate(incumbent.cutoff())
        && relaxation.solve(incumbent.cutoff()) == Ending.OPTIMAL
        && relaxation.lp.objective()
            < incumbent.cutoff()
                + (incumbent.hasSteps() ? 1e-6 : -1e-9) * (1 + Math.abs(relaxation.lp.objective()));
  }

  private boolean roundOne(int[] fractional) {
    int best = fractional[0];
    boolean up = false;
    double least = Double.POSITIVE_INFINITY;
    for (int j : fractional) {
      for (int direction = -1; direction <= 1; direction += 2) {
        double harm = harm(j, direction);
        if (harm < least) {
          least = harm;
          best = j;
          up = direction > 0;
        }
      }
    }
    double value = relaxation.lp.value(best);
    return round(best, value, up) || round(best, value, !up);
  }

  private double harm(int j, int direction) {
    double value = relaxation.lp.value(j);
    double distance = direction > 0 ? Math.ceil(value) - value : value - Math.floor(value);
    double[] guide = incumbent.point();
    // Rounding that no row locks is left to the end, where it cannot fail.
    int locks = domain.locks(j, direction);
    double late = locks == 0 && domain.locks(j, -direction) > 0 ? 1e3 : 0;
    return switch (dives % RULES) {
      case 0 -> distance + (guide != null && (guide[j] > value) != (direction > 0) ? 1 : 0);
      case 1 -> distance + (direction > 0 ? 0 : 1);
      case 2 -> late + locks + distance;
      default ->
          pseudoCosts.estimate(j, direction > 0, distance)
              / pseudoCosts.estimate(j, direction < 0, 1 - distance);
    };
  }

  private boolean round(int j, double value, boolean up) {
    int mark = domain.mark();
    if (domain.restrict(
            j, up ? value : Double.NEGATIVE_INFINITY, up ? Double.POSITIVE_INFINITY : value)
        && isOpen()) {
      return true;
    }
    domain.undoTo(mark);
    return false;
  }
}
