package dev.trestle.real.mip;

import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The bounds at a node, narrowed by the rows and by the objective's cutoff. Every step allows for
 * its own rounding, so no solution under the cutoff is lost.
 */
final class LocalDomain {
  /** Doubles hold every integer up to here, with room for the tolerances. */
  static final double MAX_MAGNITUDE = 1e14;

  private static final double ROUNDOFF = 0x1p-51;

  /** A real's bound must gain this part of its range, so that propagation ends. */
  private static final double PROGRESS = 0.1;

  final double[] lower;
  final double[] upper;
  final boolean[] whole;

  /** The rows of the programme, and last the objective. */
  private final SparseMatrix rows;

  private final SparseMatrix byColumn;
  private final double[] rowLower;
  private final double[] rowUpper;
  private final BitSet waiting = new BitSet();

  private int[] changed = new int[16];
  private double[] oldBounds = new double[32];
  private int changes;

  LocalDomain(LinearProgram program) {
    lower = new double[program.size()];
    upper = new double[lower.length];
    whole = new boolean[lower.length];
    for (int j = 0; j < lower.length; j++) {
      lower[j] = program.bounds(j).enclosure().low();
      upper[j] = program.bounds(j).enclosure().high();
      whole[j] = program.isWhole(j);
    }
    List<Row> all = new ArrayList<>(program.rows());
    all.add(new Row(program.objective(), Range.ALL));
    rows = LpRelaxation.matrix(all);
    byColumn = rows.transpose(lower.length);
    rowLower = all.stream().mapToDouble(row -> row.range().enclosure().low()).toArray();
    rowUpper = all.stream().mapToDouble(row -> row.range().enclosure().high()).toArray();
    waiting.set(0, all.size());
  }

  boolean isFixed(int j) {
    return lower[j] == upper[j];
  }

  /** How many rows mind a variable moving in a direction. */
  int locks(int j, int direction) {
    int locks = 0;
    for (int k = byColumn.start(j); k < byColumn.start(j + 1); k++) {
      int row = byColumn.index(k);
      locks += row < rowLower.length - 1 && isLock(row, direction * byColumn.value(k)) ? 1 : 0;
    }
    return locks;
  }

  private boolean isLock(int row, double change) {
    return Double.isFinite(change > 0 ? rowUpper[row] : rowLower[row]);
  }

  int mark() {
    return changes;
  }

  void undoTo(int mark) {
    while (changes > mark) {
      changes--;
      lower[changed[changes]] = oldBounds[2 * changes];
      upper[changed[changes]] = oldBounds[2 * changes + 1];
    }
    waiting.clear();
  }

  /** Intersects the bounds of a variable with a range. Returns false if nothing is left. */
  boolean restrict(int j, double from, double to) {
    double low =
        from > lower[j] && Math.abs(from) < MAX_MAGNITUDE
            ? (whole[j] ? Math.ceil(from) : from)
            : lower[j];
    double high =
        to < upper[j] && Math.abs(to) < MAX_MAGNITUDE ? (whole[j] ? Math.floor(to) : to) : upper[j];
    if (low > high || (low == lower[j] && high == upper[j])) {
      return low <= high;
    }
    if (changes == changed.length) {
      changed = Arrays.copyOf(changed, 2 * changes);
      oldBounds = Arrays.copyOf(oldBounds, 4 * changes);
    }
    changed[changes] = j;
    oldBounds[2 * changes] = lower[j];
    oldBounds[2 * changes++ + 1] = upper[j];
    for (int k = byColumn.start(j); k < byColumn.start(j + 1); k++) {
      int row = byColumn.index(k);
      if ((low > lower[j] && isLock(row, byColumn.value(k)))
          || (high < upper[j] && isLock(row, -byColumn.value(k)))) {
        waiting.set(row);
      }
    }
    lower[j] = low;
    upper[j] = high;
    return true;
  }

  /** The cutoff is on the objective without its constant. Returns false on a conflict. */
  boolean propagate(double cutoff) {
    rowUpper[rowUpper.length - 1] = cutoff;
    waiting.set(rowUpper.length - 1);
    // Integers without bounds could chase each other for ever.
    for (int visits = 0, row = 0;
        !waiting.isEmpty() && visits < 100 + 10 * rowUpper.length;
        visits++) {
      row = waiting.nextSetBit(row) >= 0 ? waiting.nextSetBit(row) : waiting.nextSetBit(0);
      waiting.clear(row);
      if (!tightenBounds(row, 1, rowUpper[row]) || !tightenBounds(row, -1, -rowLower[row])) {
        return false;
      }
      row++;
    }
    return true;
  }

  /** Enforces {@code sign * row <= limit}. */
  private boolean tightenBounds(int row, int sign, double limit) {
    if (limit == Double.POSITIVE_INFINITY) {
      return true;
    }
    double least = 0;
    double size = Math.abs(limit);
    double widest = 0;
    int unbounded = -1;
    int start = rows.start(row);
    int end = rows.start(row + 1);
    for (int k = start; k < end; k++) {
      int j = rows.index(k);
      double coefficient = sign * rows.value(k);
      double term = coefficient * (coefficient > 0 ? lower[j] : upper[j]);
      if (Double.isFinite(term)) {
        least += term;
        size += Math.abs(term);
        double width = Math.abs(coefficient) * (upper[j] - lower[j]);
        widest = width > widest ? width : widest;
      } else if (unbounded >= 0) {
        return true;
      } else {
        unbounded = k;
      }
    }
    // Each of n terms is off by two roundings, of its coefficient and of the product, and each
    // addition by one. With the limit's, that is under (n + 4) 2^-53 of the size, a quarter of the
    // margin. The last term covers products that underflow.
    double room = limit - least + (end - start + 4) * ROUNDOFF * size + Double.MIN_NORMAL;
    if (unbounded >= 0) {
      return narrow(unbounded, sign, 0, room);
    }
    for (int k = start; room >= 0 && widest > room && k < end; k++) {
      int j = rows.index(k);
      if (Math.abs(rows.value(k)) * (upper[j] - lower[j]) * (whole[j] ? 1 : 1 - PROGRESS) > room
          && !narrow(k, sign, sign * rows.value(k) > 0 ? lower[j] : upper[j], room)) {
        return false;
      }
    }
    return !(room < 0);
  }

  /** Lets the variable of an entry use no more than the room, counted from a base. */
  private boolean narrow(int k, int sign, double base, double room) {
    int j = rows.index(k);
    double step = room / (sign * rows.value(k));
    double margin = 2 * ROUNDOFF * (Math.abs(base) + Math.abs(step)) + (whole[j] ? 0 : 1e-9);
    if (!whole[j] && upper[j] - lower[j] < 1e-4) {
      return true;
    }
    return sign * rows.value(k) > 0
        ? restrict(j, Double.NEGATIVE_INFINITY, base + step + margin)
        : restrict(j, base + step - margin, Double.POSITIVE_INFINITY);
  }
}
