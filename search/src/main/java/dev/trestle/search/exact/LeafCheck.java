package dev.trestle.search.exact;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Search;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.BoxOptimizer;
import dev.trestle.real.search.Components;
import dev.trestle.real.search.LowerBound;
import dev.trestle.real.search.Pieces;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import dev.trestle.search.task.SolutionCheck;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Examines the leaves of a minimisation, and prunes by the incumbent. */
final class LeafCheck {
  private final Mediator mediator;
  private final SharedIncumbent incumbent;
  private final Function<Witness, List<Witness.Value>> reader;

  // The objective, in whichever solvers it has a variable.
  private @Nullable IntVariable integer;
  private @Nullable RealVariable real;

  private @Nullable Unknown goal;

  private Summary summary = Summary.NOTHING;

  LeafCheck(
      Mediator mediator, SharedIncumbent incumbent, Function<Witness, List<Witness.Value>> reader) {
    this.mediator = mediator;
    this.incumbent = incumbent;
    this.reader = reader;
  }

  void setObjective(
      Unknown unknown, @Nullable IntVariable asInteger, @Nullable RealVariable asReal) {
    goal = unknown;
    integer = asInteger;
    real = asReal;
  }

  @Nullable Score best() {
    return incumbent.score();
  }

  boolean isUnbounded() {
    return summary.unbounded();
  }

  /** Takes a solution from which there are ever better ones. */
  void markUnbounded(Witness start) {
    if (!SolutionCheck.confirms(mediator, start)) {
      leaveOpen("a solution did not pass the check against the constraints");
      return;
    }
    summary = Summary.UNBOUNDED;
    incumbent.post(new FoundSolution(reader.apply(start), true, null));
  }

  /** Takes note that a part of the search was given up with no bound at all. */
  void leaveOpen(String reason) {
    mediator.engine().statistics().giveUp(reason);
    summary = summary.plus(Summary.OPEN);
  }

  /** For a search that will visit the open parts again. */
  void forgetOpenParts() {
    summary =
        new Summary(0, summary.unbounded(), Double.POSITIVE_INFINITY, summary.enclosedBound());
  }

  /** What is known of the leaves seen, since open parts were last forgotten. */
  Summary summary() {
    return summary;
  }

  private static Relation beating(Score best) {
    return best.attained() ? Relation.LT : Relation.LE;
  }

  /** No solution above this is wanted. Infinite until there is a best one. */
  double limit() {
    Score best = best();
    if (best == null) {
      return Double.POSITIVE_INFINITY;
    }
    Rational value = best.value().high();
    return Interval.enclosing(integer == null ? value : value.subtract(Rational.of(999, 1000)))
        .high();
  }

  /** Demands a better solution of the integer solver. Returns false on a conflict. */
  boolean cutIntegers() {
    Score best = best();
    return best == null
        || integer == null
        || integer.restrict(IntegerSet.satisfying(beating(best), best.value().high()));
  }

  /** Demands the same of the real solver. */
  boolean cutReals() {
    Score best = best();
    return best == null
        || real == null
        || mediator.reals().assume(real, beating(best), best.value().high());
  }

  /** Every integer that matters is fixed: what is left is a problem over the reals. */
  void examineLeaf(int maxBoxes) {
    RealStore reals = mediator.reals();
    if (isUnbounded()) {
      return;
    }
    if (integer != null) {
      offer(WitnessSearch.find(reals), Witness.Value.exactly(integer.value()), true);
      return;
    }
    RealVariable objective = requireNonNull(real);
    List<Nonlinear> related = Components.pendingAround(objective);
    if (related.isEmpty()) {
      examinePolyhedron(objective, maxBoxes);
    } else if (Pieces.cover(related)) {
      mediator.engine().tentatively(() -> examinePieces(objective, related, maxBoxes));
    } else if (!examinesSmoothProgram() && !approachesLinearInfimum(objective)) {
      examineBoxes(LinearForm.of(objective), maxBoxes);
    }
  }

  /** Returns false if the leaf is no smooth programme, or if that search got nowhere. */
  private boolean examinesSmoothProgram() {
    NonlinearExplorer smooth =
        NonlinearExplorer.of(mediator, requireNonNull(goal), incumbent, reader);
    Summary result = smooth == null ? null : smooth.search(bound -> {});
    if (result == null || (result.isOpen() && best() == null)) {
      return false;
    }
    summary = summary.plus(result);
    return true;
  }

  /** Branch and bound over the linear pieces. Returns whether the objective is unbounded. */
  private boolean examinePieces(RealVariable objective, List<Nonlinear> maxima, int maxBoxes) {
    Pieces pieces = new Pieces(mediator.reals(), maxima);
    Search search =
        new Search(mediator.engine(), () -> choosePiece(objective, pieces), this::cutReals);
    while (!isUnbounded() && search.next()) {
      examinePolyhedron(objective, maxBoxes);
    }
    return isUnbounded();
  }

