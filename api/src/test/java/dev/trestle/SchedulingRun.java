package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.SubproblemResult;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.scheduling.SchedulingHeuristics;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Runs one scheduling heuristic alone. The model itself judges the decisions that it hands in. */
final class SchedulingRun extends LoneContext {
  private static final long MAX_WORK = 20_000_000;

  /** How many hand-ins were no solutions. */
  int rejections;

  private final Model model;
  private final RealExpr cost;
  private final List<Operand> decisions = new ArrayList<>();

  private double reached = Double.POSITIVE_INFINITY;

  /** The cost is null if any solution will do. The decisions are variables. */
  SchedulingRun(Model model, RealExpr cost, List<?> decided) {
    super(model, cost);
    this.model = model;
    this.cost = cost;
    decided.forEach(
        x -> decisions.add(x instanceof IntExpr i ? i.operand : ((RealExpr) x).operand));
  }

  List<String> names() {
    return SchedulingHeuristics.forProblem(this).stream().map(Worker::name).toList();
  }

  /** Asserts that a heuristic finds the optimum that the solver proves. */
  void assertOptimal(String name) {
    assertReaches(name, model.minimize(cost).objective().orElseThrow().doubleValue());
  }

  /** Asserts that a heuristic finds a solution of some cost, and hands in nothing else. */
  void assertReaches(String name, double wanted) {
    assertEquals(wanted, run(name, wanted), 1e-9);
    assertEquals(0, rejections);
  }

  /** Returns the least cost that it finds, and stops at one that is good enough. */
  double run(String name, double enough) {
    Worker worker = SchedulingHeuristics.forProblem(this).get(names().indexOf(name));
    while (reached > enough + 1e-9 && work() < MAX_WORK && worker.share() > 0) {
      worker.step(20_000);
    }
    return reached;
  }

  @Override
  public SubproblemResult solve(Restriction restriction, long budget) {
    Reduction left = presolved.then(problem().restrict(restriction, Limits.none()));
    Result result = left.problem().isRefuted() ? null : complete(left);
    if (result == null || result.solution().isEmpty()) {
      rejections++;
      return new SubproblemResult(false, true);
    }
    reached = Math.min(reached, cost == null ? 0 : result.value(cost).doubleValue());
    return new SubproblemResult(true, true);
  }

  /** The decisions are fixed by now, so it does not matter what the other variables are given. */
  private Result complete(Reduction left) {
    List<Witness.Value> values =
        left.postsolve()
            .apply(
                IntStream.range(0, left.problem().variables().size())
                    .mapToObj(j -> left.problem().variables().range(j).simplest())
                    .map(Witness.Value::exactly)
                    .toList());
    List<Constraint> fixings = new ArrayList<>();
    for (Operand decision : decisions) {
      Unknown unknown = (Unknown) decision.node();
      Rational value = values.get(unknown.index()).low();
      fixings.add(
          unknown.sort() == Sort.INT
              ? new IntExpr(decision).eq(value.numerator().longValueExact())
              : new RealExpr(decision).eq(value));
    }
    model.setAssumptions(fixings);
    Result result = cost == null ? model.solve() : model.minimize(cost);
    model.setAssumptions(List.of());
    return result;
  }
}
