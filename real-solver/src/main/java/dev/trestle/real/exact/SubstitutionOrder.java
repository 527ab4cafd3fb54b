package dev.trestle.real.exact;

import dev.trestle.kernel.IntList;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * An order of the unknowns of a system in which most follow from earlier ones by one equation. The
 * others, which must be found by other means, are few if the system is sparse.
 */
final class SubstitutionOrder {
  /** In place of an equation. */
  static final int NONE = -1;

  final IntList unknowns = new IntList();

  /** For each unknown, the equation in which it is the last, or {@link #NONE}. */
  final int[] sources;

  private final IntegerLine[] equations;
  private final IntegerLine[] uses;
  private final boolean[] isKnown;

  /** For each equation, how many of its unknowns are not yet in the order. */
  private final int[] open;

  // The equations that have come down to one such unknown, and to two.
  private final IntList solvable = new IntList();
  private final IntList nearlySolvable = new IntList();

  /** Starts from one unknown, and uses only the equations that pass a test. */
  SubstitutionOrder(IntegerLine[] equations, int first, Predicate<IntegerLine> isUsable) {
    this.equations = equations;
    uses = IntegerLine.transpose(equations, equations.length);
    sources = new int[equations.length];
    isKnown = new boolean[equations.length];
    open = new int[equations.length];
    Arrays.setAll(open, i -> isUsable.test(equations[i]) ? equations[i].index.length : 0);
    take(first, NONE);
    // The unknowns that were eliminated last are those with the most neighbours.
    for (int last = equations.length - 1; last >= 0; ) {
      if (!solvable.isEmpty()) {
        int i = solvable.removeLast();
        takeLastOf(i, i);
      } else if (!nearlySolvable.isEmpty()) {
        takeLastOf(nearlySolvable.removeLast(), NONE);
      } else if (isKnown[last]) {
        last--;
      } else {
        take(last, NONE);
      }
    }
  }

  private void takeLastOf(int equation, int source) {
    int last = -1;
    for (int j : equations[equation].index) {
      last = isKnown[j] ? last : Math.max(last, j);
    }
    if (last >= 0) {
      take(last, source);
    }
  }

  private void take(int j, int source) {
    isKnown[j] = true;
    sources[j] = source;
    unknowns.add(j);
    for (int i : uses[j].index) {
      open[i]--;
      if (open[i] == 1 || open[i] == 2) {
        (open[i] == 1 ? solvable : nearlySolvable).add(i);
      }
    }
  }
}
