package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.search.FreeSearch;
import dev.trestle.fd.search.Labeling;
import dev.trestle.fd.search.Strategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.expr.Unknown;
import dev.trestle.mediator.search.Labeler;
import dev.trestle.mediator.search.Optimizer;
import dev.trestle.mediator.search.Optimum;
import dev.trestle.mediator.search.Prover;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One attempt at a problem, in solvers of its own. */
final class Run {
  private final Model model;
  private final Problem problem;
  private final Mediator mediator;
  private final TermLoader terms;
  private final RunReport report;

  private @Nullable Labeler labeler;
  private boolean exhausted;
  private @Nullable Solution found;

  /** Whether some leaf could be neither proved nor refuted. */
  private boolean doubtful;

  Run(Model model, Problem problem, Limits limits) {
    this.model = model;
    this.problem = problem;
    this.mediator = new Mediator(new Settings(problem.projection, false), limits);
    mediator.fd().setSeed(problem.seed);
    this.report = new RunReport(problem, mediator);
    this.terms = new TermLoader(mediator.engine().trail());
  }

  Statistics statistics() {
    return mediator.engine().statistics();
  }

  private boolean load() {
    int[] aliases = problem.aliases();
    for (Unknown unknown : problem.unknowns) {
      mediator.engine().trail().commit();
      if (aliases[unknown.index()] == unknown.index()) {
        mediator.declare(unknown);
      } else {
        mediator.declareAlias(unknown, aliases[unknown.index()]);
      }
      mediator.name(unknown, problem.names.get(unknown.index()));
    }
    for (Problem.Statement statement : problem.statements) {
      mediator.engine().limits().check();
      mediator.engine().trail().commit();
      mediator.setOrigin(statement.label());
      if (!statement.post(mediator, terms)) {
        return false;
      }
    }
    problem.representations.forEach(this::represent);
    return true;
  }

  private void represent(IntVar variable, Representation representation) {
    try {
      representation.apply.accept(variables(List.of(variable)).get(0));
    } catch (Refusal refusal) {
      throw new IllegalStateException(variable + ": " + refusal.getMessage(), refusal);
    }
  }

  private List<IntVariable> variables(List<IntVar> declared) {
    return declared.stream()
        .map(variable -> mediator.integer((Unknown) variable.operand.node()))
        .toList();
  }

  /** Branches on the bounded variables as the user has prescribed. */
  private Brancher phases() {
    return Brancher.inTurn(
        problem.phases.stream()
            .filter(phase -> problem.prescribesSearch())
            .map(phase -> phase.strategy().on(mediator.fd(), open(phase.variables())))
            .toList());
  }

  private List<IntVariable> open(List<IntVar> declared) {
    return variables(declared).stream()
        .filter(variable -> !variable.isFixed() && Labeler.isBounded(variable))
        .toList();
  }

  /** Branches as the user asked, and then on the rest of these variables. */
  private Brancher search(List<IntVariable> variables) {
    if (!problem.freeSearch || !variables.stream().allMatch(IntVariable::isSmall)) {
      Set<IntVariable> rest = new LinkedHashSet<>(variables);
      for (Problem.Phase phase :
          problem.prescribesSearch() ? problem.phases : List.<Problem.Phase>of()) {
        variables(phase.variables()).forEach(rest::remove);
      }
      return phases().then(Strategy.AUTO.on(mediator.fd(), List.copyOf(rest)));
    }
    return new FreeSearch(
        mediator.fd(),
        variables,
        problem.phases.stream()
            .map(phase -> new Labeling(mediator.fd(), open(phase.variables()), phase.strategy()))
            .toList());
  }

  /** The next assignment of the listed integers that cannot be refuted, or null. */
  @Nullable Solution next(List<IntVar> listed) {
    if (labeler == null && !exhausted) {
      start(listed);
    }
    while (!exhausted && labeler != null && labeler.next()) {
      Solution solution = listed.size() == problem.integers.size() ? examineLeaf() : complete();
      if (solution != null) {
        report.add(() -> solution);
        report.conclude("stopped at a solution");
        return solution;
      }
    }
    report.conclude("complete");
    exhausted = true;
    return null;
  }

  long count() {
    if (report.isOn()) {
      return Stream.generate(() -> next(problem.integers)).takeWhile(Objects::nonNull).count();
    }
    start(problem.integers);
    long count = 0;
    // What is not listed is almost always fixed by what is, so only that is looked at.
    Set<IntVariable> unlisted = new LinkedHashSet<>(mediator.fd().variables().snapshot());
    variables(problem.integers).forEach(unlisted::remove);
    IntVariable[] others = unlisted.toArray(new IntVariable[0]);
    int known = mediator.fd().variables().size();
    while (!exhausted && requireNonNull(labeler).next()) {
      boolean plain =
          mediator.reals().variables().isEmpty() && mediator.fd().variables().size() == known;
      for (int i = 0; plain && i < others.length; i++) {
        plain = others[i].isFixed();
      }
      count += plain || Prover.verdict(mediator) != Verdict.REFUTED ? 1 : 0;
    }
    return count;
  }

  private void start(List<IntVar> listed) {
    exhausted = !load() || !Labeler.seekBounds(mediator, variables(listed));
    for (IntVar variable : exhausted ? List.<IntVar>of() : listed) {
      if (!Labeler.isBounded(variables(List.of(variable)).get(0))) {
        throw new IllegalStateException("cannot list the solutions: " + variable + " is unbounded");
      }
    }
    labeler = new Labeler(mediator, search(open(listed)), () -> true);
  }

