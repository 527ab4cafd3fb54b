package dev.trestle.real.lp;

import java.util.Arrays;

/**
 * A sparse matrix in compressed row or column form (CSR or CSC), built one line at a time. A line
 * is a row or a column.
 */
public final class SparseMatrix {
  int[] start = new int[8];
  int[] index;
  double[] value;
  private int lines;
  private int entries;

  public SparseMatrix() {
    this(0);
  }

  /** Makes an empty matrix with room for so many entries. */
  public SparseMatrix(int room) {
    index = new int[room + 8];
    value = new double[room + 8];
  }

  public int lines() {
    return lines;
  }

  public int entries() {
    return entries;
  }

  /** The entries of a line are those from its start up to the start of the next. */
  public int start(int line) {
    return start[line];
  }

  public int length(int line) {
    return start[line + 1] - start[line];
  }

  public int index(int entry) {
    return index[entry];
  }

  public double value(int entry) {
    return value[entry];
  }

  /** Adds an entry to the line that is being built. */
  public void add(int position, double coefficient) {
    if (entries == index.length) {
      index = Arrays.copyOf(index, 2 * entries);
      value = Arrays.copyOf(value, 2 * entries);
    }
    index[entries] = position;
    value[entries++] = coefficient;
  }

  /** Adds a whole line, for which there must be room. */
  public void addLine(int[] positions, double[] coefficients) {
    System.arraycopy(positions, 0, index, entries, positions.length);
    System.arraycopy(coefficients, 0, value, entries, positions.length);
    entries += positions.length;
    endLine();
  }

  public void endLine() {
    if (lines + 1 == start.length) {
      start = Arrays.copyOf(start, 2 * start.length);
    }
    start[++lines] = entries;
  }

  /** Ends the present line and adds empty ones, so many in all. */
  void endLines(int count) {
    for (int k = 0; k < count; k++) {
      endLine();
    }
  }

  /** Keeps only the first so many lines. */
  void truncate(int kept) {
    lines = kept;
    entries = start[kept];
  }

  public SparseMatrix transpose(int width) {
    SparseMatrix result = new SparseMatrix();
    transposeInto(result, width);
    return result;
  }

  void transposeInto(SparseMatrix result, int width) {
    if (result.start.length < width + 2) {
      result.start = new int[width + 2];
    }
    if (result.index.length < entries) {
      result.index = new int[index.length];
      result.value = new double[index.length];
    }
    result.lines = width;
    result.entries = entries;
    // Each start is first counted one place further on, where it then serves as a cursor.
    int[] next = result.start;
    Arrays.fill(next, 0);
    for (int k = 0; k < entries; k++) {
      next[index[k] + 2]++;
    }
    for (int position = 2; position <= width; position++) {
      next[position] += next[position - 1];
    }
    for (int line = 0; line < lines; line++) {
      for (int k = start[line]; k < start[line + 1]; k++) {
        int target = next[index[k] + 1]++;
        result.index[target] = line;
        result.value[target] = value[k];
      }
    }
  }

  public double dot(int line, double[] vector) {
    double sum = 0;
    for (int k = start[line], end = start[line + 1]; k < end; k++) {
      sum += value[k] * vector[index[k]];
    }
    return sum;
  }

  /** Adds a multiple of one line to a dense vector. */
  void addTo(double[] vector, int line, double factor) {
    for (int k = start[line], end = start[line + 1]; k < end; k++) {
      vector[index[k]] += factor * value[k];
    }
  }
}
