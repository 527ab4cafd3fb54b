package dev.trestle.fd.search;

import static dev.trestle.fd.search.FreeSearchOptions.OPTIONS;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.TrailedLong;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Depth-first search with dom/wdeg and geometric restarts, which lists all solutions in an order of
 * its own. Where one solution or the best is wanted, clause learning does better.
 *
 * <p>Its first choice has one branch for each run. A restart fails every branch that the run has
 * left, and {@link Nogoods} keep later runs from repeating it. So the search is complete, and gives
 * each solution once. Strategies that are given as advice steer every other run.
 */
public final class FreeSearch implements Brancher {

  private final FdStore store;
  private final IntVariable[] variables;
  private final ConflictWeights weights;

  private final List<Labeling> advice;
  private final TrailedLong started;
  private Nogoods nogoods;

  // The present run.
  private @Nullable Decision path;
  private long conflictsLeft;
  private boolean abandoned;

  private boolean advised;

  /** The variable of the branch just entered, until it is known to have survived propagation. */
  private int onTrial = -1;

  // For the estimate of progress: the part of the search space that earlier runs have covered.
  // Then, as parts of the rest, what this run has covered and what lies below its present node.
  private double coveredBefore;
  private double covered;
  private double below;

  /** The variables must be small. */
  public FreeSearch(FdStore store, List<IntVariable> given, List<Labeling> advice) {
    this.advice = advice;
    this.store = store;
    variables = given.stream().distinct().toArray(IntVariable[]::new);
    weights = new ConflictWeights(store, variables);

    started = new TrailedLong(store.engine().trail(), 0);
    nogoods = new Nogoods(store.engine());
  }

  @Override
  public @Nullable Choice choose() {
    onTrial = -1;
    if (started.get() == 0) {
      return weights.countFree() == 0 ? null : new RootChoice();
    }

    if (!nogoods.propagate()) {
      return Choice.deadEnd();
    }
    for (int i = 0; advised && i < advice.size(); i++) {
      Decision suggested = advice.get(i).suggest(path);
      if (suggested != null) {
        return new Branches(weights.positionOf(suggested.variable()), suggested);
      }
    }
    int position = weights.select();
    return position < 0 ? null : new Branches(position, preferred(position));
  }

  /** About what part of the search space it has been through, if all values were equally hard. */
  public double progress() {
    return coveredBefore + (1 - coveredBefore) * covered;
  }

  /** A variable takes its least value, or its lower half. */
  private Decision preferred(int position) {
    IntVariable variable = variables[position];
    long high =
        variable.size() <= OPTIONS.largestEnumeratedDomain()
            ? variable.min()
            : (variable.min() + variable.max()) >> 1;
    return new Decision(variable, variable.min(), high, false, path);
  }

  private void learnFromConflict() {
    if (onTrial >= 0) {
      weights.blame(onTrial);
    }
    onTrial = -1;
    conflictsLeft--;
  }

  /** The choice at the root. It ends with the first complete run that is not abandoned. */
  private final class RootChoice implements Choice {
    private double limit = OPTIONS.firstRunConflicts();
    private int completeRuns;
    private boolean finished;

    RootChoice() {
      nogoods = new Nogoods(store.engine());
      abandoned = true;
      advised = false;
    }

    @Override
    public boolean enterNext() {
      finished = !abandoned;
      advised = !advice.isEmpty() && completeRuns++ % 2 == 0;
      conflictsLeft = (long) limit;
      limit *= OPTIONS.runGrowth();
      coveredBefore = progress();
      covered = 0;
      below = 1;
      abandoned = false;
      path = null;
      weights.restart();
      started.set(1);
      return !finished;
    }

    @Override
    public boolean hasNext() {
      return !finished;
    }
  }

  /** A decision is taken, or it is refuted. */
  private final class Branches implements Choice {
    private final int position;
    private final Decision taken;
    private int entered;
    private final double coveredAtStart = covered;
    private final double whole = below;
    private final double first;

    Branches(int position, Decision taken) {
      first =
          whole
              * Math.min(
                  0.5,
                  (double) (taken.high() - taken.low() + 1) / (double) taken.variable().size());
      this.position = position;
      this.taken = taken;
    }

    @Override
    public boolean enterNext() {
      if (entered++ == 0) {
        path = taken;
        onTrial = position;
        below = first;
        return taken.enter();
      }
      if (abandoned) {
        return false;
      }
      covered = coveredAtStart + first;
      below = whole - first;
      learnFromConflict();
      Decision refuted =
          new Decision(taken.variable(), taken.low(), taken.high(), true, taken.earlier());
      abandoned = conflictsLeft < 0;
      if (abandoned) {
        nogoods.add(refuted);
      }
      path = refuted;
      onTrial = abandoned ? -1 : position;
      return !abandoned && refuted.exclude();
    }

    @Override
    public boolean hasNext() {
      return entered < 2;
    }

    @Override
    public @Nullable Indexed subject() {
      return abandoned ? null : taken.variable();
    }
  }
}
