package dev.trestle.search.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fewest operands that must change for a list to be one of the tuples of a table. */
final class TableDistance extends Definition {
  private final ShiftedCell[] list;
  private final double[][] tuples;

  /** The nearest tuple at the last evaluation, which the next one starts from. */
  private int nearest;

  private int effort;

  TableDistance(ShiftedCell[] list, double[][] tuples) {
    this.list = list;
    this.tuples = tuples;
  }

  /** The tuples of the domains that a table lacks, or null if there are more than so many. */
  static @Nullable List<double[]> complement(ShiftedCell[] list, double[][] tuples, int most) {
    double[][] domains = new double[list.length][];
    long box = 1;
    for (int k = 0; k < list.length; k++) {
      double[] values = list[k].cell().values((int) ((most + tuples.length) / box));
      if (values == null) {
        return null;
      }
      domains[k] = values;
      box *= values.length;
    }
    BitSet allowed = new BitSet();
    for (double[] tuple : tuples) {
      long code = 0;
      for (int k = list.length - 1; k >= 0 && code >= 0; k--) {
        int place = Arrays.binarySearch(domains[k], tuple[k] - list[k].offset());
        code = place < 0 ? -1 : code * domains[k].length + place;
      }
      allowed.set((int) (code < 0 ? box : code));
    }
    List<double[]> missing = new ArrayList<>();
    for (int code = allowed.nextClearBit(0); code < box; code = allowed.nextClearBit(code + 1)) {
      double[] tuple = new double[list.length];
      for (int k = 0, rest = code; k < list.length; k++) {
        tuple[k] = domains[k][rest % domains[k].length] + list[k].offset();
        rest /= domains[k].length;
      }
      missing.add(tuple);
    }
    return missing.size() > most ? null : missing;
  }

  @Override
  Cell[] inputs() {
    return ShiftedCell.cells(list);
  }

  @Override
  double evaluate(Cell cell) {
    return scan(nearest, 0);
  }

  /** Finds the nearest tuple from a start on, and stops at one that is near enough. */
  private int scan(int start, double enough) {
    int least = list.length + 1;
    int t = start;
    for (effort = 0; effort < tuples.length && least > enough; effort++) {
      int distance = 0;
      for (int k = 0; k < list.length && distance < least; k++) {
        distance += list[k].value() == tuples[t][k] ? 0 : 1;
      }
      nearest = distance < least ? t : nearest;
      least = Math.min(least, distance);
      t = t + 1 == tuples.length ? 0 : t + 1;
    }
    return least;
  }

  @Override
  boolean invert(Cell cell, double target, MoveGenerator moves) {
    if (tuples.length == 0) {
      return false;
    }
    scan(moves.random().nextInt(tuples.length), cell.value + moves.random().nextInt(2));
    moves.spend(effort);
    int first = moves.random().nextInt(list.length);
    for (int tried = 0; tried < list.length; tried++) {
      int k = (first + tried) % list.length;
      if (list[k].seek(tuples[nearest][k], moves)) {
        return true;
      }
    }
    return false;
  }

  @Override
  int effort() {
    return 2 + effort;
  }
}
