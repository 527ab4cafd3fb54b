package dev.trestle.real.search;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.Intervals;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a linear form under non-linear constraints, by best-first branch and bound over boxes.
 * Lower bounds come from intervals and from linear relaxations in the exact simplex, and upper
 * bounds from proved solutions. It works on the store, and so serves for the constraints that
 * cannot be read as smooth programmes.
 */
public final class BoxOptimizer {
  /** A box is not split beyond this, where doubles end. */
  private static final double MAX_CUT = 1e300;

  /** The gap is relative to an objective of at least this size. */
  private static final double LEAST_SIZE = 1e-3;

  /** The relative gap at which the optimum counts as found. */
  private static final double GAP = Interval.TIGHT / 4;

  /** A budget for a proof, and one for just a good solution. */
  public static final int THOROUGH = 20_000;

  public static final int HASTY = 6;
  private static final int BOXES_TO_FIND_A_BOUND = 150;

  /** How long to look for a better solution once a box that was set aside rules out a proof. */
  private static final int BOXES_WITHOUT_HOPE = 1000;

  private static final int DIVE_NODES = 12;
  private static final int MAX_WAIT = 32;

  /** How far from a relaxed point to look for simple fractions. */
  private static final double RELAXATION_ERROR = 1e-3;

  /**
   * What is known of the minimum.
   *
   * @param bound no solution is below this, if it is not null
   * @param best the best solution found; refuted if there is none at all
   * @param closed whether the best solution is within the gap of the bound
   */
  public record Minimum(@Nullable Rational bound, Witness best, boolean closed) {}

  private record Cut(
      RealVariable variable, Relation relation, Rational point, @Nullable Cut earlier) {}

  private record Box(@Nullable Cut cuts, double bound) {}

  private final RealStore store;
  private final LinearForm<RealVariable> objective;
  private final PriorityQueue<Box> open =
      new PriorityQueue<>(Comparator.comparingDouble(Box::bound));
  private Witness best = Witness.REFUTED;
  private double bestValue = Double.POSITIVE_INFINITY;

  /** The least bound of a box that was set aside without being refuted. */
  private double setAside = Double.POSITIVE_INFINITY;

  /** The boxes explored since the last improvement, with no proof in reach. */
  private int hopeless;

  private final Consumer<Witness> reader;

  // Looking for a solution costs many boxes, so each vain attempt lengthens the wait for the next.
  private int wait;
  private int countdown;

  private BoxOptimizer(
      RealStore store, LinearForm<RealVariable> objective, Consumer<Witness> reader) {
    this.reader = reader;
    this.store = store;
    this.objective = objective;
  }

  /**
   * Leaves the store as it was, which must be at a fixpoint. The reader sees each better solution.
   */
  public static Minimum minimize(
      RealStore store, LinearForm<RealVariable> objective, int maxBoxes, Consumer<Witness> reader) {
    return new BoxOptimizer(store, objective, reader).run(maxBoxes);
  }

  private Minimum run(int maxBoxes) {
    offer(WitnessSearch.find(store, 3 * DIVE_NODES));
    open.add(new Box(null, Double.NEGATIVE_INFINITY));
    for (int boxes = 0;
        boxes < maxBoxes && !open.isEmpty() && !isClosedAt(open.element().bound);
        boxes++) {
      store.engine().limits().check();
      if (open.element().bound == Double.NEGATIVE_INFINITY && boxes > BOXES_TO_FIND_A_BOUND) {
        break;
      }
      if (best.isProved() && !isClosedAt(setAside) && ++hopeless > BOXES_WITHOUT_HOPE) {
        break;
      }
      Box box = open.remove();
      store.engine().tentatively(() -> explore(box));
    }

    double bound =
        Math.min(bestValue, open.isEmpty() ? setAside : Math.min(setAside, open.element().bound));
    Witness result =
        best.isProved() || bound == Double.POSITIVE_INFINITY ? best : Witness.UNDECIDED;
    return new Minimum(
        Double.isFinite(bound) ? Rounding.exactly(bound) : null, result, isClosedAt(bound));
  }

  private boolean isClosedAt(double bound) {
    return best.isProved() && bestValue - bound <= GAP * Math.max(LEAST_SIZE, Math.abs(bestValue));
  }

  /** Returns false if the box holds nothing better than the best solution. */
  private boolean explore(Box box) {
    for (Cut cut = box.cuts; cut != null; cut = cut.earlier) {
      if (!store.assume(cut.variable, cut.relation, cut.point)) {
        return false;
      }
    }
    boolean better =
        !best.isProved()
            || store.assume(objective.plus(Rounding.exactly(bestValue).negate()), Relation.LE);
    if (!better || !store.engine().propagate()) {
      return false;
    }
    LowerBound relaxed = LowerBound.of(store, objective);
    if (relaxed.bound() == Double.POSITIVE_INFINITY) {
      return false;
    }
    Map<RealVariable, Rational> point = relaxed.point();
    double bound = Math.max(Math.max(box.bound, Intervals.of(objective).low()), relaxed.bound());
    RealVariable operand = Splitting.widestOperand(store);
    if (operand == null || --countdown < 0) {
      seekSolution(point, bound);
    }
    Rational cut = operand == null ? Rational.ZERO : Splitting.cutPoint(operand.interval());
    if (operand == null || isClosedAt(bound) || Math.abs(cut.doubleValue()) > MAX_CUT) {
      setAside = Math.min(setAside, bound);
    } else {
      open.add(new Box(new Cut(operand, Relation.LE, cut, box.cuts), bound));
      open.add(new Box(new Cut(operand, Relation.GE, cut, box.cuts), bound));
    }
    return true;
  }

  private void seekSolution(Map<RealVariable, Rational> point, double bound) {
    double before = bestValue;
    offer(store.engine().tentatively(() -> dive(point)));
    if (!isClosedAt(bound)) {
      offer(
          WitnessSearch.certify(
              store, variable -> point.getOrDefault(variable, Rational.ZERO).doubleValue()));
    }
    wait = bestValue < before ? wait / 2 : Math.min(MAX_WAIT, wait + 1);
    countdown = wait;
  }

  /** Pins operands near the relaxed optimum, and optimises what is then linear. */
  private Witness dive(Map<RealVariable, Rational> point) {
    store.shortenFractions();
    for (RealVariable operand = Splitting.widestOperand(store);
        operand != null;
        operand = Splitting.widestOperand(store)) {
      store.engine().limits().check();
      Interval range = operand.interval();
      double wanted = point.getOrDefault(operand, Rational.ZERO).doubleValue();
      double centre = Math.max(range.low(), Math.min(range.high(), wanted));
      double leeway = Math.min(range.width(), 1 + Math.abs(centre)) * RELAXATION_ERROR;
      Interval near = new Interval(centre - leeway, centre + leeway).intersect(range);
      if (!near.isFinite()) {
        return Witness.UNDECIDED;
      }
      Rational value =
          centre == range.low() || centre == range.high()
              ? Interval.point(centre).widened(2).simplest()
              : near.simplest();
      if (!store.assume(operand, Relation.EQ, value) || !store.engine().propagate()) {
        return Witness.UNDECIDED;
      }
    }
    store.infimum(objective);
    return WitnessSearch.find(store, DIVE_NODES);
  }

  private void offer(Witness candidate) {
    double value =
        candidate.isProved()
            ? Interval.enclosing(candidate.valueOf(objective).high()).high()
            : Double.POSITIVE_INFINITY;
    if (value < bestValue) {
      best = candidate;
      bestValue = value;
      hopeless = 0;
      reader.accept(candidate);
    }
  }
}
