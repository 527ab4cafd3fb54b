package dev.trestle.real.exact;

import dev.trestle.kernel.Limits;
import java.math.BigInteger;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The sparse LU factors of a matrix modulo a prime, with the pivots on its diagonal. */
final class ModularFactors {
  /** Below 2^31, so that a product and a sum fit in a {@code long}. */
  final long prime;

  // For each column: the rows of its entries in order, their values, and which is the diagonal.
  // Those above it belong to U and those below to L. The diagonal holds the pivot's inverse.
  private final int[][] rows;
  private final int[][] values;
  private final int[] diagonal;

  private ModularFactors(int size, long prime) {
    this.prime = prime;
    rows = new int[size][];
    values = new int[size][];
    diagonal = new int[size];
  }

  /** Returns null if a pivot is a multiple of the prime. */
  static @Nullable ModularFactors of(IntegerLine[] columns, long prime, Limits limits) {
    ModularFactors factors = new ModularFactors(columns.length, prime);
    long[] work = new long[columns.length];
    for (int j = 0; j < columns.length; j++) {
      limits.check();
      if (!factors.addColumn(j, columns[j], work)) {
        return null;
      }
    }
    return factors;
  }

  /** Applies the earlier eliminations to one column (Gilbert and Peierls, 1988). */
  private boolean addColumn(int j, IntegerLine column, long[] work) {
    BitSet pattern = new BitSet();
    for (int k = 0; k < column.index.length; k++) {
      pattern.set(column.index[k]);
      work[column.index[k]] =
          column.value[k].bitLength() < Long.SIZE
              ? Math.floorMod(column.value[k].longValue(), prime)
              : column.value[k].mod(BigInteger.valueOf(prime)).longValue();
    }
    for (int i = pattern.nextSetBit(0); i >= 0 && i < j; i = pattern.nextSetBit(i + 1)) {
      if (work[i] != 0) {
        subtract(work, i, diagonal[i] + 1, rows[i].length);
        for (int k = diagonal[i] + 1; k < rows[i].length; k++) {
          pattern.set(rows[i][k]);
        }
      }
    }
    if (work[j] == 0) {
      return false;
    }
    long inverse = inverse(work[j]);
    rows[j] = pattern.stream().filter(i -> work[i] != 0).toArray();
    values[j] = new int[rows[j].length];
    for (int k = 0; k < rows[j].length; k++) {
      int i = rows[j][k];
      values[j][k] = (int) (i < j ? work[i] : i == j ? inverse : work[i] * inverse % prime);
      diagonal[j] = i == j ? k : diagonal[j];
      work[i] = 0;
    }
    return true;
  }

  private long inverse(long value) {
    return value == 1 || value == prime - 1
        ? value
        : BigInteger.valueOf(value).modInverse(BigInteger.valueOf(prime)).longValue();
  }

  /** Subtracts a part of column j, times entry j of the vector. */
  private void subtract(long[] vector, int j, int from, int to) {
    long factor = prime - vector[j];
    for (int k = from; k < to; k++) {
      vector[rows[j][k]] = (vector[rows[j][k]] + factor * values[j][k]) % prime;
    }
  }

  /** Entry j of the vector, less its product with a part of column j. */
  private long remainder(long[] vector, int j, int from, int to) {
    long square = prime * prime;
    long sum = vector[j];
    for (int k = from; k < to; k++) {
      sum -= vector[rows[j][k]] * values[j][k];
      sum += (sum >> (Long.SIZE - 1)) & square;
    }
    return sum % prime;
  }

  void solve(long[] vector) {
    for (int j = 0; j < vector.length; j++) {
      if (vector[j] != 0) {
        subtract(vector, j, diagonal[j] + 1, rows[j].length);
      }
    }
    for (int j = vector.length - 1; j >= 0; j--) {
      if (vector[j] != 0) {
        vector[j] = vector[j] * values[j][diagonal[j]] % prime;
        subtract(vector, j, 0, diagonal[j]);
      }
    }
  }

  void solveTransposed(long[] vector) {
    for (int j = 0; j < vector.length; j++) {
      vector[j] = remainder(vector, j, 0, diagonal[j]) * values[j][diagonal[j]] % prime;
    }
    for (int j = vector.length - 1; j >= 0; j--) {
      vector[j] = remainder(vector, j, diagonal[j] + 1, rows[j].length);
    }
  }
}
