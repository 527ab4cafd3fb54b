package dev.trestle.search;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.FreeSearch;
import dev.trestle.kernel.Search;
import dev.trestle.kernel.Statistics;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries a puzzle depth first, before any learning. Where there is hardly a Boolean, clauses are
 * long and prune little, and a node of the plain propagators is many times cheaper. It goes on for
 * as long as the size of its tree, by its own estimate, is within reach.
 */
final class PuzzleSearch {
  /** A puzzle has at most one Boolean for so many other variables. */
  private static final int OTHERS_PER_BOOLEAN = 10;

  /** More variables, of which only the bounds matter, make a schedule whose nodes are dear. */
  private static final int MAX_TIMES = 300;

  // Work is counted in propagations and nodes. It always gets some, and more for each value that
  // learning would have to encode.
  private static final long LEAST_WORK = 150_000;
  private static final long WORK_PER_VALUE = 100;
  private static final long MAX_COUNTED_VALUES = 400;

  /** It goes on while the whole tree seems to need at most so many times the work so far. */
  private static final double REACH = 150;

  private static final double MAX_WORK = 2e8;
  private static final int NODES_PER_LOOK = 200;

  /** The values of all variables at the last solution, by their indices. */
  long @Nullable [] solution;

  private final FdStore fd;
  private final List<IntVariable> variables;
  private final long granted;
  private final long start;

  PuzzleSearch(FdStore fd, List<IntVariable> integers, @Nullable IntVariable goal) {
    this.fd = fd;
    variables = Stream.concat(integers.stream(), Stream.ofNullable(goal)).toList();
    start = work();
    long booleans = 0;
    long values = 0;
    long open = 0;
    for (IntVariable x : fd.variables()) {
      open += x.isFixed() ? 0 : 1;
      booleans += x.size() == 2 ? 1 : 0;
      values += fd.isWatchedByValue(x) ? Math.min(x.size(), MAX_COUNTED_VALUES) : 0;
    }
    boolean isPuzzle = booleans * OTHERS_PER_BOOLEAN <= open && (values > 0 || open <= MAX_TIMES);
    granted = isPuzzle ? LEAST_WORK + WORK_PER_VALUE * values : 0;
  }

  /** The work that it has done so far. */
  long spent() {
    return work() - start;
  }

  private long work() {
    Statistics statistics = fd.engine().statistics();
    return statistics.propagations() + 4 * statistics.nodes();
  }

  /**
   * Returns whether it has finished the search. It leaves the stores as they were.
   *
   * @param cut demands a solution that is still wanted
   * @param leaf takes a solution, and says whether there is one
   */
  boolean run(BooleanSupplier cut, BooleanSupplier leaf, BooleanSupplier isFinal) {
    return granted > 0 && fd.engine().tentatively(() -> search(cut, leaf, isFinal));
  }

  private boolean search(BooleanSupplier cut, BooleanSupplier leaf, BooleanSupplier isFinal) {
    FreeSearch free = new FreeSearch(fd, variables, List.of());
    Search search = new Search(fd.engine(), free, cut);

    for (long spent = 0;
        spent < granted
            || (free.progress() * REACH > 1 && (double) spent < MAX_WORK * free.progress());
        spent = spent()) {
      fd.engine().statistics().nameWorker("depth first");
      if (search.withBudget(NODES_PER_LOOK).next()) {
        if (leaf.getAsBoolean()) {
          solution = fd.variables().snapshot().stream().mapToLong(IntVariable::min).toArray();
        }
      } else if (!search.gaveUp()) {
        return true;
      }
      if (isFinal.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }
}
