package dev.trestle.mediator.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Search;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.expr.Exprs;
import dev.trestle.mediator.expr.Formulas;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.expr.Unknown;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.relaxation.Relaxation;
import dev.trestle.real.search.BoxOptimizer;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a term over all solutions by branch and bound. Integer propagation and the linear
 * relaxation prune for each other at every node. This search uses the exact simplex, and on a
 * larger problem a {@link Guide} goes before it.
 */
public final class Optimizer implements Cutoff {
  /** With fewer real variables than this, slacks included, the exact simplex is quick enough. */
  private static final int LEAST_GUIDED = 12;

  /** After this many improvements in one descent, restart and aim halfway to the bound. */
  private static final int IMPROVEMENTS_PER_DESCENT = 8;

  private final Mediator mediator;
  private final Consumer<Witness> reader;

  /** What the user's objective is multiplied by. Everything here minimises. */
  private final Rational sign;

  // The objective, in whichever solvers it has a variable.
  private @Nullable IntVariable integer;
  private @Nullable RealVariable real;

  private Witness.@Nullable Value best;
  private boolean attained;
  private boolean unbounded;

  private @Nullable Guide guide;
  private int boxesPerLeaf = BoxOptimizer.THOROUGH;

  /** The least bound among the parts that were left without a proof, if there are any. */
  private double openBound = Double.POSITIVE_INFINITY;

  private @Nullable Rational enclosedBound;
  private @Nullable Rational rootBound;

  private Optimizer(Mediator mediator, Consumer<Witness> reader, boolean maximize) {
    this.mediator = mediator;
    this.reader = reader;

    this.sign = Rational.of(maximize ? -1 : 1);
  }

  /**
   * Leaves the stores as they were.
   *
   * @param first makes the brancher that has the first say, once all bounds are known
   * @param reader is shown each improving solution
   */
  public static Optimum optimize(
      Mediator mediator,
      Sort sort,
      Term objective,
      boolean maximize,
      Supplier<Brancher> first,
      Consumer<Witness> reader) {
    Optimum least =
        mediator
            .engine()
            .tentatively(
                () -> new Optimizer(mediator, reader, maximize).run(sort, objective, first));
    return maximize ? least.negate() : least;
  }

  private Optimum run(Sort sort, Term objective, Supplier<Brancher> first) {
    try {
      if (prepare(sort, objective)) {
        ExactBranching exact = new ExactBranching(mediator, integer, real, reader);
        Brancher brancher =
            first.get().then(guide == null ? exact : ((Brancher) guide::prove).then(exact));
        if (guide != null) {
          dive(guide::dive, exact);
        }
        if (integer == null
            && !mediator.reals().pending().isEmpty()
            && OpenIntegers.select(mediator.fd()) != null) {
          scout(brancher, exact);
        }
        boolean finished = false;
        while (!finished) {
          finished = mediator.engine().tentatively(() -> descend(brancher, exact));
        }
      }
    } catch (LimitReached limit) {
      return new Optimum(Optimum.Kind.INTERRUPTED, best, rootBound);
    } finally {
      mediator.bridges().setFlow(Bridges.Flow.AS_NEEDED);
    }
    if (unbounded) {
      return new Optimum(Optimum.Kind.UNBOUNDED, null, null);
    }
    if (openBound
        < (best == null ? Double.POSITIVE_INFINITY : Interval.enclosing(best.high()).high())) {
      return new Optimum(
          Optimum.Kind.OPEN,
          best,
          Double.isFinite(openBound) ? Rounding.exactly(openBound) : rootBound);
    }
    if (best == null) {
      return new Optimum(Optimum.Kind.INFEASIBLE, null, null);
    }
    Rational bound =
        enclosedBound != null && enclosedBound.compareTo(best.low()) < 0
            ? enclosedBound
            : best.low();
    return new Optimum(attained ? Optimum.Kind.OPTIMAL : Optimum.Kind.NOT_ATTAINED, best, bound);
  }

