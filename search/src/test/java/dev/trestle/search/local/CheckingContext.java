package dev.trestle.search.local;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.number.Rational;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.SubproblemResult;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A context for one worker, which checks offers by itself and has no engine. */
final class CheckingContext implements HeuristicContext {
  final List<Restriction> subproblems = new ArrayList<>();
  double @Nullable [] hint;

  private final Problem problem;
  private final SplittableRandom random = new SplittableRandom(1);
  private long work;
  private @Nullable Candidate best;

  CheckingContext(Problem problem) {
    this.problem = problem;
  }

  static boolean holds(Problem problem, double[] values) {
    Variables variables = problem.variables();
    boolean holds = true;
    for (int j = 0; j < values.length; j++) {
      int tested = variables.tested(j);
      holds &= values[j] >= variables.low(j) - 1e-7 && values[j] <= variables.high(j) + 1e-7;
      holds &= !variables.isInteger(j) || variables.contains(j, (long) values[j]);
      holds &=
          tested < 0 || (values[j] == 1) == (values[tested] == (double) variables.testedValue(j));
    }
    Rows rows = problem.rows();
    for (int i = 0; i < rows.size(); i++) {
      double excess = rows.sum(i, values) - rows.limit(i);
      int sign = Math.abs(excess) < 1e-7 ? 0 : (int) Math.signum(excess);
      holds &= !Booleans.holds(rows.guard(i), values) || rows.relation(i).holds(sign);
    }
    ClauseList clauses = problem.clauses();
    for (int c = 0; c < clauses.size(); c++) {
      holds &=
          IntStream.range(clauses.start(c), clauses.end(c))
              .anyMatch(k -> Booleans.holds(clauses.literal(k), values));
    }
    Evaluation exact = new Evaluation(unknown -> Numeral.of(Rational.of(values[unknown.index()])));
    return holds
        && Stream.<TermNode>concat(problem.globals().stream(), problem.formulas().stream())
            .allMatch(formula -> exact.of(formula) == Compound.TRUE);
  }

  /** Gives turns to a worker until it has no share, or has done so much work. */
  @Nullable Candidate run(Worker worker, long most) {
    while (worker.share() > 0 && work < most) {
      worker.step(100_000);
    }
    return best;
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public SplittableRandom random() {
    return random;
  }

  @Override
  public void charge(long more) {
    work += more;
  }

  @Override
  public long work() {
    return work;
  }

  @Override
  public @Nullable Candidate best() {
    return best;
  }

  @Override
  public double @Nullable [] hint() {
    return hint;
  }

  @Override
  public double @Nullable [] relaxation() {
    return null;
  }

  @Override
  public boolean offer(double[] values) {
    double cost = problem.objectiveAt(values);
    if (!holds(problem, values) || (best != null && cost >= best.objective())) {
      return false;
    }
    best = new Candidate(values.clone(), List.of(), cost);
    return true;
  }

  @Override
  public double[] explore(Restriction restriction, long budget) {
    throw new UnsupportedOperationException();
  }

  @Override
  public SubproblemResult solve(Restriction restriction, long budget) {
    subproblems.add(restriction);
    work += budget;
    return new SubproblemResult(false, true);
  }
}
