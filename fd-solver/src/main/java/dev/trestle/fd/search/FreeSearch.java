package dev.trestle.fd.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.TrailedLong;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The search that the solver picks for itself. It restarts after ever more conflicts, and tries the
 * values of the best solution first (Demirović, Chu and Stuckey, 2018).
 *
 * <p>Its first choice has one branch for each run. A run is abandoned by failing every branch that
 * it has left, and {@link Nogoods} keep later runs from repeating it. So the search is complete,
 * and gives each solution once. When optimising, short runs in {@link Neighbourhoods} come in
 * between. Strategies that are given as advice steer every other run.
 */
public final class FreeSearch implements Brancher {
  private static final double FIRST_LIMIT = 100;
  private static final double LIMIT_GROWTH = 1.25;
  private static final int NEIGHBOURHOOD_LIMIT = 60;

  /** A variable with more values is halved, since excluding one of them would say little. */
  private static final int MOST_TRIED = 32;

  private final FdStore store;
  private final IntVariable[] variables;
  private final ConflictWeights weights;
  private final Neighbourhoods neighbourhoods;
  private final List<Labeling> advice;
  private final TrailedLong started;
  private Nogoods nogoods;
  private long @Nullable [] best;

  // The present run.
  private @Nullable Decision path;
  private long conflictsLeft;
  private boolean abandoned;
  private boolean local;
  private boolean advised;
  private boolean needsNeighbourhood;

  /** The variable of the branch just entered, until it is known to have survived propagation. */
  private int onTrial = -1;

  /** The work that neighbourhoods get for each unit of the complete runs. */
  private double localShare = 0.5;

  /** The variables must be small. */
  public FreeSearch(FdStore store, List<IntVariable> given, List<Labeling> advice) {
    this.advice = advice;
    this.store = store;
    variables = given.stream().distinct().toArray(IntVariable[]::new);
    weights = new ConflictWeights(store, variables);
    neighbourhoods = new Neighbourhoods(store, variables, weights);
    started = new TrailedLong(store.engine().trail(), 0);
    nogoods = new Nogoods(store.engine());
  }

  @Override
  public void improved() {
    best = Arrays.stream(variables).mapToLong(IntVariable::min).toArray();
    localShare = local ? Math.min(4, 2 * localShare) : localShare;
  }

  @Override
  public @Nullable Choice choose() {
    onTrial = -1;
    if (started.get() == 0) {
      return weights.countFree() == 0 ? null : new Runs();
    }
    if (needsNeighbourhood) {
      needsNeighbourhood = false;
      neighbourhoods.enter(requireNonNull(best));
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

  /** A variable takes its value in the best solution or its least, or the half with that. */
  private Decision preferred(int position) {
    IntVariable variable = variables[position];
    long value =
        best == null ? variable.min() : Math.min(variable.max(), variable.next(best[position] - 1));
    long middle = (variable.min() + variable.max()) >> 1;
    if (variable.size() <= MOST_TRIED) {
      return new Decision(variable, value, value, false, path);
    }
    return value <= middle
        ? new Decision(variable, variable.min(), middle, false, path)
        : new Decision(variable, middle + 1, variable.max(), false, path);
  }

  private void learnFromConflict() {
    if (onTrial >= 0) {
      weights.blame(onTrial);
    }
    onTrial = -1;
    conflictsLeft--;
  }

  /** The choice at the root. It ends with the first complete run that is not abandoned. */
  private final class Runs implements Choice {
    private double limit = FIRST_LIMIT;
    private int completeRuns;
    private boolean finished;
    private long localCredit;
    private long workBefore = store.engine().statistics().propagations();

    Runs() {
      nogoods = new Nogoods(store.engine());
      abandoned = true;
      local = false;
      advised = false;
    }

    @Override
    public boolean enterNext() {
      finished = !abandoned && !local;
      long work = store.engine().statistics().propagations() - workBefore;
      workBefore += work;
      if (local) {
        neighbourhoods.adapt(!abandoned);
        localCredit -= work + variables.length;
      } else if (best != null) {
        localCredit += (long) (localShare * (double) work);
        localShare = Math.max(0.03, 0.7 * localShare);
      }
      local = localCredit > 0 && !finished;
      needsNeighbourhood = local;
      advised =
          !advice.isEmpty() && (local ? store.random().nextBoolean() : completeRuns++ % 2 == 0);
      conflictsLeft = local ? NEIGHBOURHOOD_LIMIT : (long) limit;
      limit *= local ? 1 : LIMIT_GROWTH;
      abandoned = false;
      path = null;
      weights.restart(!local);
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

    Branches(int position, Decision taken) {
      this.position = position;
      this.taken = taken;
    }

    @Override
    public boolean enterNext() {
      if (entered++ == 0) {
        path = taken;
        onTrial = position;
        return taken.enter();
      }
      if (abandoned) {
        return false;
      }
      learnFromConflict();
      Decision refuted =
          new Decision(taken.variable(), taken.low(), taken.high(), true, taken.earlier());
      abandoned = conflictsLeft < 0;
      if (abandoned && !local) {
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
