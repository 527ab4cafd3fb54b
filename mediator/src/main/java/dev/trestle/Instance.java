package dev.trestle;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.FreeSearch;
import dev.trestle.fd.search.Labeling;
import dev.trestle.fd.search.Strategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.mediator.expr.Unknown;
import dev.trestle.mediator.search.Labeler;
import dev.trestle.real.search.Witness;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A problem in solvers of its own, with the search that the user has asked for. */
final class Instance {
  final Problem problem;
  final Mediator mediator;
  final TermLoader terms;

  Instance(Problem problem, Limits limits) {
    this.problem = problem;
    mediator = new Mediator(new Settings(problem.projection, false), limits);
    mediator.fd().setSeed(problem.seed);
    terms = new TermLoader(mediator.engine().trail());
  }

  /** Posts the problem, once and for all. Returns false on a conflict. */
  boolean load() {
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

  /** Loads the problem for a listing of these integers, which must turn out to be bounded. */
  boolean loadToList(List<IntVar> listed) {
    if (!load() || !Labeler.seekBounds(mediator, variables(listed))) {
      return false;
    }
    for (IntVar variable : listed) {
      if (!Labeler.isBounded(variable(variable))) {
        throw new IllegalStateException("cannot list the solutions: " + variable + " is unbounded");
      }
    }
    return true;
  }

  private void represent(IntVar variable, Representation representation) {
    try {
      representation.apply.accept(variable(variable));
    } catch (Refusal refusal) {
      throw new IllegalStateException(variable + ": " + refusal.getMessage(), refusal);
    }
  }

  private IntVariable variable(IntVar declared) {
    return mediator.integer((Unknown) declared.operand.node());
  }

  List<IntVariable> variables(List<IntVar> declared) {
    return declared.stream().map(this::variable).toList();
  }

  /** Those that are bounded and not fixed. */
  List<IntVariable> open(List<IntVar> declared) {
    return variables(declared).stream()
        .filter(variable -> !variable.isFixed() && Labeler.isBounded(variable))
        .toList();
  }

  /** Branches on the bounded variables as the user has prescribed. */
  Brancher phases() {
    return Brancher.inTurn(
        problem.prescribed().stream()
            .map(phase -> phase.strategy().on(mediator.fd(), open(phase.variables())))
            .toList());
  }

  /** Branches as the user asked, and then on the rest of these variables. */
  Brancher search(List<IntVariable> variables) {
    if (!problem.freeSearch || !variables.stream().allMatch(IntVariable::isSmall)) {
      Set<IntVariable> rest = new LinkedHashSet<>(variables);
      problem.prescribed().forEach(phase -> variables(phase.variables()).forEach(rest::remove));
      return phases().then(Strategy.AUTO.on(mediator.fd(), List.copyOf(rest)));
    }
    return new FreeSearch(
        mediator.fd(),
        variables,
        problem.phases.stream()
            .map(phase -> new Labeling(mediator.fd(), open(phase.variables()), phase.strategy()))
            .toList());
  }

  /** The values of all the unknowns in a solution. */
  List<Witness.Value> read(Witness witness) {
    return problem.unknowns.stream().map(unknown -> mediator.valueIn(witness, unknown)).toList();
  }
}
