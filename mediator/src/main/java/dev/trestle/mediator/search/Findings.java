package dev.trestle.mediator.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.search.BoxOptimizer;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The best solution of a minimisation so far, and what is known of the leaves seen. */
final class Findings {
  private final Mediator mediator;
  private final Consumer<Witness> reader;

  /** What the user's objective was multiplied by. */
  private final Rational sign;

  // The objective, in whichever solvers it has a variable.
  private @Nullable IntVariable integer;
  private @Nullable RealVariable real;

  private Witness.@Nullable Value best;
  private boolean attained;
  private boolean unbounded;

  /** The least bound among the parts that were left without a proof, if there are any. */
  private double openBound = Double.POSITIVE_INFINITY;

  private @Nullable Rational enclosedBound;

  Findings(Mediator mediator, Consumer<Witness> reader, Rational sign) {
    this.mediator = mediator;
    this.reader = reader;
    this.sign = sign;
  }

  void setObjective(@Nullable IntVariable asInteger, @Nullable RealVariable asReal) {
    integer = asInteger;
    real = asReal;
  }

  Witness.@Nullable Value best() {
    return best;
  }

  boolean isUnbounded() {
    return unbounded;
  }

  void markUnbounded() {
    unbounded = true;
  }

  /** Takes note that a part of the search was given up with no bound at all. */
  void leaveOpen() {
    openBound = Double.NEGATIVE_INFINITY;
  }

  /** For a search that will visit the open parts again. */
  void forgetOpenParts() {
    openBound = Double.POSITIVE_INFINITY;
  }

  /** What a finished search has established. */
  Optimum conclusion(@Nullable Rational rootBound) {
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

  private Relation better() {
    return attained ? Relation.LT : Relation.LE;
  }

  /** No solution above this is wanted. Infinite until there is a best one. */
  double limit() {
    return best == null
        ? Double.POSITIVE_INFINITY
        : Interval.enclosing(
                integer == null ? best.high() : best.high().subtract(Rational.of(999, 1000)))
            .high();
  }

  /** Demands a better solution of the integer solver. Returns false on a conflict. */
  boolean cutIntegers() {
    return best == null
        || integer == null
        || integer.restrict(IntegerSet.satisfying(better(), best.high()));
  }

  /** Demands the same of the real solver. */
  boolean cutReals() {
    return best == null || real == null || mediator.reals().assume(real, better(), best.high());
  }

  /** Every integer that matters is fixed: what is left is a problem over the reals. */
  void examineLeaf(int maxBoxes) {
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
      examineBoxes(form, maxBoxes);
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

  private void examineBoxes(LinearForm<RealVariable> form, int maxBoxes) {
    BoxOptimizer.Minimum minimum =
        BoxOptimizer.minimize(
            mediator.reals(),
            form,
            maxBoxes,
            witness -> {
              Witness.Value value = witness.valueOf(form);
              if (best == null || value.high().compareTo(best.high()) < 0) {
                offer(witness, value, true);
              }
            });
    Rational bound = minimum.bound();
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
