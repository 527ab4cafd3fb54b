package dev.trestle.search;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Rows;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a first solution where the model itself limits the objective, as a budget does. A tight
 * limit makes any solution as hard to find as a good one. Without it solutions are easy, and the
 * search can improve them step by step until one is within the limit.
 */
final class SoftCostLimit implements Worker {
  private static final long FIRST_BUDGET = 2_000_000;
  private static final long GREATEST_BUDGET = 30_000_000;

  private final SubproblemSolver solver;
  private final Problem problem;
  private final int row;
  private final AdaptiveShare share = new AdaptiveShare(0.05, 2, 5 * FIRST_BUDGET);
  private long budget = FIRST_BUDGET;

  /** The best solution without the limit. */
  private @Nullable FoundSolution relaxed;

  private SoftCostLimit(SubproblemSolver solver, int row) {
    this.solver = solver;
    this.row = row;
    problem = solver.problem();
  }

  /** Gives no worker unless some row is an upper bound on the objective. */
  static List<Worker> forProblem(SubproblemSolver solver) {
    Problem problem = solver.problem();
    return IntStream.range(0, problem.rows().size())
        .filter(i -> limitsCost(problem, i))
        .limit(1)
        .<Worker>mapToObj(i -> new SoftCostLimit(solver, i))
        .toList();
  }

  private static boolean limitsCost(Problem problem, int i) {
    Rows rows = problem.rows();
    LinearForm<Unknown> objective = problem.objective();
    if (objective == null
        || problem.nonlinearCost() != null
        || rows.length(i) != objective.size()
        || !rows.isPlain(i)
        || rows.relation(i) != Relation.LE) {
      return false;
    }
    return rows.form(i, problem.variables().unknowns()::get)
        .withConstant(Rational.ZERO)
        .primitive()
        .equals(objective.withConstant(Rational.ZERO).primitive());
  }

  @Override
  public String name() {
    return "soft cost limit";
  }

  @Override
  public double share() {
    return solver.best() == null ? share.value() : 0;
  }

  @Override
  public boolean step(long unused) {
    long start = solver.work();
    Restriction restriction = new Restriction(problem);
    restriction.drop(row);
    FoundSolution known = relaxed;
    Subproblem part = solver.subproblem(restriction, known == null ? null : known.score());
    if (known != null) {
      part.startFrom(known.values());
    }
    solver.search(part, budget);
    budget = Math.min(GREATEST_BUDGET, 2 * budget);
    FoundSolution found = part.found();
    share.record(solver.work() - start, found != null);
    if (found == null) {
      return false;
    }
    relaxed = found;
    LinearForm<Unknown> excess = problem.rows().form(row, problem.variables().unknowns()::get);
    return Witness.Value.of(excess, x -> found.values().get(x.index())).high().signum() <= 0
        && solver.post(found);
  }
}
