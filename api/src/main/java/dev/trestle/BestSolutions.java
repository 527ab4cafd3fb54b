package dev.trestle;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Finds the best few solutions by optimising again and again, each time with the last solution
 * forbidden. What a search finds on its way is kept in a pool. The best of that starts the next
 * search, and fills the list if a limit ends it.
 */
final class BestSolutions {
  private final Solver solver;
  private final ModelData problem;
  private final Objective objective;
  private final List<IntVar> variables;

  /** Solutions that are not forbidden yet, the best first. */
  private final List<Solution> pool = new ArrayList<>();

  /** The problem must be a copy. */
  BestSolutions(Solver solver, ModelData problem, Objective objective, List<IntVar> variables) {
    this.solver = solver;
    this.problem = problem;
    this.objective = objective;
    this.variables = variables;
  }

  List<Result> find(int count, Map<Integer, Rational> hints, Limits limits) {
    Consumer<? super Solution> listener = problem.listener;
    problem.listener =
        solution -> {
          keep(solution);
          listener.accept(solution);
        };
    List<Result> results = new ArrayList<>();
    Result stopped = null;
    while (results.size() < count) {
      Result result =
          stopped != null
              ? fromPool(stopped)
              : solver.search(
                  problem,
                  pool.isEmpty() ? hints : Hints.of(pool.get(0)),
                  limits.child(),
                  objective);
      if (result.status() == Status.INFEASIBLE) {
        break;
      }
      results.add(result);
      if (result.solution().isEmpty() || result.status() == Status.UNBOUNDED) {
        break;
      }
      forbid(result.solution().orElseThrow());
      stopped = stopped == null && Solver.endsTheCall(result) ? result : stopped;
    }
    return List.copyOf(results);
  }

  private void keep(Solution solution) {
    int place = 0;
    while (place < pool.size() && !objective.isBetter(value(solution), value(pool.get(place)))) {
      place++;
    }
    pool.add(place, solution);
  }

  private void forbid(Solution solution) {
    Constraint differs =
        Constraint.any(variables.stream().map(x -> x.ne(solution.bigValue(x))).toList());
    problem.statements.add(new ModelData.Numeric("a better solution", differs.operand.node()));
    pool.removeIf(other -> !other.holds(differs));
  }

  /** The bound of the search that was stopped holds for all the solutions that are left. */
  private Result fromPool(Result stopped) {
    Solution next = pool.isEmpty() ? null : pool.get(0);
    return Result.unproved(
        next,
        next == null ? null : value(next),
        stopped.bound().orElse(null),
        stopped.stoppedBy().orElse(null));
  }

  private Rational value(Solution solution) {
    return solution.value(objective.asReal());
  }
}
