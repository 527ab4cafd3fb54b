package dev.trestle.real.search;

import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Verdict;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nonlinear.Constant;
import dev.trestle.real.nonlinear.FunctionGraph;
import dev.trestle.real.simplex.Simplex;
import java.util.ArrayList;
import java.util.List;

/**
 * Proves a system that is linear but for a few irrational constants. If the simplex finds a
 * solution at every corner of the box that encloses them, then by convexity there is one at their
 * true values.
 */
final class Corners {
  /** Each constant doubles the number of corners. */
  private static final int MAX_CONSTANTS = 5;

  private final RealStore store;
  private final List<Nonlinear> constants;
  private final List<Witness.Value> hull = new ArrayList<>();

  private Corners(RealStore store, List<Nonlinear> constants) {
    this.store = store;
    this.constants = constants;
  }

  static Witness prove(RealStore store, List<Nonlinear> pending) {
    if (pending.size() > MAX_CONSTANTS || !pending.stream().allMatch(Corners::definesConstant)) {
      return Witness.UNDECIDED;
    }
    Corners corners = new Corners(store, pending);
    boolean proved = store.engine().tentatively(() -> store.pickSides() && corners.visit(0));
    return proved ? new Witness(Verdict.PROVED, corners.hull) : Witness.UNDECIDED;
  }

  private static boolean definesConstant(Nonlinear constraint) {
    boolean ground =
        constraint instanceof Constant
            || (constraint instanceof FunctionGraph && constraint.operands().get(0).isFixed());
    return ground && constraint.image(constraint.box()).isFinite();
  }

  private boolean visit(int position) {
    if (position == constants.size()) {
      include(Simplex.point(store.variables().snapshot()));
      return true;
    }
    Nonlinear constant = constants.get(position);
    Interval range = constant.image(constant.box());
    return visit(position, range.low()) && visit(position, range.high());
  }

  private boolean visit(int position, double end) {
    RealVariable constant = constants.get(position).result();
    return store
        .engine()
        .tentatively(
            () ->
                store.assume(constant, Relation.EQ, Rounding.exactly(end))
                    && store.checkLinear()
                    && visit(position + 1));
  }

  private void include(List<Rational> point) {
    for (int i = 0; i < point.size(); i++) {
      if (i == hull.size()) {
        hull.add(Witness.Value.exactly(point.get(i)));
      } else {
        hull.set(i, hull.get(i).including(point.get(i)));
      }
    }
  }
}
