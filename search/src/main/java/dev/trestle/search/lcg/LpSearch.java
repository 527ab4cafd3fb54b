package dev.trestle.search.lcg;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.search.lp.RealConstraints;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link BranchAndCut}, and decides on its share. The LP prunes only during these, so other
 * runs pay nothing for it. The share grows with how much of the gap it closes.
 */
final class LpSearch implements Policy {
  private static final double LEAST_SHARE = 0.03;
  private static final double GREATEST_SHARE = 12;

  /** The least shares in a model that the LP holds nearly all of: without reals, and with. */
  private static final double LINEAR_SHARE = 16;

  private static final double LINEAR_REAL_SHARE = 40;

  /** Only a relaxation that closes nearly all the gap is worth many clauses, hence a high power. */
  private static final double POWER = 6;

  private static final double PROMISE = 8;
  private static final double PROMISING_PART = 0.15;

  /** About the work during which it is given the benefit of the doubt. */
  private static final long TRIAL_WORK = 1_500_000;

  private final Runs runs;
  private final Presolved presolved;
  private final @Nullable RealConstraints reals;
  private final boolean isMostlyLinear;
  private final Function<IntVariable, String> names;
  private @Nullable BranchAndCut search;
  private long work;

  LpSearch(
      Runs runs,
      Presolved presolved,
      @Nullable RealConstraints reals,
      boolean isMostlyLinear,
      Function<IntVariable, String> names) {
    this.runs = runs;
    this.presolved = presolved;
    this.reals = reals;
    this.isMostlyLinear = isMostlyLinear;
    this.names = names;
  }

  @Override
  public String name() {
    return "LP";
  }

  @Override
  public double share() {
    BranchAndCut built = search;
    boolean lacksSolution = runs.decisions.best() == null;
    double closed = built == null || lacksSolution ? 0 : built.gapClosed();
    double promise = Math.scalb(PROMISE, built == null ? 0 : -built.failures);
    // Until a dive has shown what it can find, the gap says little.
    double trial =
        built != null && built.attempts > 1
            ? 0
            : (reals == null ? 1 : GREATEST_SHARE) / (1 + Math.pow((double) work / TRIAL_WORK, 2));
    // A poor solution makes a good relaxation look weak, so one that may yet find better keeps a
    // share.
    double needed =
        reals == null
            ? 0
            : lacksSolution ? Math.max(2, promise) : closed > PROMISING_PART ? promise : 0;
    double earned = closed > 0 ? GREATEST_SHARE * Math.pow(Math.min(1, closed), POWER) : 0;
    double given = !isMostlyLinear ? LEAST_SHARE : reals == null ? LINEAR_SHARE : LINEAR_REAL_SHARE;
    return given + Math.max(Math.max(trial, needed), earned);
  }

  @Override
  public void step() {
    long start = runs.log.work();
    BranchAndCut present = search;
    if (present != null && !present.isOutdated()) {
      present.step();
    } else {
      BranchAndCut built = new BranchAndCut(runs, presolved, reals, isMostlyLinear, this::nameOf);
      if (present != null) {
        built.inherit(present);
      }
      search = built;
    }
    work += runs.log.work() - start;
  }

  private String nameOf(int term) {
    IntVariable x = presolved.variableOf(term);
    return x == null ? "a condition" : names.apply(x);
  }
}
