package dev.trestle.search.local;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The 0/1 cells that say which value an integer has. A change of it touches only two of them. */
final class ValueTests {
  private static final int MAX_SPARSITY = 16;

  private final Map<Long, Cell> byValue = new HashMap<>();
  private Cell @Nullable [] dense;
  private long first;

  /** The definition of a test. */
  static final class Test extends Definition {
    final Cell integer;
    final double value;

    Test(Cell integer, double value) {
      this.integer = integer;
      this.value = value;
    }

    @Override
    Cell[] inputs() {
      return new Cell[] {integer};
    }

    @Override
    double evaluate(Cell cell) {
      return integer.value == value ? 1 : 0;
    }

    @Override
    boolean invert(Cell cell, double target, MoveGenerator moves) {
      return target > cell.value ? moves.seek(integer, value) : moves.change(integer);
    }
  }

  void add(long value, Cell test) {
    byValue.put(value, test);
  }

  /** Makes look-ups quick, once all tests have been added. */
  void index() {
    first = Collections.min(byValue.keySet());
    long span = Collections.max(byValue.keySet()) - first + 1;
    if (span > 0 && span <= (long) MAX_SPARSITY * byValue.size()) {
      Cell[] table = new Cell[(int) span];
      byValue.forEach((value, test) -> table[(int) (value - first)] = test);
      dense = table;
    }
  }

  @Nullable Cell find(double value) {
    if (dense == null) {
      return byValue.get((long) value);
    }
    long place = (long) value - first;
    return place >= 0 && place < dense.length ? dense[(int) place] : null;
  }
}
