package dev.trestle.real.cuts;

import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.program.LinearProgram.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Collects cuts of every kind at a point, and keeps those that are deep and unlike each other. */
public final class Separator {
  private static final int MAX_TABLEAU_ROWS = 150;
  private static final int MAX_CUTS = 200;
  private static final double LEAST_DEPTH = 1e-5;

  /** The greatest cosine between two cuts of one round. */
  private static final double PARALLEL = 0.9;

  private final Point point;
  private final List<Cut> found = new ArrayList<>();

  private Separator(Point point) {
    this.point = point;
  }

  /** The simplex must be at the point. */
  public static List<Row> separate(Point point, FloatSimplex lp) {
    Separator separator = new Separator(point);
    MixedRounding rounding = new MixedRounding(point);
    new Covers(point).separate(separator.found::add);
    new Aggregation(point, rounding).separate(separator.found::add);
    separator.roundTableauRows(lp, rounding);
    return separator.select();
  }

  /** Gomory's mixed-integer cuts. Any multipliers give a valid cut, so their errors do no harm. */
  private void roundTableauRows(FloatSimplex lp, MixedRounding rounding) {
    Combination sum = new Combination(point);
    List<Integer> fractional =
        IntStream.range(0, point.variables)
            .filter(j -> point.fractionality(j) > 0.01 && lp.basisStatus(j) == 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -point.fractionality(j)))
            .limit(MAX_TABLEAU_ROWS)
            .toList();
    for (int j : fractional) {
      point.limits.check();
      double[] multipliers = lp.isolate(j);
      sum.clear();
      for (int row = 0; row < multipliers.length; row++) {
        if (point.usable[row]
            && Math.abs(multipliers[row]) * point.weight(point.variables + row) > 1e-11) {
          sum.addEquation(row, multipliers[row]);
        }
      }
      for (int sign = -1; sign <= 1; sign += 2) {
        Cut cut = rounding.cut(sum, sign, true);
        // A dense cut slows every later step of the simplex.
        if (cut != null && cut.columns.length <= 100 + point.variables / 10) {
          found.add(cut);
        }
      }
    }
  }

  private List<Row> select() {
    found.removeIf(cut -> !(cut.depth > LEAST_DEPTH));
    found.sort(Comparator.comparingDouble(cut -> -cut.depth));
    List<Cut> chosen = new ArrayList<>();
    double[] direction = new double[point.variables];
    for (int i = 0; i < found.size() && chosen.size() < MAX_CUTS; i++) {
      Cut cut = found.get(i);
      for (int k = 0; k < cut.columns.length; k++) {
        direction[cut.columns[k]] = (double) cut.coefficients[k] / cut.norm;
      }
      if (chosen.stream().allMatch(other -> cosine(other, direction) < PARALLEL)) {
        chosen.add(cut);
      }
      for (int j : cut.columns) {
        direction[j] = 0;
      }
    }
    return chosen.stream().map(cut -> cut.toRow(point.program)).toList();
  }

  private static double cosine(Cut cut, double[] direction) {
    double sum = 0;
    for (int k = 0; k < cut.columns.length; k++) {
      sum += (double) cut.coefficients[k] * direction[cut.columns[k]];
    }
    return sum / cut.norm;
  }
}
