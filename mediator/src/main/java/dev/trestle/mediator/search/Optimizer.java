package dev.trestle.mediator.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Search;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.expr.Exprs;
import dev.trestle.mediator.expr.Formulas;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.expr.Unknown;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Tally;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.relaxation.Relaxation;
import dev.trestle.real.search.BoxOptimizer;
import dev.trestle.real.search.Witness;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a term over all solutions by branch and bound. Integer propagation and the linear
 * relaxation prune for each other at every node. This search uses the exact simplex, and on a
 * larger problem a {@link Guide} goes before it.
 */
public final class Optimizer {
  /** With fewer real variables than this, slacks included, the exact simplex is quick enough. */
  private static final int LEAST_GUIDED = 12;

  /** After this many improvements in one descent, restart and aim halfway to the bound. */
  private static final int IMPROVEMENTS_PER_DESCENT = 8;

  private final Mediator mediator;
  private final Board board;

  /** What the user's objective is multiplied by. Everything here minimises. */
  private final Rational sign;

  // The objective, in whichever solvers it has a variable.
  private @Nullable IntVariable integer;
  private @Nullable RealVariable real;

  private final Function<Witness, List<Witness.Value>> reader;
  private final LeafCheck leafCheck;

  private @Nullable Guide guide;
  private int boxesPerLeaf = BoxOptimizer.THOROUGH;

  private @Nullable Rational rootBound;

  /**
   * Makes an optimiser that posts its solutions on a board.
   *
   * @param reader takes the values that are wanted from a solution
   */
  public Optimizer(
      Mediator mediator,
      boolean maximize,
      Board board,
      Function<Witness, List<Witness.Value>> reader) {
    this.mediator = mediator;
    this.board = board;
    this.reader = reader;
    this.sign = Rational.of(maximize ? -1 : 1);
    this.leafCheck = new LeafCheck(mediator, board, reader);
  }

  /**
   * Adds the objective to the stores, and returns the explorer of the search from there.
   *
   * @param first makes the brancher that has the first say, once all bounds are known
   */
  public Explorer explorer(Sort sort, Term objective, Supplier<Brancher> first) {
    NonlinearExplorer smooth =
        sort == Sort.REAL
            ? NonlinearExplorer.of(mediator, Exprs.scale(sort, objective, sign), board, reader)
            : null;
    return smooth == null
        ? onStores(sort, objective, first)
        : smooth.orElse(() -> onStores(sort, objective, first));
  }

  /** Like {@link #explorer}, for a problem that is known to be no smooth programme as a whole. */
  public Explorer onStores(Sort sort, Term objective, Supplier<Brancher> first) {
    List<IntVariable> variables = mediator.integers();
    if (!prepare(sort, objective)) {
      return Subtrees.none(mediator.fd());
    }
    // The guide holds the bridges shut.
    mediator.engine().trail().onUndo(() -> mediator.bridges().setFlow(Bridges.Flow.AS_NEEDED));
    ExactBranching exact = new ExactBranching(mediator, integer, real, leafCheck);
    Brancher brancher =
        first.get().then(guide == null ? exact : ((Brancher) guide::prove).then(exact));
    return new Subtrees(
        mediator.fd(), () -> variables, () -> brancher, this::cut, () -> search(brancher, exact));
  }

  private Tally search(Brancher brancher, ExactBranching exact) {
    leafCheck.forgetOpenParts();
    if (guide != null && leafCheck.best() == null) {
      dive(guide::dive, exact);
    }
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
    return leafCheck.tally();
  }

  private boolean prepare(Sort sort, Term given) {
    Term objective = Exprs.scale(sort, given, sign);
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
    RealStore reals = mediator.reals();
    Relaxation relaxation =
        mixed
                && form != null
                && reals.variables().size() >= LEAST_GUIDED
                && reals.pending().isEmpty()
            ? Relaxation.of(reals, form)
            : null;
    guide = relaxation == null ? null : new Guide(mediator, relaxation, leafCheck);
    double guided = guide == null ? Double.NEGATIVE_INFINITY : guide.bound();
    if (!defineObjective(sort, objective)) {
      return false;
    }
    rootBound =
        Double.isFinite(guided)
            ? Rounding.exactly(guided)
            : real == null || guide != null ? null : reals.infimum(LinearForm.of(real));
    if (integer != null && integer.span().low().isFinite()) {
      Rational least = integer.span().low().toRational();
      rootBound = rootBound == null || least.compareTo(rootBound) > 0 ? least : rootBound.ceiling();
    }
    if (rootBound != null) {
      board.raiseBound(rootBound);
    }
    return true;
  }

  private boolean defineObjective(Sort sort, Term objective) {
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
    if (guide == null && !(Labeler.seekBounds(mediator, open) && Prover.settle(mediator))) {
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

  /** Looks for a first solution along one path, with a little backtracking. */
  private void dive(Brancher diver, ExactBranching exact) {
    mediator
        .engine()
        .tentatively(
            () -> {
              boolean found =
                  new Search(mediator.engine(), diver.then(exact), this::cut)
                      .withBudget(100 + 2L * mediator.fd().variables().size())
                      .next();
              if (found && !exact.hasGivenUp()) {
                leafCheck.examineLeaf(boxesPerLeaf);
              }
              return found;
            });
  }

  /** Returns whether the search is complete. */
  private boolean descend(Brancher brancher, ExactBranching exact) {
    Search search = new Search(mediator.engine(), aimHalfway().then(brancher), this::cut);
    int improvements = 0;
    while (!leafCheck.isUnbounded() && search.next()) {

      if (exact.hasGivenUp()) {
        leafCheck.leaveOpen();
        return true;
      }
      Score before = leafCheck.best();
      leafCheck.examineLeaf(boxesPerLeaf);
      if (!Objects.equals(before, leafCheck.best())
          && integer != null
          && guide == null
          && ++improvements == IMPROVEMENTS_PER_DESCENT) {
        return leafCheck.isUnbounded();
      }
    }
    return true;
  }

  private Brancher aimHalfway() {
    IntVariable objective = integer;
    Score best = leafCheck.best();
    if (objective == null || best == null || rootBound == null || guide != null) {
      return () -> null;
    }
    Endpoint target = Endpoint.of(rootBound.add(best.value().low()).divide(Rational.of(2)).floor());
    return () ->
        target.isBelow(objective.span().low()) || !target.isBelow(objective.span().high())
            ? null
            : ExactBranching.split(objective, target, true);
  }

  private boolean cut() {
    return guide != null ? guide.evaluate() : leafCheck.cutIntegers() && leafCheck.cutReals();
  }
}
