package dev.trestle.real.search;

import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Search;
import dev.trestle.kernel.Verdict;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Tries to prove that the reals have a solution, or that they have none.
 *
 * <p>It first pins operands to simple fractions, which makes constraints linear and leaves the
 * proof to the exact simplex. Where that fails it splits the box, and has interval Newton certify
 * what local search suggests. A piecewise-linear problem needs neither: see {@link Pieces}.
 */
public final class WitnessSearch implements Brancher {
  private static final int NODE_BUDGET = 600;
  private static final int PIECE_BUDGET = 20_000;
  private static final int NODES_PER_START = 20;

  /** The dense algebra of a certificate is not attempted past this many parameters. */
  private static final int MAX_PARAMETERS = 200;

  private final RealStore store;
  private Witness found = Witness.UNDECIDED;
  private boolean leftOpen;
  private boolean justSplit;

  private WitnessSearch(RealStore store) {
    this.store = store;
  }

  /** Leaves the store as it was, which must be at a fixpoint. */
  public static Witness find(RealStore store) {
    List<Nonlinear> pending = store.pending();
    if (pending.isEmpty() || store.delaysNonlinear() || !Pieces.cover(pending)) {
      return find(store, NODE_BUDGET);
    }
    Search search =
        new Search(store.engine(), new Pieces(store, pending))
            .withBudget(PIECE_BUDGET + pending.size());
    return store
        .engine()
        .tentatively(
            () ->
                search.next()
                    ? linearPart(store)
                    : search.gaveUp() ? Witness.UNDECIDED : Witness.REFUTED);
  }

  /** Like {@link #find}, for a caller that can do without: it gives up soon. */
  public static Witness probe(RealStore store) {
    return find(store, 2 * NODES_PER_START);
  }

  /** A solution of the linear constraints alone. */
  public static Witness linearPart(RealStore store) {
    return Corners.prove(store, List.of());
  }

  static Witness find(RealStore store, int nodes) {
    List<Nonlinear> pending = store.pending();
    if (pending.isEmpty()) {
      return linearPart(store);
    }
    if (store.delaysNonlinear() && !pending.stream().allMatch(Nonlinear::isLinearInEffect)) {
      return Witness.UNDECIDED;
    }
    WitnessSearch brancher = new WitnessSearch(store);
    Search search = new Search(store.engine(), brancher).withBudget(nodes);
    if (store
        .engine()
        .tentatively(
            () -> {
              store.shortenFractions();
              return search.next();
            })) {
      return brancher.found;
    }
    if (!search.gaveUp()) {
      return brancher.leftOpen ? Witness.UNDECIDED : Witness.REFUTED;
    }
    return startAtRandom(store, nodes / NODES_PER_START);
  }

  /** A depth-first search can spend its whole budget far from any solution. */
  private static Witness startAtRandom(RealStore store, int starts) {
    SplittableRandom random = new SplittableRandom(0);
    Witness found = Witness.UNDECIDED;
    for (int start = 0; start < starts && !found.isProved(); start++) {
      Interval near = new Interval(-1.0 - start, 1.0 + start);
      found =
          certify(
              store,
              variable -> {
                Interval range =
                    variable
                        .interval()
                        .intersect(
                            near.plus(
                                Interval.point(
                                    Math.max(
                                        variable.interval().low(),
                                        Math.min(variable.interval().high(), 0)))));
                return range.low() + random.nextDouble() * range.width();
              });
    }
    return found;
  }

  @Override
  public @Nullable Choice choose() {
    store.engine().limits().check();
    List<Nonlinear> pending = store.pending();
    RealVariable operand = Splitting.widestOperand(store);
    found = Corners.prove(store, pending);
    if (!found.isProved() && (operand == null || justSplit)) {
      found = certify(store, variable -> variable.interval().middle());
    }
    if (found.isProved()) {
      return null;
    }
    if (operand == null) {
      leftOpen = true;
      // A multiple root has no certificate, but it may be a simple fraction.
      return pending.stream()
          .flatMap(constraint -> constraint.operands().stream())
          .filter(tight -> !tight.isFixed() && tight.interval().isFinite())
          .findFirst()
          .map(tight -> Choice.among(() -> branch(tight, Relation.EQ, tight.interval().simplest())))
          .orElseGet(Choice::deadEnd);
    }
    Interval range = feasibleRange(operand);
    if (range.isEmpty() || !Contraction.survivesAtInfinity(store)) {
      return Choice.deadEnd();
    }
    Rational point = Splitting.cutPoint(range);
    return Choice.on(
        operand,
        () -> branch(operand, Relation.EQ, point),
        () -> branch(operand, Relation.GT, point),
        () -> branch(operand, Relation.LT, point));
  }

  private boolean branch(RealVariable operand, Relation relation, Rational point) {
    justSplit = relation != Relation.EQ;
    return store.assume(operand, relation, point);
  }

  private Interval feasibleRange(RealVariable variable) {
    Rational low = store.infimum(LinearForm.of(variable));
    Rational high = store.supremum(LinearForm.of(variable));
    Interval range = variable.interval();
    range = low == null ? range : range.intersect(Interval.satisfying(Relation.GE, low));
    return high == null ? range : range.intersect(Interval.satisfying(Relation.LE, high));
  }

  /** Proves a solution near a guess. It need not lie within the bounds that are only assumed. */
  static Witness certify(RealStore store, ToDoubleFunction<RealVariable> guess) {
    store.engine().limits().check();
    if (!store.checkLinear()) {
      return Witness.UNDECIDED;
    }
    SmoothSystem system = new SmoothSystem(store);
    int size = system.parameters.size();
    if (system.equations.isEmpty() || size < system.equations.size() || size > MAX_PARAMETERS) {
      return Witness.UNDECIDED;
    }
    double[] point =
        LevenbergMarquardt.solve(system, system.parameters.stream().mapToDouble(guess).toArray());
    Interval[] box =
        point == null || !Arrays.stream(point).allMatch(Double::isFinite)
            ? null
            : Krawczyk.enclose(system, point);
    return box != null && system.admits(box)
        ? new Witness(Verdict.PROVED, system.values(box))
        : Witness.UNDECIDED;
  }
}
