package dev.trestle.search.lcg;

import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.mip.CdclRuns;
import dev.trestle.search.mip.OpenNodes;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The {@link Runs} of one thread, as branch and cut sees them. */
record LpRuns(Runs runs) implements CdclRuns {
  @Override
  public Learner learner() {
    return runs.learner;
  }

  @Override
  public @Nullable ObjectiveSum objective() {
    return runs.objective;
  }

  @Override
  public OpenNodes tree() {
    return runs.tree();
  }

  @Override
  public boolean toRoot() {
    return runs.toRoot();
  }

  @Override
  public Learner.Result search(
      @Nullable LpPropagator relaxation, int[] assumptions, IntSupplier source, Restarts restarts) {
    if (relaxation != null) {
      return runs.runWith(relaxation, assumptions, source, restarts);
    }
    return runs.run(
        assumptions,
        () -> {
          int literal = source.getAsInt();
          return literal != Learner.DONE ? literal : runs.decisions.byActivity(true);
        },
        restarts);
  }

  @Override
  public long solutions() {
    return runs.solutions();
  }

  @Override
  public @Nullable IntUnaryOperator towardBest() {
    return runs.towardBest();
  }

  @Override
  public boolean hasNews() {
    return runs.hasNews();
  }

  @Override
  public void raiseBound(double least) {
    runs.raiseBound(least);
  }

  @Override
  public void leaveOpen(String reason) {
    runs.leaveOpen(reason);
  }
}
