package dev.trestle.real.search;

import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import java.util.List;
import java.util.stream.Stream;

/**
 * Contractors that cost too much for every step of propagation: shaving, and linear relaxations
 * that the exact simplex can refute.
 */
public final class Contraction {
  /** The part of an interval that one attempt tries to shave off. */
  private static final double SLICE = 1.0 / 16;

  private static final int MAX_SLICES = 8;
  private static final int MAX_SHAVED = 30;

  private Contraction() {}

  /** Gives the simplex the intervals and a linear relaxation of each pending constraint. */
  public static boolean relax(RealStore store) {
    for (Nonlinear constraint : store.pending()) {
      store.engine().limits().check();
      if (!constraint.relax(store::assume)
          || !Stream.concat(constraint.operands().stream(), Stream.of(constraint.result()))
              .allMatch(variable -> store.assume(variable, variable.interval()))) {
        return false;
      }
    }
    return store.checkLinear();
  }

  /** Intervals never see that one infinity outgrows another, but tangents do. */
  static boolean survivesAtInfinity(RealStore store) {
    return store.pending().stream()
            .flatMap(constraint -> constraint.box().stream())
            .allMatch(Interval::isFinite)
        || store.engine().tentatively(() -> relax(store));
  }

  /** Cuts off the slices at the ends of intervals that propagation refutes (Lhomme, 1993). */
  static boolean shave(RealStore store, List<RealVariable> variables) {
    Nonlinear cause = store.pending().get(0);
    for (RealVariable variable : variables.subList(0, Math.min(MAX_SHAVED, variables.size()))) {
      if (!shave(variable, true, cause) || !shave(variable, false, cause)) {
        return false;
      }
    }
    return true;
  }

  private static boolean shave(RealVariable variable, boolean fromBelow, Nonlinear cause) {
    RealStore store = variable.store();
    for (int slices = 0;
        slices < MAX_SLICES
            && Double.isFinite(variable.interval().width())
            && !variable.interval().isTight();
        slices++) {
      store.engine().limits().check();
      Interval range = variable.interval();
      double cut =
          fromBelow ? range.low() + SLICE * range.width() : range.high() - SLICE * range.width();
      if (store
          .engine()
          .tentatively(
              () ->
                  store
                          .intervals()
                          .narrow(
                              variable,
                              fromBelow ? Interval.atMost(cut) : Interval.atLeast(cut),
                              cause)
                      && store.engine().propagate())) {
        break;
      }
      if (!store
              .intervals()
              .narrow(variable, fromBelow ? Interval.atLeast(cut) : Interval.atMost(cut), cause)
          || !store.engine().propagate()) {
        return false;
      }
    }
    return true;
  }
}