  /** A proved solution at this node, or else one that cannot be refuted, or null. */
  private @Nullable Solution examineLeaf() {
    Verdict verdict = Prover.prove(mediator, witness -> found = read(witness, true));
    doubtful |= verdict == Verdict.UNDECIDED;
    return switch (verdict) {
      case PROVED -> found;
      case UNDECIDED -> read(WitnessSearch.linearPart(mediator.reals()), false);
      case REFUTED -> null;
    };
  }

  /** Like {@link #examineLeaf}, after a search over the integers that are still open. */
  private @Nullable Solution complete() {
    return mediator
        .engine()
        .tentatively(() -> first(Strategy.AUTO.on(mediator.fd(), open(problem.integers))));
  }

  private @Nullable Solution first(Brancher brancher) {
    Labeler search = new Labeler(mediator, brancher, () -> true);
    Solution unproved = null;
    while (search.next()) {
      Solution solution = examineLeaf();
      if (solution != null && solution.isProved()) {
        return solution;
      }
      unproved = solution != null ? solution : unproved;
    }
    return unproved;
  }

  Result solve() {
    Status status = Status.UNKNOWN;
    try {
      Optimum linear = runLinear(null, false);
      if (linear != null) {
        doubtful = linear.kind() == Optimum.Kind.INTERRUPTED;
      } else if (found == null
          && load()
          && Labeler.seekBounds(mediator, variables(problem.integers))) {
        first(search(open(problem.integers)));
        if (found != null) {
          announce(found);
        }
      }
      status = doubtful ? status : Status.INFEASIBLE;
    } catch (LimitReached limit) {
      status = Status.UNKNOWN;
    }
    return report.conclude(
        new Result(found == null ? status : Status.FEASIBLE, found, null, null, mediator.engine()));
  }

  private @Nullable Optimum runLinear(@Nullable Operand objective, boolean maximize) {
    LinearRun linear =
        LinearRun.of(
            problem,
            mediator.engine(),
            objective,
            maximize,
            values -> announce(new Solution(model, values, terms, true)));
    return linear == null ? null : linear.run();
  }

  Result optimize(Sort sort, Operand objective, boolean maximize) {
    Optimum optimum;
    try {
      optimum = runLinear(objective, maximize);
      if (optimum == null) {
        optimum =
            load()
                ? optimizeLoaded(sort, objective, maximize)
                : new Optimum(Optimum.Kind.INFEASIBLE, null, null);
      }
    } catch (LimitReached limit) {
      optimum = new Optimum(Optimum.Kind.INTERRUPTED, null, statistics().bound());
    }
    Status status =
        switch (optimum.kind()) {
          case OPTIMAL -> Status.OPTIMAL;
          case NOT_ATTAINED -> Status.NOT_ATTAINED;
          case UNBOUNDED -> Status.UNBOUNDED;
          case INFEASIBLE -> Status.INFEASIBLE;
          case OPEN, INTERRUPTED -> found == null ? Status.UNKNOWN : Status.FEASIBLE;
        };
    return report.conclude(
        new Result(
            status,
            found,
            found == null ? null : found.value(new RealExpr(objective)),
            optimum.bound(),
            mediator.engine()));
  }

  private Optimum optimizeLoaded(Sort sort, Operand objective, boolean maximize) {
    if (sort == Sort.INT && mediator.reals().variables().isEmpty()) {
      IntVariable goal = mediator.integerFor(objective.node());
      if (goal == null) {
        return new Optimum(Optimum.Kind.INFEASIBLE, null, null);
      }
      Endpoint bound = maximize ? goal.span().high() : goal.span().low();
      // Without the simplex, only the user's own search can be trusted with unbounded variables.
      if (bound.isFinite()
          && mediator.reals().variables().isEmpty()
          && (!problem.phases.isEmpty()
              || variables(problem.integers).stream()
                  .allMatch(variable -> variable == goal || Labeler.isBounded(variable)))) {
        statistics().reportBound(bound.toRational());
        return improve(
            search(open(problem.integers).stream().filter(variable -> variable != goal).toList()),
            goal,
            maximize);
      }
    }
    return Optimizer.optimize(
        mediator,
        sort,
        objective.node(),
        maximize,
        this::phases,
        witness -> announce(read(witness, true)));
  }

  private Optimum improve(Brancher brancher, IntVariable goal, boolean maximize) {
    Labeler.improve(
        mediator,
        brancher,
        goal,
        maximize,
        () -> {
          Solution solution = examineLeaf();
          if (solution != null && solution.isProved()) {
            statistics().reportBest(goal.value());
            announce(solution);
          }
          return solution != null && solution.isProved();
        });
    if (doubtful) {
      return new Optimum(Optimum.Kind.OPEN, null, statistics().bound());
    }
    return new Optimum(
        found == null ? Optimum.Kind.INFEASIBLE : Optimum.Kind.OPTIMAL, null, statistics().best());
  }

  private void announce(Solution solution) {
    found = solution;
    report.add(() -> solution);
    problem.listener.accept(solution);
    mediator.engine().limits().check();
  }

  private Solution read(Witness witness, boolean proved) {
    return new Solution(
        model,
        problem.unknowns.stream().map(unknown -> mediator.valueIn(witness, unknown)).toList(),
        terms,
        proved);
  }
}
