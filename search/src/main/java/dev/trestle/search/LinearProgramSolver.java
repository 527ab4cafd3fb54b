package dev.trestle.search;

import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Engine;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.LpMethod;
import dev.trestle.search.diving.LinearRelaxation;
import dev.trestle.search.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem without integers by one LP, with none of the loading that a search needs. It
 * leaves the rare cases, such as an objective without a bound, to that search.
 */
final class LinearProgramSolver {
  /** A solve that takes more pivots than this for each number of the problem is given up. */
  private static final int PIVOTS_PER_ENTRY = 10;

  private final Problem problem;
  private final SharedIncumbent incumbent;
  private final Engine engine;
  private final LinearRelaxation lp;
  private long exactWork;

  LinearProgramSolver(Problem problem, SharedIncumbent incumbent, Engine engine, LpMethod method) {
    this.problem = problem;
    this.incumbent = incumbent;
    this.engine = engine;
    lp = new LinearRelaxation(problem, engine);
    lp.simplex.setMethod(method);
  }

  static boolean suits(Problem problem) {
    return !problem.isRefuted() && problem.isLinearProgram() && LinearRelaxation.suits(problem);
  }

  /** The work that it has done so far. */
  long work() {
    return lp.simplex.work() / FloatSimplex.STEPS_PER_UNIT + exactWork;
  }

  /** Returns whether it has handed in the optimum, or proved that there is no solution. */
  boolean prove(ProblemSearch.Caller caller) {
    Ending ending = solve(Double.POSITIVE_INFINITY);
    if (ending == Ending.OPTIMAL && problem.objective() != null) {
      ScaledIncumbent.announce(incumbent, lp.objective());
    }
    Certifier.Proof proof =
        ending == Ending.OPTIMAL || ending == Ending.INFEASIBLE
            ? lp.certify(ending)
            : Certifier.Plain.NOTHING;
    return proof instanceof Certifier.Optimal optimal
        ? handIn(lp.solution(optimal.values(), optimal.objective()), caller)
        : proof == Certifier.Plain.INFEASIBLE;
  }

  /** Hands in a solution that seems optimal, if that beats the best one. It proves nothing else. */
  void improve(ProblemSearch.Caller caller) {
    Score best = incumbent.score();
    double cutoff = best == null ? Double.POSITIVE_INFINITY : best.value().high().doubleValue();
    if (solve(cutoff) == Ending.OPTIMAL && lp.objective() < cutoff) {
      handIn(lp.exactSolution(lp.ranges()), caller);
    }
  }

  private Ending solve(double cutoff) {
    long before = engine.statistics().pivots();
    Ending ending =
        lp.solve(cutoff, (int) Math.min(Integer.MAX_VALUE, PIVOTS_PER_ENTRY * problem.size()));
    engine.statistics().add(Counter.LP_SOLVES, 1);
    engine.statistics().add(Counter.LP_PIVOTS, engine.statistics().pivots() - before);
    return ending;
  }

  private boolean handIn(@Nullable FoundSolution found, ProblemSearch.Caller caller) {
    engine.statistics().add(Counter.EXACT_SOLVES, 1);
    exactWork = lp.workOf(found);
    engine.limits().clock().charge(exactWork);
    return found != null && caller.accept(found.values(), true, found.score());
  }
}
