package dev.trestle.search.presolve;

import dev.trestle.kernel.Limits;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Rows;
import java.util.stream.IntStream;

/**
 * Makes a problem smaller, exactly. If the problem has an optimum, so has what is left, at the same
 * cost; and each solution of what is left gives one of the problem.
 */
public final class Presolver {
  private Presolver() {}

  /** Presolves the problem of a reduction, and returns both steps as one. */
  public static Reduction after(Reduction first, Limits limits) {
    Problem given = first.problem();
    Rows rows = given.rows();
    if (given.isRefuted()
        || IntStream.range(0, rows.size()).noneMatch(i -> LinearPresolve.takes(rows, i))) {
      return first;
    }
    return simplified(first.then(new LinearPresolve(given, limits).run()), limits);
  }

  /** Propagates what is fixed through the constraints that linear presolve does not see. */
  public static Reduction simplified(Reduction first, Limits limits) {
    Problem given = first.problem();
    Rows rows = given.rows();
    boolean isLinear =
        given.clauses().size() == 0
            && given.globals().isEmpty()
            && given.formulas().isEmpty()
            && rows.size() > 0
            && IntStream.range(0, rows.size()).allMatch(i -> LinearPresolve.takes(rows, i));
    return isLinear || given.isRefuted()
        ? first
        : first.then(given.restrict(new Restriction(given), limits));
  }
}
