package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Refusal;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import dev.trestle.search.task.SearchRequest;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem over integers, reals and terms.
 *
 * <pre>{@code
 * Model model = new Model();
 * IntVar trucks = model.intVar("trucks", 0, 20);
 * RealVar tonnes = model.realVar("tonnes", 31, 100);
 * RealVar fleet = model.bridge(trucks);
 * model.post(tonnes.le(fleet.times(7.5)));
 * Result best = model.minimize(fleet.times(120).plus(tonnes.times(0.8)));
 * }</pre>
 *
 * <p>A model only records what it is told. Each call that solves it loads it afresh, so it can be
 * solved, extended and solved again, and an exception leaves it as it was. One thread at a time may
 * use it, except that any thread may {@link #cancel} it and ask for its {@link #progress}.
 */
public final class Model extends VariableFactory {
  static {
    ModelAccess.provide(new Internals());
  }

  final Solver solver = new Solver(this, problem);
  final Map<ModelData.Statement, Constraint.OrderedSet> orderedSets = new HashMap<>();
  private int unlabelled;

  /** Makes an empty model, with projection on and no time limit. */
  public Model() {}

  /** Adds a constraint that every solution must satisfy. */
  public void post(Constraint constraint) {
    add(ModelData.Numeric.numbered("constraint " + ++unlabelled, constraint), constraint);
  }

  /** Adds a constraint, with a label for {@link #why} to call it by. */
  public void post(String label, Constraint constraint) {
    add(new ModelData.Numeric(requireNonNull(label), constraint.operand.node()), constraint);
  }

  private void add(ModelData.Statement statement, Constraint constraint) {
    Operand.commonOwner(this, constraint.operand.owner());
    problem.statements.add(statement);
    if (constraint.set != null) {
      orderedSets.put(statement, constraint.set);
    }
  }

  /** Adds the constraint that two terms are equal. A term cannot contain itself. */
  public void unify(Term left, Term right) {
    relate(left, right, true);
  }

  /** Adds the constraint that two terms differ. */
  public void differ(Term left, Term right) {
    relate(left, right, false);
  }

  private void relate(Term left, Term right, boolean equal) {
    Operand.commonOwner(this, Operand.commonOwner(left.owner, right.owner));
    problem.statements.add(new ModelData.Symbolic(left, right, equal));
  }

  /**
   * Makes searches branch on these variables, after those of earlier calls and before all others.
   * On the others, and on any that are unbounded, the solver branches as it sees fit.
   */
  public void branchOn(List<? extends IntVar> variables, Branching... options) {
    variables.forEach(variable -> Operand.commonOwner(this, variable.operand.owner()));
    try {
      problem.phases.add(
          new SearchRequest.Phase(ModelData.unknowns(variables), Branching.strategy(options)));
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }

  /**
   * Chooses how a variable keeps its values. Solving throws an {@link IllegalStateException} if the
   * constraints do not bound it within what the representation can hold.
   */
  public void represent(IntVar variable, Representation representation) {
    Operand.commonOwner(this, variable.operand.owner());
    problem.representations.put(variable, requireNonNull(representation));
  }

  /** Says whether constraints and bounds cross the bridges. That changes only the time taken. */
  public void setProjection(boolean on) {
    problem.projection = on;
  }

  /**
   * Seeds the random choices of the search. The same seed gives the same search. The default is 0.
   */
  public void setSeed(long seed) {
    problem.seed = seed;
  }

  /**
   * Says whether the solver may take what {@link #branchOn} says as mere advice, and mix it with
   * its own search. The default is to keep to it.
   */
  public void setFreeSearch(boolean on) {
    problem.freeSearch = on;
  }

  /**
   * Says whom to show each solution that {@code solve}, {@code minimize} or {@code maximize} finds
   * on its way. The listener runs on one solving thread at a time, and may {@link #cancel}. Null
   * removes it.
   */
  public void setListener(@Nullable Consumer<? super Solution> listener) {
    problem.listener = listener == null ? solution -> {} : listener;
  }

  /**
   * Adds constraints that are too many to post. The callback is shown each candidate, and returns
   * constraints that every solution must satisfy. The candidate is a solution unless it breaks one
   * of them. The callback runs on one solving thread at a time, and must not change the model.
   * While there is one, {@link #solutions()} and {@link #count} throw an {@link
   * IllegalStateException}. Null removes it.
   */
  public void setLazyConstraints(
      @Nullable Function<? super Solution, ? extends Collection<Constraint>> callback) {
    solver.lazy = callback;
  }

  /**
   * Lets each later call that solves use up to so many threads, from 1 (the default) to 1024. The
   * set of solutions, their count and the optimum stay the same, but not their order, nor which of
   * several is found. A {@link Filter} is then run by several threads at once. Close a stream that
   * you do not read to its end, to stop its threads.
   */
  public void setThreads(int threads) {
    problem.executor = new Threads(threads);
  }

  /**
   * Makes each later call that solves add itself to a report, and use one thread. Null ends that.
   */
  public void setReport(@Nullable Report report) {
    problem.report = report == null ? null : report.page;
  }

  /** Returns how far the latest call or stream has come. */
  public Progress progress() {
    return solver.progress();
  }

  /** Limits each later call that solves, from its start. Null lifts the limit. */
  public void setTimeLimit(@Nullable Duration limit) {
    if (limit != null && limit.isNegative()) {
      throw new IllegalArgumentException("the time limit is negative: " + limit);
    }
    solver.timeLimit = limit;
  }

  /**
   * Stops each later optimisation once its {@linkplain Result#gap gap} is at most this fraction.
   * The default, 0, is no limit.
   */
  public void setGapLimit(Number gap) {
    Rational limit = Operand.exact(gap);
    if (limit.signum() < 0) {
      throw new IllegalArgumentException("the gap limit is negative: " + gap);
    }
    solver.gapLimit = limit;
  }

  /** Stops each later search soon after so many nodes. {@link Long#MAX_VALUE} is no limit. */
  public void setNodeLimit(long nodes) {
    solver.nodeLimit = Solver.positive("node", nodes);
  }

  /** Like a time limit, in units of about 0.1 microseconds, but each run gives the same result. */
  public void setWorkLimit(long work) {
    solver.workLimit = Solver.positive("work", work);
  }

  /** Stops each later optimisation at so many solutions. {@link Long#MAX_VALUE} is no limit. */
  public void setSolutionLimit(long solutions) {
    solver.solutionLimit = Solver.positive("solution", solutions);
  }

  /**
   * Says whom to give the lines of a progress log, such as {@code System.out::println}, or null.
   */
  public void setLog(@Nullable Consumer<? super String> log) {
    solver.log = log;
  }

  /** Suggests a value, within the variable's bounds, for later searches to try first. */
  public void hint(IntVar variable, long value) {
    hint(variable.toReal(), value);
  }

  /** Suggests a value for a variable. Hints for all of them that make a solution count as found. */
  public void hint(RealExpr variable, Number value) {
    Operand.commonOwner(this, variable.operand.owner());
    solver.hints.put(variable.operand, Operand.exact(value));
  }

  /** Suggests all the values of a solution of this model. */
  public void hint(Solution solution) {
    Operand.commonOwner(this, solution.model());
    solver.hints.putAll(solution);
  }

  /**
   * Forgets the hints, and the last solution, which stands in for them once constraints are added.
   */
  public void clearHints() {
    solver.hints.clear();
  }

  /** Makes later calls hold to these constraints too, in place of the earlier assumptions. */
  public void setAssumptions(List<Constraint> assumptions) {
    assumptions.forEach(assumption -> Operand.commonOwner(this, assumption.operand.owner()));
    solver.assumptions = List.copyOf(assumptions);
  }

  /** Stops the calls and streams now running, as if at their time limit. So does an interrupt. */
  public void cancel() {
    solver.cancel();
  }

  /**
   * Cancels each later call once a condition holds, such as {@code flag::get}. Unlike {@link
   * #cancel}, this also stops a call that starts afterwards. It is tested often and on any thread,
   * so it must be quick. Null removes it.
   */
  public void cancelWhen(@Nullable BooleanSupplier condition) {
    solver.cancellation = condition;
  }

  /** Looks for one solution. */
  public Result solve() {
    return solver.solve();
  }

  /**
   * Returns one solution for each assignment of the integer variables that has any, searching only
   * as far as the stream is read. The stream throws {@link IllegalStateException} if an integer
   * variable is unbounded, and {@link SearchStoppedException} at the time limit.
   */
  public Stream<Solution> solutions() {
    return solutions(problem.integers);
  }

  /**
   * Like {@link #solutions()}, with one solution for each assignment of just these variables and of
   * those given to {@link #branchOn}.
   */
  public Stream<Solution> solutions(List<? extends IntVar> variables) {
    variables.forEach(variable -> Operand.commonOwner(this, variable.operand.owner()));
    return Listing.stream(solver.startListing(), List.copyOf(new LinkedHashSet<>(variables)));
  }

  /** Returns how many {@link #solutions()} there are, much faster than a stream counts them. */
  public long count() {
    try {
      return solver.startListing().count();
    } catch (LimitReached limit) {
      throw new SearchStoppedException(limit);
    }
  }

  /** Looks for the solution with the least objective. */
  public Result minimize(IntExpr objective) {
    return optimize(List.of(Objective.minimize(objective)));
  }

  /** Looks for the solution with the least objective. */
  public Result minimize(RealExpr objective) {
    return optimize(List.of(Objective.minimize(objective)));
  }

  /** Looks for the solution with the greatest objective. */
  public Result maximize(IntExpr objective) {
    return optimize(List.of(Objective.maximize(objective)));
  }

  /** Looks for the solution with the greatest objective. */
  public Result maximize(RealExpr objective) {
    return optimize(List.of(Objective.maximize(objective)));
  }

  /**
   * Optimises each objective in turn, among the solutions that are best for those before it. The
   * result is OPTIMAL only if that is proved for all. Its objective, bound and gap are the first's.
   */
  public Result optimize(List<Objective> objectives) {
    objectives.forEach(objective -> Operand.commonOwner(this, objective.operand.owner()));
    return objectives.isEmpty() ? solve() : solver.optimize(List.copyOf(objectives));
  }

  /** Like {@link #bestSolutions(int, Objective, List)}, for all the integer variables. */
  public List<Result> bestSolutions(int count, Objective objective) {
    return bestSolutions(count, objective, problem.integers);
  }

  /**
   * Returns up to so many of the best solutions, of which any two differ in one of these variables.
   * A result is OPTIMAL if it is proved the best apart from those before it. The list is shorter if
   * there are no more solutions, or if it ends with an UNKNOWN or UNBOUNDED result.
   */
  public List<Result> bestSolutions(
      int count, Objective objective, List<? extends IntVar> variables) {
    Operand.commonOwner(this, objective.operand.owner());
    variables.forEach(variable -> Operand.commonOwner(this, variable.operand.owner()));
    Solver.positive("solution", count);
    return solver.best(count, objective, List.copyOf(variables));
  }

  /**
   * Returns the {@link #conflict} for people to read, or nothing if there is none. A constraint is
   * given by its label, or if it has none, by its number and its text.
   */
  public List<String> why() {
    return solver.why();
  }

  /**
   * Returns constraints that conflict, or nothing unless the model is proved to have no solution.
   * Constraints without labels are "constraint 1" and so on. The set is minimal, or else says that
   * it is not known to be: at the time limit, or if some part of the model could not be decided.
   */
  public Optional<Conflict> conflict() {
    return solver.conflict();
  }

  /**
   * Returns assumptions that cannot hold together, or nothing unless that is proved. None of them
   * can be spared, unless time ran out or a part was undecided. An empty list blames the model
   * itself.
   */
  public Optional<List<Constraint>> conflictingAssumptions() {
    return solver.conflictingAssumptions();
  }

  /**
   * Returns the labels of the constraints on numbers that a solution breaks. They are evaluated as
   * they were posted, without any solver. A value that is only enclosed breaks a constraint if its
   * whole enclosure does.
   */
  public List<String> violations(Solution solution) {
    Operand.commonOwner(this, solution.model());
    return problem.statements.stream()
        .filter(
            statement ->
                statement instanceof ModelData.Numeric numeric
                    && !solution.admits(numeric.formula()))
        .map(ModelData.Statement::label)
        .toList();
  }

  /** Returns the numeric variables and the constraints, a line for each. */
  @Override
  public String toString() {
    return Internals.listing(problem);
  }
}
