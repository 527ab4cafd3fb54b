package dev.trestle.search;

import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.diving.FloatIncumbent;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.SubproblemResult;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.task.SearchRequest;
import dev.trestle.search.task.Task;
import java.util.List;
import java.util.Map;

/** The heuristics' context for some formulas, with no search beside it. */
public final class HeuristicRun {
  public final Limits limits = Limits.none();
  public final Statistics statistics;
  public final SharedIncumbent incumbent;
  private final PresolvedModel presolved;
  private final SubproblemSolver solver;

  /** The unknowns that have hints are kept by presolve. */
  public HeuristicRun(
      List<Unknown> unknowns, List<TermNode> formulas, TermNode cost, Map<Unknown, Long> hints) {
    Engine engine = new Engine(limits);
    statistics = engine.statistics();
    SearchRequest.Phase kept =
        new SearchRequest.Phase(List.copyOf(hints.keySet()), LabelingStrategy.AUTO);
    SearchRequest request =
        new SearchRequest(unknowns, List.of(), List.of(kept), true, false, hints, null);
    presolved =
        new PresolvedModel(new Task(request, formulas, Sort.REAL, cost, false, unknowns), engine);
    incumbent = new SharedIncumbent(Aim.BEST, false, statistics, solution -> {});
    solver = new SubproblemSolver(presolved, incumbent, engine, 1);
  }

  public HeuristicContext context() {
    return solver;
  }

  /** Solves the subproblem in which the hints are fixed. */
  public SubproblemResult solveAtHints() {
    Problem problem = solver.problem();
    Restriction restriction = new Restriction(problem);
    presolved.request().start().forEach((x, value) -> restriction.fix(x.index(), value));
    return solver.solve(restriction, Long.MAX_VALUE / 2);
  }

  /** Stands in for the LP. */
  public void setRelaxation(double[] point) {
    incumbent.pool().setRelaxation(point);
  }

  public List<Worker> softCostLimit() {
    return SoftCostLimit.forProblem(solver);
  }

  public List<Worker> decompositions() {
    return solver.decompositions();
  }

  public Rational best() {
    return incumbent.score() == null ? null : incumbent.score().value().low();
  }

  public FloatIncumbent floatIncumbent() {
    return solver.floatIncumbent();
  }
}