  private @Nullable Choice choosePiece(RealVariable objective, Pieces pieces) {
    LinearForm<RealVariable> form = LinearForm.of(objective);
    Rational least = mediator.reals().infimum(form);
    Function<RealVariable, Rational> point = RealVariable::currentValue;
    if (least == null || !pieces.holdAt(point)) {
      LowerBound relaxed = LowerBound.of(mediator.reals(), form);
      if (relaxed.bound() == Double.POSITIVE_INFINITY) {
        return Choice.deadEnd();
      }
      point = relaxed.point()::get;
    }
    Choice sides = pieces.choose(point);
    // In a convex problem the first dive reaches this bound, and no other side needs the simplex.
    return sides == null
        ? null
        : Choice.on(
            sides.subject(),
            sides::enterNext,
            () -> (least == null || Score.exactly(least).beats(best())) && sides.enterNext());
  }

  /**
   * Only linear constraints bear on the objective, so its infimum is theirs, provided that the
   * other components have a solution.
   */
  private void examinePolyhedron(RealVariable objective, int maxBoxes) {
    RealStore reals = mediator.reals();
    Rational infimum = reals.infimum(LinearForm.of(objective));
    Witness atInfimum =
        infimum == null
            ? Witness.REFUTED
            : mediator
                .engine()
                .tentatively(
                    () -> fix(objective, infimum) ? WitnessSearch.find(reals) : Witness.REFUTED);
    Witness witness =
        atInfimum.verdict() == Verdict.REFUTED ? WitnessSearch.find(reals) : atInfimum;
    if (witness.verdict() == Verdict.UNDECIDED) {
      examineBoxes(LinearForm.of(objective), maxBoxes);
    } else if (infimum != null) {
      offer(witness, Witness.Value.exactly(infimum), atInfimum.isProved());
    } else if (witness.isProved()) {
      markUnbounded(witness);
    }
  }

  /**
   * Settles the case that the linear constraints keep the objective off their own infimum, and that
   * one polyhedron of solutions approaches it. Boxes would only find a point very near.
   */
  private boolean approachesLinearInfimum(RealVariable objective) {
    RealStore reals = mediator.reals();
    LinearForm<RealVariable> form = LinearForm.of(objective);
    Rational infimum = reals.infimum(form);
    if (infimum == null || mediator.engine().tentatively(() -> fix(objective, infimum))) {
      return false;
    }
    Witness witness = WitnessSearch.probe(reals);
    boolean approached =
        witness.isProved()
            && mediator
                .engine()
                .tentatively(() -> fixOperands(witness) && infimum.equals(reals.infimum(form)));
    if (approached) {
      offer(witness, Witness.Value.exactly(infimum), false);
    }
    return approached;
  }

  /** Fixes operands at their values in a solution. Returns whether all is then linear. */
  private boolean fixOperands(Witness witness) {
    mediator.reals().shortenFractions();
    for (Nonlinear constraint : mediator.reals().pending()) {
      for (RealVariable operand : constraint.operands()) {
        Witness.Value value = witness.valueOf(LinearForm.of(operand));
        if (constraint.isActive() && !(value.isExact() && fix(operand, value.low()))) {
          return false;
        }
      }
    }
    return mediator.reals().pending().isEmpty();
  }

  private boolean fix(RealVariable variable, Rational value) {
    return mediator.reals().assume(variable, Relation.EQ, value) && mediator.engine().propagate();
  }

  private void examineBoxes(LinearForm<RealVariable> form, int maxBoxes) {
    BoxOptimizer.Minimum minimum =
        BoxOptimizer.minimize(
            mediator.reals(),
            form,
            maxBoxes,
            witness -> offer(witness, witness.valueOf(form), true));
    Rational bound = minimum.bound();
    if (minimum.closed()) {
      summary = summary.plus(Summary.enclosedFrom(requireNonNull(bound)));
    } else if (minimum.best().verdict() != Verdict.REFUTED) {
      summary = summary.plus(bound == null ? Summary.OPEN : Summary.openFrom(bound.doubleValue()));
    }
  }

  private void offer(Witness witness, Witness.Value value, boolean isAttained) {
    if (witness.isProved() && SolutionCheck.confirms(mediator, witness)) {
      incumbent.post(new FoundSolution(reader.apply(witness), true, new Score(value, isAttained)));
    } else if (witness.verdict() != Verdict.REFUTED) {
      summary = summary.plus(Summary.openFrom(Interval.enclosing(value.low()).low()));
    }
  }
}
