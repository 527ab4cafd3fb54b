package dev.trestle.search.exact;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.number.Rational;
import dev.trestle.real.lattice.LinearArithmetic;
import dev.trestle.real.search.Witness;
import dev.trestle.search.task.SolutionCheck;
import dev.trestle.search.task.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives a small model of linear rows and logic to {@link LinearArithmetic}. Branching on single
 * integers need not end where they have no bounds, and that search always does. It is slow on many
 * choices, so it takes {@linkplain ExactTurns turns} with the others.
 */
public final class LatticeSearch implements LinearArithmetic.Incumbent {
  /** Enough work for most models of a handful of variables. */
  public static final long SHORT_TURN = 300_000;

  private final Task task;
  private final Engine engine;
  private final SharedIncumbent incumbent;
  private final LinearArithmetic problem;

  private LatticeSearch(Task task, Engine engine, SharedIncumbent incumbent) {
    this.task = task;
    this.engine = engine;
    this.incumbent = incumbent;
    problem = new LinearArithmetic(engine);
    ArithmeticReader reader = new ArithmeticReader(problem, task.request().unknowns());
    task.formulas().forEach(formula -> problem.require(reader.condition(formula, true)));
    TermNode objective = task.objective();
    if (objective != null) {
      problem.setCost(reader.form(objective));
    }
  }

  /** Returns null if the task is too large, or not linear. */
  public static @Nullable LatticeSearch of(Task task, Engine engine, SharedIncumbent incumbent) {
    try {
      return new LatticeSearch(task, engine, incumbent);
    } catch (ArithmeticReader.Unsupported unsupported) {
      return null;
    }
  }

  /** Searches the whole problem for so much work. Returns whether that has settled it. */
  public boolean run(long work) {
    String worker = engine.statistics().worker();
    engine.statistics().nameWorker("lattice");
    if (!incumbent.isSettled() && problem.minimize(this, work)) {
      incumbent.close(incumbent.summary().unbounded() ? Summary.UNBOUNDED : Summary.NOTHING);
    }
    engine.statistics().nameWorker(worker);
    return incumbent.isSettled();
  }

  @Override
  public LinearArithmetic.@Nullable Best best() {
    Score score = incumbent.score();
    return score == null ? null : new LinearArithmetic.Best(score.value().high(), score.attained());
  }

  @Override
  public void accept(List<Rational> point, LinearArithmetic.@Nullable Best best) {
    Evaluation evaluation = new Evaluation(unknown -> Numeral.of(point.get(unknown.index())));
    if (!SolutionCheck.confirms(task.formulas(), evaluation, engine.limits())) {
      throw new IllegalStateException("a solution did not pass the check against the constraints");
    }
    incumbent.post(
        new FoundSolution(
            task.wanted().stream()
                .map(number -> Witness.Value.exactly(((Numeral) evaluation.of(number)).value()))
                .toList(),
            true,
            best == null ? null : new Score(Witness.Value.exactly(best.cost()), best.attained())));
    if (best == null) {
      incumbent.add(Summary.UNBOUNDED);
    }
  }

  @Override
  public void raiseBound(Rational least) {
    incumbent.raiseBound(least);
  }
}
