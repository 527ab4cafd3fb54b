package dev.trestle;

import dev.trestle.fd.IntVariable;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.ModelSearch;
import dev.trestle.search.PresolvedModel;
import dev.trestle.search.exact.Labeler;
import dev.trestle.search.exact.SolutionListing;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A problem in solvers of its own. */
final class Instance {
  final ModelData problem;
  final Mediator mediator;
  final TermLoader terms;
  private boolean isLoaded;
  private boolean isConsistent;

  Instance(ModelData problem, Limits limits) {
    this.problem = problem;
    mediator = new Mediator(new Settings(problem.projection, false), limits);
    mediator.fd().setSeed(problem.seed);
    terms = new TermLoader(mediator.engine().trail());
  }

  /** Posts the problem, unless it has been. Returns false on a conflict. */
  boolean load() {
    isConsistent = isLoaded ? isConsistent : post();
    isLoaded = true;
    return isConsistent;
  }

  boolean isLoaded() {
    return isLoaded;
  }

  private boolean post() {
    DisjointSets aliases = problem.aliases();
    for (Unknown unknown : problem.unknowns) {
      mediator.engine().trail().commit();
      if (aliases.find(unknown.index()) == unknown.index()) {
        mediator.declare(unknown);
      } else {
        mediator.declareAlias(unknown, aliases.find(unknown.index()));
      }
      mediator.name(unknown, problem.names.get(unknown.index()));
    }
    for (ModelData.Statement statement : problem.statements) {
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
    return mediator.integer(ModelData.unknown(declared));
  }

  List<IntVariable> variables(List<IntVar> declared) {
    return declared.stream().map(this::variable).toList();
  }

  /** The listings of the problem, which must have been loaded. */
  SolutionListing enumeration() {
    return new SolutionListing(mediator, problem.request());
  }

  /**
   * The searches of the problem, which load it as they need.
   *
   * @param presolved where the threads of a run share the presolved problem; null to search in the
   *     stores, after another search has given up
   */
  ModelSearch search(@Nullable AtomicReference<@Nullable PresolvedModel> presolved) {
    List<TermNode> formulas = problem.formulas();
    if (presolved == null) {
      return inStores("the last search gave up");
    }
    if (formulas == null) {
      return inStores("the model has symbolic terms");
    }
    if (!problem.projection || !problem.representations.isEmpty()) {
      return inStores(problem.projection ? "a representation is prescribed" : "projection is off");
    }
    ModelSearch.Formulation formulation = new ModelSearch.Formulation(formulas, presolved);
    return new ModelSearch(mediator, problem.request(), formulation, "", this::load);
  }

  private ModelSearch inStores(String reason) {
    return new ModelSearch(mediator, problem.request(), null, reason, this::load);
  }
}
