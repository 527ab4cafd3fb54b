package dev.trestle.search.lcg;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Restarts;
import java.util.function.IntSupplier;

/**
 * Complete runs between restarts, by activity or by the user's phases. After a solution that came
 * easily, the next run first asks for a much better one, so the objective does not creep down.
 */
final class RestartSearch implements Policy {
  private static final int RESTART_UNIT = 100;

  /** A solution that took no more conflicts than this came easily. */
  private static final int EASY = 50;

  private static final double ADVICE_SHARE = 0.5;

  private final Runs runs;
  private final boolean advised;
  private final Restarts restarts = new Restarts();
  private long count;

  /** How far below the incumbent the next run aims. */
  private long stride;

  RestartSearch(Runs runs, boolean advised) {
    this.runs = runs;
    this.advised = advised;
  }

  @Override
  public String name() {
    return advised ? "advice" : "restarts";
  }

  @Override
  public double share() {
    return !advised ? 1 : runs.decisions.hasPhases() ? ADVICE_SHARE : 0;
  }

  @Override
  public void step() {
    runs.learner.collectLiterals();
    Decisions decisions = runs.decisions;
    Literals literals = runs.log.literals();
    int aim = aim();

    IntSupplier source =
        () ->
            literals.isOpen(aim)
                ? aim
                : advised ? decisions.byPhases() : decisions.byActivity(true);
    long length = RESTART_UNIT * Restarts.luby(++count);
    boolean found =
        runs.run(Runs.NO_ASSUMPTIONS, source, restarts.after(length).until(runs.endOfTurn()))
            == Learner.Result.LEAF;
    stride =
        !found
            ? stride / 8
            : restarts.conflicts() <= EASY ? Math.min(IntVariable.LIMIT, 2 * stride + 1) : stride;
  }

  private int aim() {
    ObjectiveSum objective = runs.objective;
    if (objective == null || stride == 0) {
      return Literals.TRUE;
    }
    long limit = -runs.log.bound(objective.view ^ 1);
    return runs.log
        .literals()
        .ofView(
            objective.view ^ 1,
            Math.min(stride, (limit - runs.log.bound(objective.view)) / 2) - limit);
  }
}
