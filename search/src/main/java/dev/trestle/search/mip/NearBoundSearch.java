package dev.trestle.search.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.search.lp.RealConstraints;
import org.jspecify.annotations.Nullable;

/**
 * Objective probing: assumes that an integer objective is near its lower bound, as if such a
 * solution were known. Reduced-cost fixing then removes most variables, so it is quick either to
 * find one or to raise the bound.
 */
final class NearBoundSearch extends LpHeuristic {
  /** The gap counts as no more than the bound over this, since the best solution may be poor. */
  private static final int MAX_GAP_DIVISOR = 20;

  /** The first target lies the gap over this above the bound. It halves at each turn, down to 2. */
  private static final int FIRST_DIVISOR = 32;

  /** It can raise the bound too, so it may take so many times its budget. */
  private static final int BUDGETS = 2;

  /** Null unless the objective is an integer. */
  private final @Nullable ObjectiveSum objective;

  private int divisor = FIRST_DIVISOR;

  NearBoundSearch(Context context) {
    super("near bound", context);
    RealConstraints reals = context.reals();
    objective = reals != null && reals.hasRealObjective() ? null : runs.objective();
  }

  @Override
  public double share() {
    return objective == null ? 0 : options.nearBoundTurns();
  }

  @Override
  void search(long budget) {
    int view = requireNonNull(objective).view;
    long least = log.bound(view);
    long greatest = Inequality.greatest(log, view);
    long target = least + Math.min(greatest - least, Math.abs(least) / MAX_GAP_DIVISOR) / divisor;
    divisor = Math.max(2, divisor / 2);
    int atMostTarget = log.literals().ofView(Inequality.opposite(view), -target);
    // An integer objective needs no other assumption, so a refutation rests on the target alone.
    assert relaxation.clearImprovement == Literals.TRUE;
    if (searchUnder(new int[] {atMostTarget}, BUDGETS * budget) == Learner.Result.CORE
        && runs.toRoot()) {
      runs.learner().addClause(Literals.negate(atMostTarget));
    }
  }
}
