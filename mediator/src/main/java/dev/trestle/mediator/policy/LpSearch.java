package dev.trestle.mediator.policy;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.mediator.relax.LpBranching;
import dev.trestle.mediator.relax.LpPropagator;
import dev.trestle.mediator.relax.RealConstraints;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The runs that the relaxation steers: complete ones with reliability branching, and between them
 * dives and searches where it agrees with the best solution. The LP prunes only during these, so
 * other runs pay nothing for it. Its share of the work grows with how much of the gap it closes at
 * the root.
 */
final class LpSearch implements Policy {
  private static final int DIVE_CONFLICTS = 5;
  private static final int NEIGHBOURHOOD_CONFLICTS = 100;
  private static final int FIRST_CONFLICTS = 100;
  private static final double GROWTH = 1.5;
  private static final double LEAST_SHARE = 0.03;
  private static final double GREATEST_SHARE = 12;

  /** Only a relaxation that closes nearly all the gap is worth many clauses, hence a high power. */
  private static final double POWER = 6;

  private static final double PROMISE = 8;
  private static final double PROMISING_PART = 0.15;

  /** About the work during which it is given the benefit of the doubt. */
  private static final long TRIAL_WORK = 1_500_000;

  /** Cuts are tried again once the root has so many more bounds. */
  private static final int NEW_BOUNDS = 10;

  private final Runs runs;
  private final Presolved presolved;
  private final @Nullable RealConstraints reals;
  private final Restarts restarts = new Restarts();
  private @Nullable LpPropagator relaxation;
  private @Nullable LpBranching branching;
  private double trivialBound;
  private boolean cutting = true;
  private long work;
  private int rootEvents;
  private double conflicts = FIRST_CONFLICTS;
  private int heuristics;

  /**
   * The work that heuristics and later cuts may still do, and what they get for each unit of the
   * complete runs.
   */
  private double credit = 1;

  private double heuristicShare = 0.5;

  /** The share that its heuristics deserve. It falls each time that one fails. */
  private double promise = PROMISE;

  LpSearch(Runs runs, Presolved presolved, @Nullable RealConstraints reals) {
    this.runs = runs;
    this.presolved = presolved;
    this.reals = reals;
  }

  @Override
  public double share() {
    LpPropagator lp = relaxation;
    double closed = lp == null || runs.decisions.best() == null ? 0 : lp.gapClosed(trivialBound);
    // Until a dive has shown what it can find, the gap says little.
    double trial =
        heuristics > 1
            ? 0
            : (reals == null ? 1 : GREATEST_SHARE) / (1 + Math.pow((double) work / TRIAL_WORK, 2));
    // A poor solution makes a good relaxation look weak, so one that may yet find better keeps a
    // share.
    boolean lacksSolution = runs.decisions.best() == null;
    double needed =
        reals == null
            ? 0
            : lacksSolution ? Math.max(2, promise) : closed > PROMISING_PART ? promise : 0;
    return LEAST_SHARE
        + Math.max(
            Math.max(trial, needed),
            closed > 0 ? GREATEST_SHARE * Math.pow(Math.min(1, closed), POWER) : 0);
  }

  @Override
  public void step() {
    LpPropagator lp = relaxation;
    long start = runs.log.work();
    if (lp == null) {
      build();
    } else if (cutting && (heuristics > 0 || !lp.hasStartedCuts())) {
      cutting = lp.strengthen();
      rootEvents = runs.log.rootSize();
      credit -= conflicts > FIRST_CONFLICTS ? (double) (runs.log.work() - start) : 0;

    } else {
      long solutions = runs.solutions();
      runs.learner.setRelaxation(lp);
      if (credit > 0) {
        heuristic(requireNonNull(branching));
        credit -=
            heuristics < 3 || runs.solutions() > solutions ? 0 : (double) (runs.log.work() - start);
        heuristicShare = runs.solutions() > solutions ? 0.5 : Math.max(0.1, 0.8 * heuristicShare);
        promise = runs.solutions() > solutions ? PROMISE : promise / 2;
      } else {
        completeRun(lp, requireNonNull(branching));
        credit += heuristicShare * (double) (runs.log.work() - start);
      }
      runs.learner.setRelaxation(null);
      runs.log
          .store()
          .engine()
          .statistics()
          .add(Counter.LP_SOLUTIONS, runs.solutions() - solutions);
    }
    work += runs.log.work() - start;
  }

  private void build() {
    LpPropagator lp = new LpPropagator(presolved, runs.objective, reals);
    runs.log.store().engine().post(lp);
    relaxation = lp;
    branching = new LpBranching(lp);
    trivialBound = lp.trivialBound();
  }

  private void heuristic(LpBranching guide) {
    int turn = heuristics++;
    if (turn % 2 == 1 || turn == 0) {
      // Among reals an integer mostly allows something, so rounding up, which is rule 1, seldom
      // fails.
      int rule = Math.max(reals == null ? 0 : 1, (turn + 1) / 2);

      run(Runs.NO_ASSUMPTIONS, () -> guide.dive(rule, runs.towardBest()), DIVE_CONFLICTS);
    } else if (run(Runs.NO_ASSUMPTIONS, () -> Learner.DONE, 0) != Learner.Result.REFUTED) {
      // That run had no conflict to spare, so it has solved the root and gone no further.

      runs.count(Counter.NEIGHBOURHOODS);
      int[] assumptions = guide.agreement(runs.towardBest());
      while (run(assumptions, guide::prove, NEIGHBOURHOOD_CONFLICTS) == Learner.Result.LEAF
          && runs.toRoot()) {
        runs.count(Counter.NEIGHBOURHOOD_SOLUTIONS);
      }
    }
  }

  private void completeRun(LpPropagator lp, LpBranching guide) {

    conflicts *=
        run(Runs.NO_ASSUMPTIONS, guide::prove, (long) conflicts) == Learner.Result.LEAF
            ? 1
            : GROWTH;
    cutting = runs.log.rootSize() > rootEvents + NEW_BOUNDS;
    if (cutting) {
      lp.resumeCuts();
    }
  }

  /** Where the relaxation has nothing to say, activity decides. */
  private Learner.Result run(int[] assumptions, IntSupplier source, long budget) {
    return runs.run(
        assumptions,
        () -> {
          int literal = source.getAsInt();
          return literal != Learner.DONE ? literal : runs.decisions.byActivity(true);
        },
        restarts.after(budget));
  }
}
