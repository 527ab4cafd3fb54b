package dev.trestle;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.Labeling;
import dev.trestle.fd.search.Strategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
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
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt at a problem, in solvers of its own. */
final class Run {
  private final Model model;
  private final Problem problem;
  private final Mediator mediator;
  private final TermLoader terms;

  private @Nullable Labeler labeler;
  private boolean exhausted;
  private @Nullable Solution found;

  Run(Model model, Problem problem, Settings settings, Limits limits) {
    this.model = model;
    this.problem = problem;
    this.mediator = new Mediator(settings, limits);
    this.terms = new TermLoader(mediator.engine().trail());
  }

  private boolean load() {
    problem.unknowns.forEach(mediator::declare);
    for (Problem.Statement statement : problem.statements) {
      mediator.engine().limits().check();
      mediator.setOrigin(statement.label());
      if (!statement.post().test(mediator, terms)) {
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

  /** Branches on the bounded variables as the user asked. */
  private Brancher phases() {
    List<Brancher> phases =
        problem.phases.stream()
            .map(phase -> labeling(phase.variables(), phase.strategy()))
            .toList();
    return phases.stream().reduce(Brancher::then).orElse(() -> null);
  }

  private Brancher labeling(List<IntVar> declared, Strategy strategy) {
    return new Labeling(
        mediator.fd(), variables(declared).stream().filter(Labeler::isBounded).toList(), strategy);
  }

  /** The next assignment of the bounded integers that cannot be refuted, or null. */
  @Nullable Solution next(boolean requireBounds) {
    if (labeler == null && !exhausted) {
      start(requireBounds);
    }
    while (!exhausted && labeler != null && labeler.next()) {
      Verdict verdict = Prover.prove(mediator, this::record);
      if (verdict == Verdict.PROVED) {
        return found;
      }
      if (verdict == Verdict.UNDECIDED) {
        return read(WitnessSearch.linearPart(mediator.reals()), false);
      }
    }
    exhausted = true;
    return null;
  }

  private void start(boolean requireBounds) {
    exhausted = !load() || !Labeler.seekBounds(mediator, variables(problem.integers));
    for (IntVar variable : requireBounds && !exhausted ? problem.integers : List.<IntVar>of()) {
      if (!Labeler.isBounded(variables(List.of(variable)).get(0))) {
        throw new IllegalStateException("cannot list the solutions: " + variable + " is unbounded");
      }
    }
    labeler =
        new Labeler(mediator, phases().then(labeling(problem.integers, Strategy.AUTO)), () -> true);
  }

  Result solve() {
    Status status = Status.INFEASIBLE;
    try {
      for (Solution solution = next(false); solution != null; solution = next(false)) {
        if (solution.isProved()) {
          return new Result(Status.FEASIBLE, solution, null, null, mediator.engine());
        }
        status = Status.UNKNOWN;
      }
    } catch (LimitReached limit) {
      status = Status.UNKNOWN;
    }
    return new Result(status, null, null, null, mediator.engine());
  }

  Result optimize(Sort sort, Operand objective, boolean maximize) {

    Optimum optimum;
    try {
      optimum =
          load()
              ? Optimizer.optimize(
                  mediator, sort, objective.node(), maximize, this::phases, this::record)
              : new Optimum(Optimum.Kind.INFEASIBLE, null, null);
    } catch (LimitReached limit) {
      optimum = new Optimum(Optimum.Kind.INTERRUPTED, null, null);
    }
    Status status =
        switch (optimum.kind()) {
          case OPTIMAL -> Status.OPTIMAL;
          case NOT_ATTAINED -> Status.NOT_ATTAINED;
          case UNBOUNDED -> Status.UNBOUNDED;
          case INFEASIBLE -> Status.INFEASIBLE;
          case OPEN, INTERRUPTED -> found == null ? Status.UNKNOWN : Status.FEASIBLE;
        };

    return new Result(
        status,
        found,
        found == null ? null : found.value(new RealExpr(objective)),
        optimum.bound(),
        mediator.engine());
  }

  private void record(Witness witness) {
    found = read(witness, true);
  }

  private Solution read(Witness witness, boolean proved) {
    return new Solution(
        model,
        mediator.unknowns().stream().map(unknown -> mediator.valueIn(witness, unknown)).toList(),
        terms,
        proved);
  }
}
