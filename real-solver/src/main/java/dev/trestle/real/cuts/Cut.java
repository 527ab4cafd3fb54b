package dev.trestle.real.cuts;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An inequality {@code sum <= limit} with short whole coefficients, which every solution keeps. */
final class Cut {
  /** Unless smaller whole numbers fit, the largest coefficient has about this many bits. */
  private static final int BITS = 30;

  /** Coefficients this much smaller than the largest would make the simplex unstable. */
  private static final double TINY = 1e-7;

  private static final int MAX_MULTIPLE = 24;

  final int[] columns;
  final long[] coefficients;

  /** How far the point is on the wrong side. */
  final double depth;

  final double norm;
  private final double limit;

  private Cut(int[] columns, long[] coefficients, double limit, Point point) {
    this.columns = columns;
    this.coefficients = coefficients;
    this.limit = limit;
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += (double) coefficients[k] * point.value[columns[k]];
      squares += (double) coefficients[k] * (double) coefficients[k];
    }
    norm = Math.sqrt(squares);
    depth = (sum - limit) / norm;
  }

  /**
   * Rounds a valid inequality on the variables, and raises its limit by whatever that could cost
   * within their bounds. Returns null if a missing bound makes that impossible.
   */
  static @Nullable Cut of(Combination sum, double limit, Point point) {
    double largest = 0;
    for (int k = 0; k < sum.size; k++) {
      largest = Math.max(largest, Math.abs(sum.low[sum.columns[k]]));
    }
    if (!(largest > 1e-12 && largest < 1e30)) {
      return null;
    }
    double scale = scaleOf(sum, largest);
    double raised = Combination.multiplyUp(limit, scale);
    int[] columns = new int[sum.size];
    long[] coefficients = new long[sum.size];
    int size = 0;
    boolean whole = true;
    for (int k = 0; k < sum.size; k++) {
      int j = sum.columns[k];
      double low = Rounding.multiplyDown(sum.low[j], scale);
      double high = Combination.multiplyUp(sum.high[j], scale);
      boolean tiny = Math.abs(sum.low[j]) < TINY * largest || point.lower[j] == point.upper[j];
      double rounded = tiny ? 0 : Math.rint(low);
      if (Double.isInfinite(cost(rounded, low, high, j, point))) {
        rounded = Double.isFinite(point.lower[j]) ? Math.floor(low) : Math.ceil(high);
      }
      raised = Combination.addUp(raised, cost(rounded, low, high, j, point));
      if (rounded != 0) {
        if (tiny) {
          return null;
        }
        columns[size] = j;
        coefficients[size++] = (long) rounded;
        whole &= point.whole[j];
      }
    }
    return size == 0 || !(Math.abs(raised) < 0x1p62)
        ? null
        : new Cut(
            Arrays.copyOf(columns, size),
            Arrays.copyOf(coefficients, size),
            whole ? Math.floor(raised) : raised,
            point);
  }

  /** The most that a term can rise by when its coefficient is rounded. */
  private static double cost(double rounded, double low, double high, int j, Point point) {
    return new Interval(Rounding.addDown(rounded, -high), Combination.addUp(rounded, -low))
        .times(new Interval(point.lower[j], point.upper[j]))
        .high();
  }

  /** A factor that makes the coefficients nearly whole and small, or else a power of two. */
  private static double scaleOf(Combination sum, double largest) {
    double least = largest;
    for (int k = 0; k < sum.size; k++) {
      double size = Math.abs(sum.low[sum.columns[k]]);
      least = size < TINY * largest ? least : Math.min(least, size);
    }
    for (int multiple = 1; multiple <= MAX_MULTIPLE; multiple++) {
      boolean fits = true;
      for (int k = 0; fits && k < sum.size; k++) {
        double scaled = sum.low[sum.columns[k]] * multiple / least;
        fits =
            Math.abs(scaled - Math.rint(scaled)) < 1e-9
                && (scaled == Math.rint(scaled) || sum.isBounded(k));
      }
      if (fits) {
        return multiple / least;
      }
    }
    return Math.scalb(1.0, BITS - Math.getExponent(largest));
  }

  Row toRow(LinearProgram program) {
    LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
    for (int k = 0; k < columns.length; k++) {
      sum.add(program.variable(columns[k]), Rational.of(coefficients[k]));
    }
    // A coarse limit keeps the denominators of exact solutions short.
    return new Row(
        sum.build(), new Range(null, Rounding.exactly(Math.ceil(limit * 0x1p24) / 0x1p24)));
  }
}