  private boolean prepare(Sort sort, Term given) {
    Term objective = Exprs.scale(sort, given, sign);
    boolean mixed =
        mediator.projector().isOn() && (sort == Sort.REAL || !mediator.bridges().isEmpty());
    LinearForm<RealVariable> form =
        mixed || sort == Sort.REAL
            ? mediator.formFor(sort == Sort.REAL ? objective : Exprs.toReal(objective))
            : null;
    if (mixed
        && (form == null
            || !mediator.projector().projectEverything()
            || !mediator.engine().propagate())) {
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
    guide = relaxation == null ? null : new Guide(mediator, relaxation, this);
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
    return mediator.engine().propagate();
  }

  /** A hasty pass, so that the thorough one need not prove the optimum of every poor leaf. */
  private void scout(Brancher brancher, ExactBranching exact) {
    boxesPerLeaf = BoxOptimizer.HASTY;
    mediator.engine().tentatively(() -> descend(brancher, exact));
    boxesPerLeaf = BoxOptimizer.THOROUGH;
    openBound = Double.POSITIVE_INFINITY;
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
              unbounded |= exact.hasFoundRay();
              if (found && !exact.hasGivenUp()) {
                examineLeaf();
              }
              return found;
            });
  }

  /** Returns whether the search is complete. */
  private boolean descend(Brancher brancher, ExactBranching exact) {
    Search search = new Search(mediator.engine(), aimHalfway().then(brancher), this::cut);
    int improvements = 0;
    while (!unbounded && search.next()) {
      unbounded |= exact.hasFoundRay();
      if (exact.hasGivenUp()) {
        openBound = Double.NEGATIVE_INFINITY;
        return true;
      }
      Witness.Value before = best;
      examineLeaf();
      if (!Objects.equals(before, best)
          && integer != null
          && guide == null
          && ++improvements == IMPROVEMENTS_PER_DESCENT) {
        return unbounded;
      }
    }
    return true;
  }

  private Brancher aimHalfway() {
    IntVariable objective = integer;
    if (objective == null || best == null || rootBound == null || guide != null) {
      return () -> null;
    }
    Endpoint target = Endpoint.of(rootBound.add(best.low()).divide(Rational.of(2)).floor());
    return () ->
        target.isBelow(objective.span().low()) || !target.isBelow(objective.span().high())
            ? null
            : ExactBranching.split(objective, target, true);
  }

  private boolean cut() {
    return guide != null ? guide.evaluate() : cutIntegers() && cutReals();
  }

  private Relation better() {
    return attained ? Relation.LT : Relation.LE;
  }

  @Override
  public double limit() {
    return best == null
        ? Double.POSITIVE_INFINITY
        : Interval.enclosing(
                integer == null ? best.high() : best.high().subtract(Rational.of(999, 1000)))
            .high();
  }

  @Override
  public boolean cutIntegers() {
    return best == null
        || integer == null
        || integer.restrict(IntegerSet.satisfying(better(), best.high()));
  }

  @Override
  public boolean cutReals() {
    return best == null || real == null || mediator.reals().assume(real, better(), best.high());
  }

  /** Every integer that matters is fixed: what is left is a problem over the reals. */
  private void examineLeaf() {
    RealStore reals = mediator.reals();
    if (unbounded) {
      return;
    }
    if (integer != null) {
      offer(WitnessSearch.find(reals), Witness.Value.exactly(integer.value()), true);
      return;
    }
    RealVariable objective = requireNonNull(real);
    LinearForm<RealVariable> form = LinearForm.of(objective);
    if (!reals.pending().isEmpty()) {
      examineBoxes(form);
      return;
    }
    Rational infimum = reals.infimum(form);
    if (infimum == null) {
      unbounded = true;
      reader.accept(WitnessSearch.find(reals));
      return;
    }
    Witness atInfimum =
        mediator
            .engine()
            .tentatively(
                () ->
                    reals.assume(objective, Relation.EQ, infimum) && mediator.engine().propagate()
                        ? WitnessSearch.find(reals)
                        : Witness.REFUTED);
    offer(
        atInfimum.isProved() ? atInfimum : WitnessSearch.find(reals),
        Witness.Value.exactly(infimum),
        atInfimum.isProved());
  }

  private void examineBoxes(LinearForm<RealVariable> form) {
    BoxOptimizer.Minimum minimum = BoxOptimizer.minimize(mediator.reals(), form, boxesPerLeaf);
    Rational bound = minimum.bound();
    if (minimum.best().isProved()) {
      Witness.Value value = minimum.best().valueOf(form);
      if (best == null || value.high().compareTo(best.high()) < 0) {
        offer(minimum.best(), value, true);
      }
    }
    if (minimum.closed()) {
      enclosedBound =
          enclosedBound == null || requireNonNull(bound).compareTo(enclosedBound) < 0
              ? bound
              : enclosedBound;
    } else if (minimum.best().verdict() != Verdict.REFUTED) {
      openBound =
          Math.min(openBound, bound == null ? Double.NEGATIVE_INFINITY : bound.doubleValue());
    }
  }

  private void offer(Witness witness, Witness.Value value, boolean isAttained) {
    if (witness.isProved()) {
      best = value;
      attained = isAttained;
      mediator.engine().statistics().reportBest(value.middle().multiply(sign));
      reader.accept(witness);
    } else if (witness.verdict() == Verdict.UNDECIDED) {
      openBound = Math.min(openBound, Interval.enclosing(value.low()).low());
    }
  }
}
