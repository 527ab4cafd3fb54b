package dev.trestle.search;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.search.Witness;
import dev.trestle.search.exact.LatticeSearch;
import dev.trestle.search.exact.OpenIntegers;
import dev.trestle.search.task.Task;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The exact searches that take turns with one that may never end, since its integers have no bounds
 * or its numbers are beyond floating point. They are {@link LatticeSearch}, and the search of the
 * stores with projection off. Whichever finishes first has finished for all.
 */
final class ExactTurns {
  static final long SHORT = LatticeSearch.SHORT_TURN;

  private static final long LONG = 5_000_000;

  /** Past this, loading the exact simplex would take more than a turn. */
  static final int MAX_UNKNOWNS = 1000;

  // What the stores' steps on wide integers cost, in the units of the lattice search.
  private static final long NODE_WORK = 200;
  private static final long PROPAGATION_WORK = 20;

  private final Task task;
  private final Engine engine;
  private final SharedIncumbent incumbent;
  private final @Nullable LatticeSearch lattice;
  private boolean mayUseStores;

  ExactTurns(Task task, Engine engine, SharedIncumbent incumbent) {
    this.task = task;
    this.engine = engine;
    this.incumbent = incumbent;
    lattice = LatticeSearch.of(task, engine, incumbent);
    mayUseStores = task.request().unknowns().size() <= MAX_UNKNOWNS;
  }

  /** Before a search of the stores that is not interrupted. Returns whether all is settled. */
  static boolean settleFirst(Supplier<Task> task, Mediator mediator, SharedIncumbent incumbent) {
    if (!mediator.projector().isOn() || !OpenIntegers.anyHuge(mediator.fd())) {
      return false;
    }
    ExactTurns turns = new ExactTurns(task.get(), mediator.engine(), incumbent);
    // A turn does not count the work on non-linear reals.
    turns.mayUseStores &= !mediator.reals().hasNonlinear();
    return turns.finish(false);
  }

  /** A short turn for each, and then a long or endless one for the lattice search. */
  boolean finish(boolean isEndless) {
    return take(SHORT) || (lattice != null && lattice.run(isEndless ? Long.MAX_VALUE : LONG));
  }

  /** Gives each search so much work. Returns whether the problem is settled. */
  boolean take(long work) {
    if ((lattice == null || !lattice.run(work)) && mayUseStores && !incumbent.isSettled()) {
      searchStores(work);
    }
    return incumbent.isSettled();
  }

  private void searchStores(long work) {
    Limits limits = engine.limits().child();
    Mediator stores = new Mediator(new Settings(false, false), limits);
    Statistics done = stores.engine().statistics();
    List<Unknown> unknowns = task.request().unknowns();
    limits.stopWhen(
        () ->
            NODE_WORK * done.nodes()
                    + unknowns.size() * done.pivots()
                    + PROPAGATION_WORK * done.propagations()
                > work);
    // What this search leaves open is no news, so it has an incumbent of its own.
    SharedIncumbent own = new SharedIncumbent(incumbent.aim(), task.maximizes(), done, this::post);
    ModelSearch search =
        new ModelSearch(
            stores,
            Task.free(unknowns),
            null,
            "projection is off",
            () -> {
              unknowns.forEach(stores::declare);
              return task.formulas().stream().allMatch(stores::post);
            });
    try {
      TermNode given = task.given();
      Explorer explorer = given == null ? search.first(own) : search.best(task.sort(), given, own);
      own.add(explorer.explore(Prefix.ROOT));
      Summary summary = own.summary();
      if (summary.unbounded() || !summary.isOpen()) {
        incumbent.close(summary);
      }
      mayUseStores = false;
    } catch (LimitReached limit) {
      engine.limits().check();
    } catch (Refusal tooLarge) {
      mayUseStores = false;
    }
  }

  private void post(FoundSolution found) {
    if (!found.proved()) {
      return;
    }
    Evaluation evaluation = Evaluation.enclosing(unknown -> found.values().get(unknown.index()));
    List<Witness.Value> values = task.wantedAt(found.values(), evaluation);
    incumbent.post(new FoundSolution(values, true, found.score()));
  }
}
