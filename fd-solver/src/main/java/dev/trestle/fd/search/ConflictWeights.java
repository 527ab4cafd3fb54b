package dev.trestle.fd.search;

import static dev.trestle.fd.search.FreeSearchOptions.OPTIONS;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Wipeout;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.TrailedLong;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The dom/wdeg variable selection (Boussemart et al., 2004): it picks the variable with the least
 * ratio of domain size to recent conflicts. With last-conflict reasoning (Lecoutre et al., 2009), a
 * variable whose decision has just failed comes first.
 */
final class ConflictWeights {

  private static final double RESCALE_ABOVE = 1e100;

  private final FdStore store;
  private final IntVariable[] variables;
  private final double[] weights;
  private final IdentityHashMap<Propagator, List<Integer>> scopes = new IdentityHashMap<>();
  private final Map<IntVariable, Integer> positions = new HashMap<>();

  /**
   * A sparse set: the first {@link #free} entries are the positions of the variables that may be
   * unfixed.
   */
  private final int[] order;

  private final TrailedLong free;
  private double increment = 1;
  private int lastConflict = -1;

  ConflictWeights(FdStore store, IntVariable[] variables) {
    this.store = store;
    this.variables = variables;
    weights = new double[variables.length];
    order = IntStream.range(0, variables.length).toArray();
    free = new TrailedLong(store.engine().trail(), variables.length);
    for (int i = 0; i < variables.length; i++) {
      positions.put(variables[i], i);
      for (Propagator propagator : store.propagators(variables[i])) {
        scopes.computeIfAbsent(propagator, unused -> new ArrayList<>()).add(i);
      }
      weights[i] = OPTIONS.firstWeightPerConstraint() * (1 + store.degree(variables[i]));
    }
  }

  /** Drops the fixed variables, and returns how many are left. */
  int countFree() {
    return dropFixed(variables.length);
  }

  /**
   * Drops fixed variables from the end of the order, until {@code enough} unfixed ones have been
   * seen.
   */
  private int dropFixed(int enough) {
    int count = free.getInt();
    for (int k = count - 1; k >= 0 && count - k <= enough; k--) {
      if (variables[order[k]].isFixed()) {
        int fixed = order[k];
        order[k] = order[--count];
        order[count] = fixed;
      }
    }
    free.set(count);
    return count;
  }

  /** The position of the variable to branch on, or -1 if all are fixed. */
  int select() {
    if (lastConflict >= 0 && !variables[lastConflict].isFixed()) {
      return lastConflict;
    }
    lastConflict = -1;
    int best = -1;
    double bestSize = 1;
    double bestWeight = -1;
    int count = dropFixed(OPTIONS.maxScannedVariables());
    for (int k = count - 1; k >= Math.max(0, count - OPTIONS.maxScannedVariables()); k--) {
      int i = order[k];
      double size = (double) variables[i].size();
      double lead = weights[i] * bestSize - bestWeight * size;
      if (lead > 0 || (lead == 0 && i < best)) {
        best = i;
        bestSize = size;
        bestWeight = weights[i];
      }
    }
    return best;
  }

  /** The position of a variable, or -1 if it is not one of those here. */
  int positionOf(IntVariable variable) {
    return positions.getOrDefault(variable, -1);
  }

  /** Learns from the conflict that a branch on a variable has just run into. */
  void blame(int decided) {
    lastConflict = lastConflict < 0 ? decided : lastConflict;
    weights[decided] += increment;
    List<Integer> scope = scopes.get(store.engine().takeFailed());
    Wipeout conflict = store.lastConflict();
    Integer emptied = scope != null || conflict == null ? null : positions.get(conflict.variable());
    if (emptied != null) {
      weights[emptied] += increment;
    }
    for (int k = 0; scope != null && k < scope.size(); k++) {
      weights[scope.get(k)] += increment / Math.sqrt(scope.size());
    }
    increment *= OPTIONS.weightGrowth();
    if (increment > RESCALE_ABOVE) {
      increment /= RESCALE_ABOVE;
      Arrays.setAll(weights, i -> Math.max(1 / RESCALE_ABOVE, weights[i] / RESCALE_ABOVE));
    }
  }

  /** Gets ready for a run from the root. */
  void restart() {
    lastConflict = -1;
    int count = free.getInt();
    if (count > OPTIONS.maxScannedVariables()) {
      int[] sorted =
          Arrays.stream(order, 0, count)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> weights[i] / (double) variables[i].size()))
              .mapToInt(Integer::intValue)
              .toArray();
      System.arraycopy(sorted, 0, order, 0, count);
    }
  }
}
