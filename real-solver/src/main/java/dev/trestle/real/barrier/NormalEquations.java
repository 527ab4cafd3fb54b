package dev.trestle.real.barrier;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import dev.trestle.real.cholesky.SparseLdl;
import dev.trestle.real.cholesky.Supernodes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves {@code A' dy - dx / w = h, A dx = r} for positive weights {@code w}. Short columns are
 * eliminated, which gives the normal equations {@code A W A'}. A long one would fill those, so it
 * stays as a line of its own with a negative pivot, and the ordering decides when it goes.
 */
final class NormalEquations {
  // A column is long if it has so many times the mean number of entries, within these limits.
  private static final int LONG_RATIO = 10;
  private static final int ALWAYS_SHORT = 24;
  private static final int ALWAYS_LONG = 120;

  /** Keeps the pattern of a very large matrix within memory. */
  private static final long MAX_PRODUCTS = 20_000_000;

  /** Each row's diagonal grows by this part, which is about what rounding takes from a pivot. */
  private static final double RELATIVE_SHIFT = 1e-15;

  /** And by this much, for the rows that depend on others or have only long columns. */
  private static final double SHIFT = 1e-12;

  final Supernodes shape;

  private final StandardForm form;
  private final Limits limits;

  /** The line of each long column, after those of the rows. Zero for a short one. */
  private final int[] lines;

  private final double[] shifts;
  private final double[] vector;

  /** How many products and entries the columns add to the matrix. */
  private long terms;

  /** Multiplies all the shifts. */
  private double strength = 1;

  // The factors, and where the terms go in them. They take memory only once they are used.
  private @Nullable SparseLdl ldl;
  private int[] positions = {};

  NormalEquations(StandardForm form, Limits limits) {
    this.form = form;
    this.limits = limits;
    lines = new int[form.columns];
    int size = form.rows;
    long usual = (long) LONG_RATIO * form.entries() / (1 + form.columns);
    long longest = Math.max(ALWAYS_SHORT, Math.min(ALWAYS_LONG, usual));
    if (longest * form.entries() > MAX_PRODUCTS) {
      longest = Math.max(ALWAYS_SHORT, MAX_PRODUCTS / form.entries());
    }
    for (int j = 0; j < form.columns; j++) {
      long length = form.length(j);
      lines[j] = length > longest ? size++ : 0;
      terms += length > longest ? length + 1 : length * (length + 1) / 2;
    }
    shifts = new double[size];
    vector = new double[size];
    shape = new Supernodes(pattern(size), limits);
  }

  private int[][] pattern(int size) {
    int[] ends = new int[form.rows + 1];
    for (int k = 0; k < form.entries(); k++) {
      ends[form.index[k] + 1]++;
    }
    for (int i = 0; i < form.rows; i++) {
      ends[i + 1] += ends[i];
    }
    int[][] pattern = new int[size][];
    int[] byRow = new int[form.entries()];
    for (int j = 0; j < form.columns; j++) {
      for (int k = form.start[j]; k < form.start[j + 1]; k++) {
        byRow[ends[form.index[k]]++] = j;
      }
      if (lines[j] > 0) {
        pattern[lines[j]] = Arrays.copyOfRange(form.index, form.start[j], form.start[j + 1]);
      }
    }
    int[] marks = new int[form.rows];
    IntList neighbours = new IntList();
    for (int i = 0, k = 0; i < form.rows; i++) {
      if (i % 1024 == 0) {
        limits.check();
      }
      neighbours.clear();
      marks[i] = i + 1;
      for (; k < ends[i]; k++) {
        addNeighbours(byRow[k], marks, i + 1, neighbours);
      }
      pattern[i] = neighbours.toArray();
    }
    return pattern;
  }

  private void addNeighbours(int column, int[] marks, int mark, IntList neighbours) {
    if (lines[column] > 0) {
      neighbours.add(lines[column]);
      return;
    }
    for (int k = form.start[column]; k < form.start[column + 1]; k++) {
      if (marks[form.index[k]] != mark) {
        marks[form.index[k]] = mark;
        neighbours.add(form.index[k]);
      }
    }
  }

  boolean isLong(int column) {
    return lines[column] > 0;
  }

  long analysisWork() {
    return shape.work() + 6 * terms + 20L * form.entries();
  }

  long factorWork() {
    return shape.factorWork() + 2 * terms + 4L * form.columns;
  }

  long solveWork() {
    return shape.solveWork() + 2L * form.entries() + 6L * form.columns;
  }

  /** How many numbers it keeps while it is in use. */
  long memory() {
    return shape.entries() + terms / 2;
  }

  private SparseLdl allocate() {
    SparseLdl factors = new SparseLdl(shape, limits);
    positions = new int[Math.toIntExact(terms)];
    for (int j = 0, term = 0; j < form.columns; j++) {
      if (j % 1024 == 0) {
        limits.check();
      }
      if (lines[j] > 0) {
        positions[term++] = factors.position(lines[j], lines[j]);
      }
      for (int k = form.start[j]; k < form.start[j + 1]; k++) {
        if (lines[j] > 0) {
          positions[term++] = factors.position(form.index[k], lines[j]);
        }
        for (int other = form.start[j]; lines[j] == 0 && other <= k; other++) {
          positions[term++] = factors.position(form.index[k], form.index[other]);
        }
      }
    }
    return factors;
  }

  /** Makes later factors more stable and less exact. */
  void strengthen() {
    strength *= 100;
  }

  void factor(double[] weights) {
    SparseLdl factors = ldl == null ? allocate() : ldl;
    ldl = factors;
    factors.clear();
    Arrays.fill(shifts, SHIFT);
    for (int j = 0, term = 0; j < form.columns; j++) {
      term =
          lines[j] > 0
              ? addLong(factors, j, weights[j], term)
              : addShort(factors, j, weights[j], term);
    }
    for (int line = 0; line < shifts.length; line++) {
      shifts[line] *= strength;
    }
    factors.factor(shifts, true);
  }

  private int addLong(SparseLdl factors, int j, double weight, int firstTerm) {
    int term = firstTerm;
    factors.add(positions[term++], -1 / weight);
    shifts[lines[j]] = -RELATIVE_SHIFT / weight;
    for (int k = form.start[j]; k < form.start[j + 1]; k++) {
      factors.add(positions[term++], form.value[k]);
    }
    return term;
  }

  private int addShort(SparseLdl factors, int j, double weight, int firstTerm) {
    int term = firstTerm;
    double[] value = form.value;
    for (int from = form.start[j], to = form.start[j + 1], k = from; k < to; k++) {
      double weighted = weight * value[k];
      shifts[form.index[k]] += RELATIVE_SHIFT * weighted * value[k];
      for (int other = from; other <= k; other++) {
        factors.add(positions[term++], weighted * value[other]);
      }
    }
    return term;
  }

  /** Solves with the weights that were last factored. */
  void solve(double[] weights, double[] h, double[] r, double[] dx, double[] dy) {
    System.arraycopy(r, 0, vector, 0, form.rows);
    for (int j = 0; j < lines.length; j++) {
      if (lines[j] > 0) {
        vector[lines[j]] = h[j];
      } else {
        form.addTo(vector, j, weights[j] * h[j]);
      }
    }
    requireNonNull(ldl).solve(vector);
    System.arraycopy(vector, 0, dy, 0, form.rows);
    for (int j = 0; j < lines.length; j++) {
      dx[j] = lines[j] > 0 ? vector[lines[j]] : weights[j] * (form.dot(j, dy) - h[j]);
    }
  }
}
