package dev.trestle.real.relaxation;

/** A matrix in compressed form: the entries of line {@code k} are from {@code start[k]} on. */
final class SparseMatrix {
  final int[] start;
  final int[] index;
  final double[] value;

  SparseMatrix(int lines, int entries) {
    start = new int[lines + 1];
    index = new int[entries];
    value = new double[entries];
  }

  int lines() {
    return start.length - 1;
  }

  SparseMatrix transpose(int width) {
    SparseMatrix result = new SparseMatrix(width, index.length);
    for (int position : index) {
      result.start[position + 1]++;
    }
    for (int position = 0; position < width; position++) {
      result.start[position + 1] += result.start[position];
    }
    int[] next = result.start.clone();
    for (int line = 0; line < lines(); line++) {
      for (int k = start[line]; k < start[line + 1]; k++) {
        result.index[next[index[k]]] = line;
        result.value[next[index[k]]++] = value[k];
      }
    }
    return result;
  }

  double dot(int line, double[] vector) {
    double sum = 0;
    for (int k = start[line]; k < start[line + 1]; k++) {
      sum += value[k] * vector[index[k]];
    }
    return sum;
  }

  /** Adds a multiple of one line to a dense vector. */
  void addTo(double[] vector, int line, double factor) {
    for (int k = start[line]; k < start[line + 1]; k++) {
      vector[index[k]] += factor * value[k];
    }
  }
}
