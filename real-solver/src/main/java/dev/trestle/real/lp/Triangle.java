package dev.trestle.real.lp;

/**
 * Forward or backward substitution with a triangular factor, the core of FTRAN and BTRAN. Line
 * {@code s} holds the multiples of entry {@code s} that are subtracted from the entries after it.
 */
final class Triangle {
  final SparseMatrix lines = new SparseMatrix();

  /** The multiplications made so far. */
  long work;

  /** Sweeps a range upward. Each entry is multiplied by its scale when it is reached. */
  void ascend(SparseVector vector, double[] scales, int from, int to) {
    double[] value = vector.value;
    if (vector.isDense()) {
      for (int s = from; s < to; s++) {
        if (value[s] != 0) {
          substitute(value, s, scales[s]);
        }
      }
      return;
    }
    long[] marks = vector.marks;
    for (int word = from >> 6; word << 6 < to; word++) {
      for (long bits = marks[word]; bits != 0; ) {
        int s = word << 6 | Long.numberOfTrailingZeros(bits);
        if (s >= to) {
          return;
        }
        substituteMarking(vector, s, scales[s]);
        bits = marks[word] & -2L << s;
      }
    }
  }

  /** Sweeps a range downward. */
  void descend(SparseVector vector, double[] scales, int from, int to) {
    double[] value = vector.value;
    if (vector.isDense()) {
      for (int s = to - 1; s >= from; s--) {
        if (value[s] != 0) {
          substitute(value, s, scales[s]);
        }
      }
      return;
    }
    long[] marks = vector.marks;
    for (int word = (to - 1) >> 6; word >= from >> 6; word--) {
      for (long bits = marks[word]; bits != 0; ) {
        int s = word << 6 | Long.SIZE - 1 - Long.numberOfLeadingZeros(bits);
        if (s < to) {
          substituteMarking(vector, s, scales[s]);
        }
        bits = marks[word] & (1L << s) - 1;
      }
    }
  }

  private void substitute(double[] value, int s, double scale) {
    double solved = value[s] * scale;
    if (Math.abs(solved) <= SparseVector.NEGLIGIBLE) {
      value[s] = 0;
      return;
    }
    value[s] = solved;
    int[] index = lines.index;
    double[] entries = lines.value;
    int end = lines.start[s + 1];
    work += 2 + end - lines.start[s];
    for (int k = lines.start[s]; k < end; k++) {
      value[index[k]] -= solved * entries[k];
    }
  }

  private void substituteMarking(SparseVector vector, int s, double scale) {
    double solved = vector.value[s] * scale;
    if (Math.abs(solved) <= SparseVector.NEGLIGIBLE) {
      vector.value[s] = 0;
      return;
    }
    vector.value[s] = solved;
    int end = lines.start[s + 1];
    work += 4 + end - lines.start[s];
    for (int k = lines.start[s]; k < end; k++) {
      vector.add(lines.index[k], -solved * lines.value[k]);
    }
  }
}
