package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A search with lazy constraints, as rounds of constraint generation. Each round solves the model
 * with the constraints found so far, and shows every candidate to the callback.
 *
 * <p>A constraint is never added to a running search, since presolve has relied on there being no
 * others. So each round is an exact solve of a relaxation: its bound and its refutation hold for
 * the whole model, and so does its optimum if the callback accepts that.
 */
final class LazyRounds {
  /** A round goes on for so many nodes after a rejection, to gather more constraints. */
  private static final long PATIENCE = 500;

  private static final long NEVER = Long.MAX_VALUE;

  private final Solver solver;
  private final Function<? super Solution, ? extends Collection<Constraint>> callback;
  private final ModelData problem;
  private final @Nullable Objective objective;

  // One thread at a time reports a candidate.
  private final List<Constraint> pending = new ArrayList<>();
  private @Nullable Solution candidate;
  private boolean isRejected;
  private @Nullable Solution best;
  private long accepted;

  private volatile long lastNode = NEVER;
  private volatile boolean hasEnough;

  // Of all rounds.
  private @Nullable Rational bound;
  private long nodes;
  private long failures;
  private Duration elapsed = Duration.ZERO;

  /** The constraints that are found are added to the problem, which must be a copy. */
  LazyRounds(
      Solver solver,
      Function<? super Solution, ? extends Collection<Constraint>> callback,
      ModelData problem,
      @Nullable Objective objective) {
    this.solver = solver;
    this.callback = callback;
    this.problem = problem;
    this.objective = objective;
  }

  Result run(Map<Integer, Rational> hints, Limits limits) {
    while (true) {
      Result round = round(best == null ? hints : Hints.of(best), limits);
      Limit limit = round.stoppedBy().orElse(null);
      if (limit == null && !isRejected && isFinal(round)) {
        return new Result(round, nodes, failures, elapsed);
      }
      if (hasEnough || nodes >= solver.nodeLimit) {
        return unproved(hasEnough ? Limit.SOLUTIONS : Limit.NODES);
      }
      boolean wasCutShort = limit == Limit.CANCELLATION && !limits.isCancelled();
      // A proof or a gap means nothing if its solution was rejected.
      if (!wasCutShort && !(isRejected && (limit == null || limit == Limit.GAP))) {
        return unproved(limit);
      }
    }
  }

  /** The callback has not seen the far solutions that would make a relaxation unbounded. */
  private boolean isFinal(Result round) {
    return round.status() == Status.OPTIMAL
        || round.status() == Status.INFEASIBLE
        || objective == null;
  }

  private Result round(Map<Integer, Rational> hints, Limits limits) {
    candidate = null;
    isRejected = false;
    lastNode = NEVER;
    ModelData relaxation = problem.with(problem.statements);
    relaxation.listener = this::examine;
    Limits own = limits.child();
    own.stopWhen(
        () -> {
          if (hasEnough || (lastNode != NEVER && solver.nodes() >= lastNode)) {
            own.cancel();
            return true;
          }
          return false;
        });
    Result round =
        solver.searchOnce(
            relaxation, hints, own.child(), objective, solver.nodeLimit - nodes, Long.MAX_VALUE);
    // A solution that only equals the hints is not shown to a listener.
    round.solution().filter(last -> !last.equals(candidate)).ifPresent(this::examine);
    round
        .bound()
        .filter(found -> bound == null || isBetter(bound, found))
        .ifPresent(b -> bound = b);
    nodes += round.nodes();
    failures += round.failures();
    elapsed = elapsed.plus(round.elapsed());
    pending.forEach(problem::addLazily);
    pending.clear();
    return round;
  }

  private void examine(Solution solution) {
    List<Constraint> given =
        List.copyOf(requireNonNull(callback.apply(solution), "the lazy constraints are null"));
    candidate = solution;
    // Each one is evaluated, so that a constraint of another model is always refused.
    isRejected = given.stream().map(solution::holds).toList().contains(false);
    if (isRejected) {
      pending.addAll(given);
      lastNode = Math.min(lastNode, solver.nodes() + PATIENCE);
      Solution known = best;
      best = known != null && given.stream().allMatch(known::holds) ? known : null;
      return;
    }
    // The round prunes by a true solution again, so it may go on to its proof.
    lastNode = NEVER;
    if (best == null || isBetter(value(solution), value(best))) {
      best = solution;
      hasEnough = ++accepted >= solver.solutionLimit;
      problem.listener.accept(solution);
    }
  }

  private Rational value(Solution solution) {
    return objective == null ? Rational.ZERO : solution.value(objective.asReal());
  }

  private boolean isBetter(Rational value, Rational other) {
    return objective != null && objective.isBetter(value, other);
  }

  private Result unproved(@Nullable Limit limit) {
    Rational value = best == null || objective == null ? null : value(best);
    return new Result(Result.unproved(best, value, bound, limit), nodes, failures, elapsed);
  }
}
