package dev.trestle.search.lcg;

import static dev.trestle.fd.learning.Inequality.opposite;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Restarts;
import java.util.function.IntSupplier;

/**
 * Complete CDCL search with Luby restarts, branching by VSIDS or by the user's search phases.
 *
 * <p>It also does objective probing. After a solution that took few conflicts, the next run first
 * asks for a much better one, so the objective does not creep down in small steps.
 */
final class RestartSearch implements Policy {
  /**
   * The tuning values. Where no source is named, the default was tuned by trial.
   *
   * @param restartUnit the conflicts for each unit of the Luby sequence. Raising it makes restarts
   *     rarer. The default is MiniSat's.
   * @param easyConflicts a solution within this many conflicts doubles the stride of objective
   *     probing. Raising it makes probing bolder.
   * @param strideCut a run without a solution divides the stride by this. Raising it ends probing
   *     sooner.
   * @param adviceShare the work for the user's phases, relative to that for VSIDS. Raising it
   *     trusts the user more.
   */
  private record Options(int restartUnit, int easyConflicts, int strideCut, double adviceShare) {}

  private static final Options OPTIONS =
      new Options(
          /* restartUnit= */ 100,
          /* easyConflicts= */ 50,
          /* strideCut= */ 8,
          /* adviceShare= */ 0.5);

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

  boolean isAdvised() {
    return advised;
  }

  @Override
  public String name() {
    return advised ? "advice" : "restarts";
  }

  @Override
  public double share() {
    return !advised ? 1 : runs.decisions.hasPhases() ? OPTIONS.adviceShare() : 0;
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
    // A fixed order comes back to the same place, so a restart helps it only after a solution.
    long length =
        OPTIONS.restartUnit()
            * (advised && decisions.best() == null ? ++count : Restarts.luby(++count));
    boolean found =
        runs.run(Runs.NO_ASSUMPTIONS, source, restarts.after(length).until(runs.endOfTurn()))
            == Learner.Result.LEAF;
    if (!found) {
      stride /= OPTIONS.strideCut();
    } else if (restarts.conflicts() <= OPTIONS.easyConflicts()) {
      stride = Math.min(IntVariable.LIMIT, 2 * stride + 1);
    }
  }

  /** The literal that the objective improves by the stride, or by half the gap if that is less. */
  private int aim() {
    ObjectiveSum objective = runs.objective;
    if (objective == null || stride == 0) {
      return Literals.TRUE;
    }
    long limit = -runs.log.bound(opposite(objective.view));
    long step = Math.min(stride, (limit - runs.log.bound(objective.view)) / 2);
    return runs.log.literals().ofView(opposite(objective.view), step - limit);
  }
}
