package dev.trestle.cluster;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Attempt;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Finding;
import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An executor's solvers for the latest search. They outlast a task, so each core loads the problem
 * once.
 */
final class Workshop {
  /** A part with more solutions is split, to keep each task's result small. */
  private static final int MAX_VALUES = 1 << 20;

  private static @Nullable Workshop latest;

  private final String search;
  private final Explorer.Factory factory;
  private final Queue<Bench> idle = new ConcurrentLinkedQueue<>();

  private Workshop(String search, Explorer.Factory factory) {
    this.search = search;
    this.factory = factory;
  }

  static synchronized Workshop of(String search, Supplier<Recipe> recipe) {
    if (latest == null || !latest.search.equals(search)) {
      // The last search's memory is needed for this one.
      latest = null;
      latest = new Workshop(search, Interception.of(recipe.get()));
    }
    return latest;
  }

  Delivery fulfil(Order order, Round round) {
    Bench bench = Objects.requireNonNullElseGet(idle.poll(), () -> new Bench(factory, round));
    Delivery delivery = bench.fulfil(order, round);
    idle.add(bench);
    return delivery;
  }

  /** The solvers of one task at a time. */
  private static final class Bench {
    private final Limits limits = Limits.none().child();
    private final List<Finding> unscored = new ArrayList<>();
    private final Board board;
    private final Explorer explorer;

    Bench(Explorer.Factory factory, Round round) {
      board = new Board(round.aim(), round.maximize(), new Statistics(), this::keep);
      explorer = factory.build(limits, board);
    }

    private void keep(Finding finding) {
      if (finding.score() == null) {
        unscored.add(finding);
        if (unscored.size() > 1 && (long) unscored.size() * finding.values().size() > MAX_VALUES) {
          limits.endSlice();
        }
      }
    }

    Delivery fulfil(Order order, Round round) {
      if (round.toBeat() != null) {
        board.post(new Finding(List.of(), true, round.toBeat()));
      }
      unscored.clear();
      Statistics work = explorer.engine().statistics();
      long nodes = work.nodes();
      long failures = work.failures();
      Attempt attempt =
          board.isSettled()
              ? new Attempt(Tally.NOTHING, List.of())
              : Attempt.on(explorer, order.part(), order.slice(), round.fanOut());
      boolean willRepeat = round.aim() == Aim.ALL && !attempt.parts().isEmpty();
      List<Finding> findings = new ArrayList<>(willRepeat ? List.of() : unscored);
      // An earlier task may have found it, and its result may be lost. This one has pruned by it
      // too.
      Finding best = board.best();
      if (best != null && requireNonNull(best.score()).beats(round.toBeat())) {
        findings.add(best);
      }
      // A search that learns tells its board at once of a leaf that is open or has no bound.
      return new Delivery(
          new Attempt(attempt.tally().plus(board.tally()), attempt.parts()),
          findings,
          work.nodes() - nodes,
          work.failures() - failures,
          null);
    }
  }
}
