package dev.trestle.search.mip;

import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.IntList;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.LpRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Local search for a point that satisfies the rows, without an LP (Luteberget and Sartor, 2023). A
 * variable jumps to the value with the least weighted violation, and where none gains, the violated
 * rows get heavier. Its point is only a suggestion.
 */
final class FeasibilityJump {
  private static final int SAMPLED = 25;
  private static final double TOLERANCE = 1e-7;

  private final Columns columns;
  private final List<LpRow> rows = new ArrayList<>();
  private final SparseMatrix byColumn;
  private final SplittableRandom random;
  private final double[] point;
  private final double[] sums;
  private final double[] weights;

  // The violated rows, and the place of each among them or -1.
  private final IntList violated = new IntList();
  private final int[] places;

  private long work;
  private double gain;

  /** Starts from the last point of a relaxation, rounded. */
  FeasibilityJump(LpPropagator relaxation) {
    columns = relaxation.columns;
    Stream.concat(relaxation.lp.rows().stream(), relaxation.pool.inactive().stream())
        .filter(row -> !row.isCut() && row.guard == Literals.TRUE)
        .forEach(rows::add);
    byColumn = Lp.matrix(rows).transpose(columns.size());
    random = columns.log.store().random();
    point = relaxation.point.clone();
    Arrays.setAll(
        point, j -> clipped(j, columns.term(j) == Columns.REAL ? point[j] : Math.rint(point[j])));
    sums = new double[rows.size()];
    weights = new double[rows.size()];
    places = new int[rows.size()];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = rows.get(i).sum(point);
      weights[i] = 1 / rows.get(i).norm();
      places[i] = -1;
      classify(i);
    }
  }

  private double clipped(int j, double value) {
    return Math.max(columns.atRoot(j).low(), Math.min(columns.atRoot(j).high(), value));
  }

  private double violation(int i, double sum) {
    Interval range = rows.get(i).enclosure();
    return Math.max(0, Math.max(range.low() - sum, sum - range.high()));
  }

  private void classify(int i) {
    boolean isViolated = violation(i, sums[i]) > TOLERANCE * rows.get(i).norm();
    if (isViolated && places[i] < 0) {
      places[i] = violated.size();
      violated.add(i);
    } else if (!isViolated && places[i] >= 0) {
      places[violated.last()] = places[i];
      violated.set(places[i], violated.last());
      violated.removeLast();
      places[i] = -1;
    }
  }

  /** Returns a point that seems to satisfy every row, or null if the budget of work ends first. */
  double @Nullable [] search(long budget) {
    for (work = 0; !violated.isEmpty() && work < 8 * budget; ) {
      step();
    }
    columns.log.charge(work / 8);
    return violated.isEmpty() ? point : null;
  }

  private void step() {
    int best = -1;
    double bestValue = 0;
    double bestGain = TOLERANCE;
    for (int tried = 0; tried < SAMPLED; tried++) {
      int[] members = rows.get(violated.get(random.nextInt(violated.size()))).columns();
      int j = members.length == 0 ? -1 : members[random.nextInt(members.length)];
      double value = j < 0 ? 0 : jumpValue(j);
      if (j >= 0 && gain > bestGain) {
        best = j;
        bestValue = value;
        bestGain = gain;
      }
    }
    work += SAMPLED + (best < 0 ? violated.size() : 0);
    for (int k = 0; best < 0 && k < violated.size(); k++) {
      weights[violated.get(k)] += 1 / rows.get(violated.get(k)).norm();
    }
    if (best >= 0) {
      for (int k = byColumn.start(best); k < byColumn.start(best + 1); k++) {
        sums[byColumn.index(k)] += byColumn.value(k) * (bestValue - point[best]);
        classify(byColumn.index(k));
      }
      point[best] = bestValue;
    }
  }

  /** The best of the values at which a violated row comes right. Sets the gain. */
  private double jumpValue(int j) {
    double best = point[j];
    double last = best;
    gain = 0;
    for (int k = byColumn.start(j); k < byColumn.start(j + 1); k++) {
      int i = byColumn.index(k);
      Interval range = rows.get(i).enclosure();
      double step =
          places[i] < 0
              ? 0
              : ((sums[i] < range.low() ? range.low() : range.high()) - sums[i])
                  / byColumn.value(k);
      double value =
          clipped(
              j,
              point[j]
                  + (columns.term(j) == Columns.REAL
                      ? step
                      : Math.signum(step) * Math.ceil(Math.abs(step) - TOLERANCE)));
      double own = value == point[j] || value == last ? 0 : gainOf(j, value - point[j]);
      last = value == point[j] ? last : value;
      best = own > gain ? value : best;
      gain = Math.max(gain, own);
    }
    work += 2L * byColumn.length(j);
    return best;
  }

  private double gainOf(int j, double step) {
    double total = 0;
    for (int k = byColumn.start(j); k < byColumn.start(j + 1); k++) {
      int i = byColumn.index(k);
      total +=
          weights[i] * (violation(i, sums[i]) - violation(i, sums[i] + step * byColumn.value(k)));
    }
    work += 2L * byColumn.length(j);
    return total;
  }
}
