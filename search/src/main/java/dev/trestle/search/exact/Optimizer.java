package dev.trestle.search.exact;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Search;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.search.BoxOptimizer;
import dev.trestle.real.search.Witness;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a term over all solutions by branch and bound. Integer propagation and the linear
 * relaxation prune for each other at every node. It uses the exact simplex, so it can do with any
 * numbers.
 */
public final class Optimizer {

  /** After this many improvements in one descent, restart and aim halfway to the bound. */
  private static final int IMPROVEMENTS_PER_DESCENT = 8;

  private final Mediator mediator;
  private final SharedIncumbent incumbent;

  /** What the user's objective is multiplied by. Everything here minimises. */
  private final Rational sign;

  // The objective, in whichever solvers it has a variable.
  private @Nullable IntVariable integer;
  private @Nullable RealVariable real;

  private final Function<Witness, List<Witness.Value>> reader;
  private final LeafCheck leafCheck;

  private int boxesPerLeaf = BoxOptimizer.THOROUGH;

  private @Nullable Rational rootBound;

  /**
   * Makes an optimiser that posts its solutions to an incumbent.
   *
   * @param reader takes the values that are wanted from a solution
   */
  public Optimizer(
      Mediator mediator, SharedIncumbent incumbent, Function<Witness, List<Witness.Value>> reader) {
    this.mediator = mediator;
    this.incumbent = incumbent;
    this.reader = reader;
    this.sign = Rational.of(incumbent.maximizes() ? -1 : 1);
    this.leafCheck = new LeafCheck(mediator, incumbent, reader);
  }

  /**
   * Adds the objective to the stores, and returns the explorer of the search from there.
   *
   * @param first makes the brancher that has the first say, once all bounds are known
   */
  public Explorer explorer(Sort sort, TermNode objective, Supplier<Brancher> first) {
    NonlinearExplorer smooth =
        sort == Sort.REAL
            ? NonlinearExplorer.of(mediator, Exprs.scale(sort, objective, sign), incumbent, reader)
            : null;
    return smooth == null
        ? onStores(sort, objective, first)
        : smooth.orElse(() -> onStores(sort, objective, first));
  }

  /** Like {@link #explorer}, for a problem that is known to be no smooth programme as a whole. */
  public Explorer onStores(Sort sort, TermNode objective, Supplier<Brancher> first) {
    List<IntVariable> variables = mediator.integers();
    if (!prepare(sort, objective)) {
      return Subtrees.none(mediator.fd());
    }

    ExactBranching exact = new ExactBranching(mediator, integer, real, leafCheck);
    Brancher brancher = first.get().then(exact);
    return new Subtrees(
        mediator.fd(), () -> variables, () -> brancher, this::cut, () -> search(brancher, exact));
  }

  private Summary search(Brancher brancher, ExactBranching exact) {
    leafCheck.forgetOpenParts();

    if (integer == null
        && !mediator.reals().pending().isEmpty()
        && OpenIntegers.select(mediator.fd()) != null) {
      scout(brancher, exact);
    }
    boxesPerLeaf = BoxOptimizer.THOROUGH;
    boolean finished = false;
    while (!finished) {
      finished = mediator.engine().tentatively(() -> descend(brancher, exact));
    }
    return leafCheck.summary();
  }

  private boolean prepare(Sort sort, TermNode given) {
    TermNode objective = Exprs.scale(sort, given, sign);
    boolean mixed =
        mediator.projector().isOn() && (sort == Sort.REAL || !mediator.bridges().isEmpty());
    // Flattened first, the objective is older than its goal variable, which then counts as
    // computed.
    boolean flattened = mixed || sort == Sort.REAL;
    LinearForm<RealVariable> form =
        flattened
            ? mediator.formFor(sort == Sort.REAL ? objective : Exprs.toReal(objective))
            : null;
    if (flattened && form == null) {
      return false;
    }
    if (mixed && !(mediator.projector().projectEverything() && mediator.engine().propagate())) {
      return false;
    }

    if (!defineObjective(sort, objective)) {
      return false;
    }
    rootBound = real == null ? null : mediator.reals().infimum(LinearForm.of(real));
    if (integer != null && integer.span().low().isFinite()) {
      Rational least = integer.span().low().toRational();
      rootBound = rootBound == null || least.compareTo(rootBound) > 0 ? least : rootBound.ceiling();
    }
    if (rootBound != null) {
      incumbent.raiseBound(rootBound);
    }
    return true;
  }

  private boolean defineObjective(Sort sort, TermNode objective) {
    Unknown goal = mediator.newUnknown(sort);
    if (!mediator.post(Formulas.compare(sort, goal, Relation.EQ, objective))) {
      return false;
    }
    List<IntVariable> open = mediator.fd().variables().snapshot();
    open.removeIf(
        variable ->
            variable.isFixed()
                || (mediator.fd().weightedDegree(variable) == 0
                    && !(sort == Sort.INT && variable == mediator.integer(goal))));
    if (!(Labeler.seekBounds(mediator, open) && Prover.settle(mediator))) {
      return false;
    }
    if (sort == Sort.INT) {
      integer = mediator.integer(goal);
      real =
          mediator.bridges().isEmpty() && Labeler.isBounded(integer)
              ? null
              : mediator.bridges().twin(integer);
    } else {
      real = mediator.real(goal);
      integer = mediator.bridges().integerOf(real);
    }
    leafCheck.setObjective(goal, integer, real);
    return mediator.engine().propagate();
  }

  /** A hasty pass, so that the thorough one need not prove the optimum of every poor leaf. */
  private void scout(Brancher brancher, ExactBranching exact) {
    boxesPerLeaf = BoxOptimizer.HASTY;
    mediator.engine().tentatively(() -> descend(brancher, exact));
    leafCheck.forgetOpenParts();
  }

  /** Returns whether the search is complete. */
  private boolean descend(Brancher brancher, ExactBranching exact) {
    Search search = new Search(mediator.engine(), aimHalfway().then(brancher), this::cut);
    int improvements = 0;
    while (!leafCheck.isUnbounded() && search.next()) {

      if (exact.hasGivenUp()) {
        leafCheck.leaveOpen(
            "branching on integers without bounds did not end; try giving them bounds");
        return true;
      }
      Score before = leafCheck.best();
      leafCheck.examineLeaf(boxesPerLeaf);
      if (!Objects.equals(before, leafCheck.best())
          && integer != null
          && ++improvements == IMPROVEMENTS_PER_DESCENT) {
        return leafCheck.isUnbounded();
      }
    }
    return true;
  }

  private Brancher aimHalfway() {
    IntVariable objective = integer;
    Score best = leafCheck.best();
    if (objective == null || best == null || rootBound == null) {
      return () -> null;
    }
    Endpoint target = Endpoint.of(rootBound.add(best.value().low()).divide(Rational.of(2)).floor());
    return () ->
        target.isBelow(objective.span().low()) || !target.isBelow(objective.span().high())
            ? null
            : ExactBranching.split(objective, target, true);
  }

  private boolean cut() {
    return leafCheck.cutIntegers() && leafCheck.cutReals();
  }
}
