package dev.trestle.lang;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.Strategy;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.lang.machine.Action;
import dev.trestle.lang.machine.Delegate;
import dev.trestle.lang.machine.Machine;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Crew;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Feed;
import dev.trestle.mediator.parallel.Finding;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives a crew the first search of a goal that has enough assignments to go round. The other
 * members come to the same point by a {@link Replay}, so a later search cannot be shared as well.
 */
final class SharedSearch implements Delegate {
  private final Crew crew;
  private final Function<Limits, Execution> copies;
  private final Limits helpers;

  /** Null unless only the number of answers is wanted. */
  private final @Nullable Board counter;

  /** How many searches came before the shared one. */
  private long skipped;

  private boolean taken;

  SharedSearch(Crew crew, Function<Limits, Execution> copies, Limits limits, boolean countsOnly) {
    this.crew = crew;
    this.copies = copies;
    this.helpers = limits.child();
    this.counter = countsOnly ? new Board(Aim.COUNT, false, new Statistics(), finding -> {}) : null;
  }

  /** The answers that the crew has counted, and that the goal itself does not give. */
  long counted() {
    return counter == null ? 0 : counter.tally().count();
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
    taken = assignments >= crew.parts();
    skipped += taken ? 0 : 1;
    return taken;
  }

  private Explorer replay(Limits limits, Board board) {
    return new Replay(copies.apply(limits), skipped, board).arrive();
  }

  @Override
  public void optimize(
      Machine machine,
      Supplier<List<IntVariable>> variables,
      Board board,
      Function<Board, Explorer> explorer) {
    if (!takes(variables)) {
      Delegate.super.optimize(machine, variables, board, explorer);
      return;
    }
    machine
        .mediator()
        .engine()
        .tentatively(
            () -> {
              crew.search(board, explorer.apply(board), this::replay);
              return true;
            });
  }

  @Override
  public Action label(Machine machine, List<IntVariable> variables, Strategy strategy) {
    if (!takes(() -> variables)) {
      return Delegate.super.label(machine, variables, strategy);
    }
    Engine engine = machine.mediator().engine();
    Consumer<Board> search =
        board -> {
          Explorer first = replay(helpers, board);
          engine.statistics().include(first.engine().statistics());
          crew.search(board, first, this::replay);
        };
    if (counter != null) {
      search.accept(counter);
      return running -> null;
    }
    return new Follower(Feed.start(helpers, search), variables);
  }

  /**
   * Takes each assignment that has led the crew to an answer, so that the goal can give that
   * itself.
   */
  private record Follower(Feed feed, List<IntVariable> variables) implements Action {
    @Override
    public @Nullable Term run(Machine machine) {
      machine.beginEffect();
      Finding finding = feed.next();
      if (finding == null) {
        return null;
      }
      machine.pushChoice(this);
      return finding.restore(variables, machine.mediator().engine()) ? Compound.TRUE : null;
    }
  }
}
