package dev.trestle.real.exact;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The sparse LU factors of a matrix modulo a prime, with the pivots on its diagonal. Sums are kept
 * modulo the square of the prime, which needs no division, until they are used.
 */
final class ModularFactors {
  /** Below 2^31, so that a product and a sum fit in a {@code long}. */
  final long prime;

  private final long square;

  // The entries by column: those of U from its start, and those of L from its middle.
  private int[] rows = new int[16];
  private int[] values = new int[16];
  private final int[] starts;
  private final int[] middles;
  private final int[] inversePivots;

  private ModularFactors(int size, long prime) {
    this.prime = prime;
    square = prime * prime;
    starts = new int[size + 1];
    middles = new int[size];
    inversePivots = new int[size];
  }

  /** Returns null if a pivot is a multiple of the prime. */
  static @Nullable ModularFactors of(IntegerLine[] columns, long prime, Limits limits) {
    ModularFactors factors = new ModularFactors(columns.length, prime);
    Elimination elimination = factors.new Elimination();
    for (int j = 0; j < columns.length; j++) {
      if (j % 16 == 0) {
        limits.check();
      }
      if (!elimination.addColumn(j, columns[j])) {
        return null;
      }
    }
    return factors;
  }

  /** The factors of a diagonal block. The places number its lines, and are negative for others. */
  ModularFactors restrictedTo(int[] block, int[] places) {
    if (block.length == middles.length) {
      return this;
    }
    ModularFactors part = new ModularFactors(block.length, prime);
    int room = 0;
    for (int j : block) {
      room += starts[j + 1] - starts[j];
    }
    part.rows = new int[room];
    part.values = new int[room];
    for (int k = 0; k < block.length; k++) {
      int j = block[k];
      part.inversePivots[k] = inversePivots[j];
      part.middles[k] = copy(starts[j], middles[j], places, part, part.starts[k]);
      part.starts[k + 1] = copy(middles[j], starts[j + 1], places, part, part.middles[k]);
    }
    return part;
  }

  private int copy(int from, int to, int[] places, ModularFactors part, int at) {
    int end = at;
    for (int k = from; k < to; k++) {
      if (places[rows[k]] >= 0) {
        part.rows[end] = places[rows[k]];
        part.values[end++] = values[k];
      }
    }
    return end;
  }

  /** Applies the earlier eliminations to one column at a time (Gilbert and Peierls, 1988). */
  private final class Elimination {
    private final long[] work = new long[middles.length];
    private final boolean[] isTouched = new boolean[middles.length];
    private final IntList touched = new IntList();

    /** The earlier columns of L that are still to be subtracted, and how many they are. */
    private final BitSet due = new BitSet();

    private int dueCount;
    private int firstDue;

    boolean addColumn(int j, IntegerLine column) {
      firstDue = j;
      for (int k = 0; k < column.index.length; k++) {
        touch(column.index[k], j);
        work[column.index[k]] =
            column.value[k].bitLength() < Long.SIZE
                ? Math.floorMod(column.value[k].longValue(), prime)
                : column.value[k].mod(BigInteger.valueOf(prime)).longValue();
      }
      for (int i = firstDue; dueCount > 0; dueCount--) {
        i = due.nextSetBit(i);
        due.clear(i);
        subtract(work, work[i] % prime, middles[i], starts[i + 1]);
        for (int k = middles[i], end = starts[i + 1]; k < end; k++) {
          if (!isTouched[rows[k]]) {
            touch(rows[k], j);
          }
        }
      }
      if (work[j] % prime == 0) {
        return false;
      }
      inversePivots[j] = (int) inverse(work[j] % prime);
      middles[j] = store(starts[j], 0, j, 1);
      starts[j + 1] = store(middles[j], j + 1, work.length, inversePivots[j]);
      while (!touched.isEmpty()) {
        isTouched[touched.last()] = false;
        work[touched.removeLast()] = 0;
      }
      return true;
    }

    private void touch(int row, int j) {
      isTouched[row] = true;
      touched.add(row);
      if (row < j && middles[row] < starts[row + 1]) {
        due.set(row);
        dueCount++;
        firstDue = Math.min(firstDue, row);
      }
    }

    /** Appends the entries in a range of rows, times a factor. Returns where they end. */
    private int store(int at, int fromRow, int toRow, long factor) {
      if (at + touched.size() > rows.length) {
        rows = Arrays.copyOf(rows, 2 * (at + touched.size()));
        values = Arrays.copyOf(values, rows.length);
      }
      int end = at;
      for (int k = 0; k < touched.size(); k++) {
        int row = touched.get(k);
        if (row >= fromRow && row < toRow) {
          rows[end] = row;
          values[end] = (int) (work[row] % prime * factor % prime);
          end += values[end] == 0 ? 0 : 1;
        }
      }
      return end;
    }
  }

  /** Euclid's extended algorithm. */
  private long inverse(long value) {
    long factor = 1;
    long otherFactor = 0;
    for (long rest = value, other = prime; rest > 1; ) {
      long next = other % rest;
      long nextFactor = otherFactor - other / rest * factor;
      other = rest;
      otherFactor = factor;
      rest = next;
      factor = nextFactor;
    }
    return Math.floorMod(factor, prime);
  }

  /** Subtracts a multiple of some entries from a vector. */
  private void subtract(long[] vector, long factor, int from, int to) {
    int[] index = rows;
    int[] entries = values;
    long modulus = square;
    for (int k = factor == 0 ? to : from; k < to; k++) {
      long sum = vector[index[k]] - factor * entries[k];
      vector[index[k]] = sum + ((sum >> (Long.SIZE - 1)) & modulus);
    }
  }

  /** Entry j of the vector, less its product with some entries. */
  private long remainder(long[] vector, int j, int from, int to) {
    int[] index = rows;
    int[] entries = values;
    // The halves of the products are summed apart, so that neither sum overflows.
    long high = 0;
    long low = 0;
    for (int k = from; k < to; k++) {
      long product = vector[index[k]] * entries[k];
      high += product >>> Integer.SIZE;
      low += product;
    }
    low -= high << Integer.SIZE;
    return from == to
        ? vector[j]
        : Math.floorMod(vector[j] - low % prime - ((high % prime) << Integer.SIZE), prime);
  }

  /** The entries of the vector are below the prime, before and after. */
  void solve(long[] vector) {
    for (int j = 0; j < vector.length; j++) {
      if (middles[j] < starts[j + 1]) {
        subtract(vector, vector[j] % prime, middles[j], starts[j + 1]);
      }
    }
    for (int j = vector.length - 1; j >= 0; j--) {
      if (vector[j] != 0) {
        vector[j] = vector[j] % prime * inversePivots[j] % prime;
        subtract(vector, vector[j], starts[j], middles[j]);
      }
    }
  }

  void solveTransposed(long[] vector) {
    for (int j = 0; j < vector.length; j++) {
      vector[j] = remainder(vector, j, starts[j], middles[j]) * inversePivots[j] % prime;
    }
    for (int j = vector.length - 1; j >= 0; j--) {
      vector[j] = remainder(vector, j, middles[j], starts[j + 1]);
    }
  }
}
