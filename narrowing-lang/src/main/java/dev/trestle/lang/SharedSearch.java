package dev.trestle.lang;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.lang.machine.Action;
import dev.trestle.lang.machine.Delegate;
import dev.trestle.lang.machine.Machine;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Feed;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives an executor the first search of a goal that has enough assignments to go round. The other
 * members come to the same point by a {@link Replay}, so a later search cannot be shared as well.
 */
final class SharedSearch implements Delegate {
  private final SearchExecutor executor;
  private final Function<Limits, Execution> copies;
  private final Limits helpers;

  /** Null unless only the number of answers is wanted. */
  private final @Nullable SharedIncumbent counter;

  /** How many searches came before the shared one. */
  private long skipped;

  private boolean taken;

  SharedSearch(
      SearchExecutor executor,
      Function<Limits, Execution> copies,
      Limits limits,
      boolean countsOnly) {
    this.executor = executor;
    this.copies = copies;
    this.helpers = limits.child();
    this.counter =
        countsOnly ? new SharedIncumbent(Aim.COUNT, false, new Statistics(), found -> {}) : null;
  }

  /** The answers that the executor has counted, and that the goal itself does not give. */
  long counted() {
    return counter == null ? 0 : counter.summary().count();
  }

  void close() {
    helpers.cancel();
  }

  private boolean takes(Supplier<List<IntVariable>> variables) {
    if (taken) {
      return false;
    }
    double assignments =
        variables.get().stream()
            .mapToDouble(variable -> (double) variable.size())
            .reduce(1, (a, b) -> a * b);
    taken = assignments >= executor.parts();
    skipped += taken ? 0 : 1;
    return taken;
  }

  private Explorer replay(Limits limits, SharedIncumbent incumbent) {
    return new Replay(copies.apply(limits), skipped, incumbent).arrive();
  }

  @Override
  public void optimize(
      Machine machine,
      Supplier<List<IntVariable>> variables,
      SharedIncumbent incumbent,
      Function<SharedIncumbent, Explorer> explorer) {
    if (!takes(variables)) {
      Delegate.super.optimize(machine, variables, incumbent, explorer);
      return;
    }
    machine
        .mediator()
        .engine()
        .tentatively(
            () -> {
              executor.search(incumbent, explorer.apply(incumbent), this::replay);
              return true;
            });
  }

  @Override
  public Action label(Machine machine, List<IntVariable> variables, LabelingStrategy strategy) {
    if (!takes(() -> variables)) {
      return Delegate.super.label(machine, variables, strategy);
    }
    Engine engine = machine.mediator().engine();
    Consumer<SharedIncumbent> search =
        incumbent -> {
          Explorer first = replay(helpers, incumbent);
          engine.statistics().include(first.engine().statistics());
          executor.search(incumbent, first, this::replay);
        };
    if (counter != null) {
      search.accept(counter);
      return running -> null;
    }
    return new Follower(Feed.start(helpers, search), variables);
  }

  /**
   * Takes each assignment that has led the executor to an answer, so that the goal can give that
   * itself.
   */
  private record Follower(Feed feed, List<IntVariable> variables) implements Action {
    @Override
    public @Nullable TermNode run(Machine machine) {
      machine.beginEffect();
      FoundSolution found = feed.next();
      if (found == null) {
        return null;
      }
      machine.pushChoice(this);
      return found.restore(variables, machine.mediator().engine()) ? Compound.TRUE : null;
    }
  }
}
