package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Refusal;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.number.Rational;
import dev.trestle.search.task.SearchRequest;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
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
public final class Model {
  static {
    ModelAccess.provide(new Internals());
  }

  final ModelData problem = new ModelData();
  final Solver solver = new Solver(this, problem);
  final Map<ModelData.Statement, Constraint.OrderedSet> orderedSets = new HashMap<>();
  private int unlabelled;

  /** Makes an empty model, with projection on and no time limit. */
  public Model() {}

  private Operand declare(Sort sort, String name) {
    problem.names.add(requireNonNull(name));
    Unknown unknown = new Unknown(sort, problem.unknowns.size());
    problem.unknowns.add(unknown);
    return new Operand(unknown, this);
  }

  private <V extends IntVar> V add(V variable) {
    problem.integers.add(variable);
    return variable;
  }

  private void bound(Operand variable, String name, Constraint bounds) {
    post(Matrix.BOUNDS_OF + name, bounds);
    solver.hints.declare(variable, bounds);
  }

  private static <V> List<V> several(String name, int count, Function<String, V> maker) {
    if (count < 0) {
      throw new IllegalArgumentException("the count of " + name + " is negative: " + count);
    }
    return IntStream.range(0, count).mapToObj(i -> maker.apply(name + "[" + i + "]")).toList();
  }

  /** Returns a new variable that may be any integer. */
  public IntVar intVar(String name) {
    return add(new IntVar(name, declare(Sort.INT, name)));
  }

  /** Returns a new variable between two bounds. If they cross, the model has no solution. */
  public IntVar intVar(String name, long min, long max) {
    IntVar variable = intVar(name);
    bound(variable.operand, name, variable.between(min, max));
    return variable;
  }

  /** Returns a new variable between two bounds of any size, of which either may be infinite. */
  public IntVar intVar(String name, Number min, Number max) {
    Rational low = Operand.bound(min, -1);
    Rational high = Operand.bound(max, 1);
    IntVar variable = intVar(name);
    bound(variable.operand, name, variable.within(low, high));
    return variable;
  }

  /** Returns so many new variables between two bounds, named {@code name[0]} and so on. */
  public List<IntVar> intVars(String name, int count, long min, long max) {
    return several(name, count, each -> intVar(each, min, max));
  }

  /** Returns a new variable that is 0 or 1. */
  public BoolVar boolVar(String name) {
    BoolVar variable = add(new BoolVar(name, declare(Sort.INT, name)));
    bound(variable.operand, name, variable.between(0, 1));
    return variable;
  }

  /** Returns so many new variables that are 0 or 1, named {@code name[0]} and so on. */
  public List<BoolVar> boolVars(String name, int count) {
    return several(name, count, this::boolVar);
  }

  /** Returns a new task of a size, which starts and ends within two times. */
  public IntervalVar intervalVar(String name, long earliest, long latest, long size) {
    IntervalVar.requireSize(name, size);
    return IntervalVar.of(intVar(name, earliest, Math.subtractExact(latest, size)), size);
  }

  /** Like {@link #intervalVar}, for a task that may be absent, and is if it does not fit. */
  public IntervalVar optionalIntervalVar(String name, long earliest, long latest, long size) {
    long end = Math.max(latest, Math.addExact(earliest, size));
    IntervalVar task = intervalVar(name, earliest, end, size).presentIf(boolVar(name + ".present"));
    if (end > latest) {
      post("the window of " + name, task.isPresent().not());
    }
    return task;
  }

  /** Returns a new variable that may be any real. */
  public RealVar realVar(String name) {
    return new RealVar(name, declare(Sort.REAL, name));
  }

  /** Returns a new variable between two bounds, of which either may be infinite. */
  public RealVar realVar(String name, Number min, Number max) {
    // A bad bound must throw before there is a variable.
    Operand.bound(min, -1);
    Operand.bound(max, 1);
    RealVar variable = realVar(name);
    bound(variable.operand, name, variable.between(min, max));
    return variable;
  }

  /** Returns so many new variables between two bounds, named {@code name[0]} and so on. */
  public List<RealVar> realVars(String name, int count, Number min, Number max) {
    return several(name, count, each -> realVar(each, min, max));
  }

  /** Returns a new real variable that is equal to an integer one. */
  public RealVar bridge(IntVar integer) {
    Operand.commonOwner(this, integer.operand.owner());
    RealVar real = realVar(integer.name());
    post("the bridge of " + integer.name(), integer.eq(real));
    return real;
  }

  /** Returns a new variable that may be any term. */
  public Term termVar(String name) {
    return new Term(Term.Kind.VARIABLE, requireNonNull(name), List.of(), null, this);
  }

  /** Adds a constraint that every solution must satisfy. */
  public void post(Constraint constraint) {
    post("constraint " + ++unlabelled, constraint);
  }

  /** Adds a constraint, with a label for {@link #why} to call it by. */
  public void post(String label, Constraint constraint) {
    Operand.commonOwner(this, constraint.operand.owner());
    problem.statements.add(new ModelData.Numeric(requireNonNull(label), constraint.operand.node()));
    if (constraint.set != null) {
      orderedSets.put(problem.statements.get(problem.statements.size() - 1), constraint.set);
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
   * on its way. The listener runs on one solving thread at a time, and may {@link #cancel}.
   */
  public void setListener(Consumer<? super Solution> listener) {
    problem.listener = requireNonNull(listener);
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

  /** Returns the labels of the {@link #conflict}, or none if there is none. */
  public List<String> why() {
    return conflict().map(Conflict::labels).orElse(List.of());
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
