package dev.trestle.real.program;

import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Merges the reals whose columns and costs are multiples of each other, such as two generators of
 * one price. The commonest case is a free real that was written as the difference of two others.
 * Those could rise together without end, which leaves the LP no safe bound.
 */
final class ParallelColumns {
  /** A longer factor would spoil the bounds of the real that stays. */
  private static final int MAX_FACTOR_BITS = 16;

  private final Presolve presolve;
  private final LinearProgram program;
  private final ColumnIndex columns;

  ParallelColumns(Presolve presolve) {
    this.presolve = presolve;
    program = presolve.program;
    columns = new ColumnIndex(program, presolve.table.lines());
  }

  /** Returns whether it has merged any. The rows must mention no variable that has been removed. */
  boolean merge() {
    Map<Long, Integer> firsts = new HashMap<>();
    boolean any = false;
    for (int j = 0; j < program.size(); j++) {
      Integer twin =
          presolve.isFree(j) && !program.isWhole(j) && columns.length(j) > 0
              ? firsts.putIfAbsent(hash(j), j)
              : null;
      Rational factor = twin == null ? null : factor(twin, j);
      if (twin != null && factor != null && Powers.bits(factor) <= MAX_FACTOR_BITS) {
        presolve.merge(twin, j, factor);
        any = true;
      }
    }
    return any;
  }

  /** Multiples of a column mostly have one hash, since it takes the ratios to the first entry. */
  private long hash(int j) {
    double first = columns.value(columns.start(j)).doubleValue();
    long hash = Float.hashCode((float) (columns.costs[j].doubleValue() / first) + 0f);
    for (int k = columns.start(j); k < columns.start(j + 1); k++) {
      hash =
          (hash + columns.row(k)) * 0x9E3779B97F4A7C15L
              + Float.hashCode((float) (columns.value(k).doubleValue() / first));
    }
    return hash;
  }

  /** What the first column and its cost must be multiplied by to give the second, or null. */
  private @Nullable Rational factor(int first, int second) {
    Rational factor =
        columns.value(columns.start(second)).divide(columns.value(columns.start(first)));
    boolean fits =
        columns.length(first) == columns.length(second)
            && columns.costs[first].multiply(factor).equals(columns.costs[second]);
    for (int k = 0; fits && k < columns.length(first); k++) {
      int one = columns.start(first) + k;
      int other = columns.start(second) + k;
      fits =
          columns.row(one) == columns.row(other)
              && columns.value(one).multiply(factor).equals(columns.value(other));
    }
    return fits ? factor : null;
  }
}
