package dev.trestle.search.mip;

import dev.trestle.kernel.IntList;
import dev.trestle.search.presolve.MixedModel;
import java.util.function.Supplier;

/**
 * A heuristic for unbounded integers: searches a box around the LP point of the root, which is
 * twice as wide at each turn. A tree alone might follow a ray for ever, and never come back to the
 * solutions near the point.
 */
final class BoxSearch extends LpHeuristic {
  private static final long FIRST_RADIUS = 4;
  private static final long MAX_RADIUS = FIRST_RADIUS << 30;

  /** The box must stay clear of the values that stand for infinity. */
  private static final double MAX_CENTRE = MixedModel.CLAMP / 2.0;

  private final Supplier<LpPoint> root;
  private long radius = FIRST_RADIUS;

  BoxSearch(Context context, Supplier<LpPoint> root) {
    super("box", context);
    this.root = root;
  }

  @Override
  public double share() {
    return hasUnboundedIntegers() ? options.boxTurns() : 0;
  }

  @Override
  void search(long budget) {
    LpPoint point = root.get();
    IntList box = new IntList();
    for (int j = 0; j < columns.size(); j++) {
      if (columns.isClamped(j)) {
        long centre = Math.round(Math.max(-MAX_CENTRE, Math.min(MAX_CENTRE, point.value(j))));
        assume(columns.atLeast(j, centre - radius), box);
        assume(columns.atMost(j, centre + radius), box);
      }
    }
    radius = Math.min(MAX_RADIUS, 2 * radius);
    searchUnder(box.toArray(), budget);
  }
}
