package dev.trestle.mediator.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.search.Strategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Search;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A resumable search over integer variables, with the real solver following at its own pace. */
public final class Labeler {
  private final Mediator mediator;
  private final Search search;
  private final @Nullable Pacer pacer;

  /** The cut is applied at every node. */
  public Labeler(Mediator mediator, Brancher brancher, BooleanSupplier cut) {
    this.mediator = mediator;
    // With projection off a bridge binds at once, as it does outside a search.
    Pacer paced =
        mediator.projector().isOn() && !mediator.bridges().isEmpty() ? new Pacer(mediator) : null;
    this.pacer = paced;
    this.search =
        new Search(
            mediator.engine(),
            brancher,
            paced == null ? cut : () -> cut.getAsBoolean() && paced.propagate());
  }

  public Labeler(Mediator mediator, List<IntVariable> variables, Strategy strategy) {
    this(mediator, strategy.on(mediator.fd(), variables), () -> true);
  }

  /** Moves to the next solution. After false, the caller must undo. */
  public boolean next() {
    if (pacer == null) {
      return search.next();
    }
    try {
      do {
        mediator.bridges().setFlow(Bridges.Flow.NOTHING);
        if (!search.next()) {
          return false;
        }
      } while (!pacer.let(Bridges.Flow.AS_NEEDED));
      return true;
    } finally {
      mediator.bridges().setFlow(Bridges.Flow.AS_NEEDED);
    }
  }

  public boolean hasOpenBranches() {
    return search.hasOpenBranches();
  }

  /** Gives variables that lack a bound whichever the linear relaxation has. False on a conflict. */
  public static boolean seekBounds(Mediator mediator, List<IntVariable> variables) {
    if (variables.stream().allMatch(Labeler::isBounded)) {
      return true;
    }
    if (!mediator.projector().projectEverything() || !mediator.engine().propagate()) {
      return false;
    }
    for (IntVariable variable : variables) {
      RealVariable twin = mediator.bridges().twinOf(variable);
      if (twin != null && !isBounded(variable)) {
        Rational low = mediator.reals().infimum(LinearForm.of(twin));
        Rational high = mediator.reals().supremum(LinearForm.of(twin));
        boolean consistent =
            (low == null || variable.restrict(IntegerSet.satisfying(Relation.GE, low)))
                && (high == null || variable.restrict(IntegerSet.satisfying(Relation.LE, high)));
        if (!consistent || !mediator.engine().propagate()) {
          return false;
        }
      }
    }
    return true;
  }

  public static boolean isBounded(IntVariable variable) {
    return variable.isSmall() || variable.span().isFinite();
  }

  /**
   * Branch and bound in the order of a strategy. Leaves the variables at the first solution with
   * the least objective, and returns false if there is none. The variables must be bounded. At a
   * limit it settles for the best so far, and overruns the limit.
   */
  public static boolean optimize(
      Mediator mediator,
      List<IntVariable> variables,
      Strategy strategy,
      IntVariable objective,
      boolean maximize) {
    List<IntVariable> all = new ArrayList<>(variables);
    all.add(objective);
    List<Rational> best = new ArrayList<>();
    Brancher brancher =
        strategy
            .on(mediator.fd(), variables)
            .then(
                () -> {
                  if (!isBounded(objective)) {
                    throw new Refusal(
                        "the objective is unbounded even when all the variables are labeled");
                  }
                  return null;
                });
    BooleanSupplier keep =
        () -> {
          boolean possible = Prover.verdict(mediator) != Verdict.REFUTED;
          if (possible) {
            best.clear();
            all.forEach(variable -> best.add(variable.value()));
            mediator.engine().statistics().reportBest(objective.value());
          }
          return possible;
        };
    try {
      improve(mediator, brancher, objective, maximize, keep);
    } catch (LimitReached limit) {
      if (best.isEmpty()) {
        throw limit;
      }
      mediator.engine().limits().allowGrace();
    }
    for (int i = 0; i < best.size(); i++) {
      if (!all.get(i).restrict(IntegerSet.satisfying(Relation.EQ, best.get(i)))) {
        return false;
      }
    }
    return !best.isEmpty() && mediator.engine().propagate();
  }

  /**
   * Visits ever better values of an objective that has a bound on the side that is wanted. Leaves
   * the stores as they were.
   *
   * @param accept is asked at each leaf whether it counts as a solution
   */
  public static void improve(
      Mediator mediator,
      Brancher brancher,
      IntVariable objective,
      boolean maximize,
      BooleanSupplier accept) {
    Incumbent incumbent = new Incumbent(objective, maximize);
    Brancher bestFirst =
        () ->
            objective.isFixed()
                ? null
                : OpenIntegers.around(
                    objective, maximize ? objective.span().high() : objective.span().low());
    mediator
        .engine()
        .tentatively(
            () -> {
              Labeler labeler = new Labeler(mediator, brancher.then(bestFirst), incumbent::cut);
              while (labeler.next()) {
                if (accept.getAsBoolean()) {
                  incumbent.improve();
                  brancher.improved();
                }
              }
              return true;
            });
  }
}
