package dev.trestle.real.cuts;

import dev.trestle.kernel.IntList;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Collects cuts of every kind at a point, and keeps those that are deep and unlike each other. */
public final class Separator {
  private static final int MAX_TABLEAU_ROWS = 200;
  private static final int MAX_CUTS = 1000;
  private static final double LEAST_DEPTH = 1e-5;

  /** The greatest cosine between two cuts of one round. */
  private static final double PARALLEL = 0.5;

  /** Takes an inequality {@code sum <= limit} that every solution keeps. */
  @FunctionalInterface
  public interface Sink {
    void offer(int[] columns, double[] coefficients, double limit);
  }

  private final Point point;
  private final Combination sum;
  private final List<Cut> found = new ArrayList<>();

  public Separator(Point point) {
    this.point = point;
    sum = new Combination(point);
  }

  /** The simplex must be at the point, with the first of its rows. */
  public void separate(FloatSimplex lp) {
    MixedRounding rounding = new MixedRounding(point);
    VariableBounds bounds = new VariableBounds(point);
    new Covers(point).separate(found::add);
    new Aggregation(point, bounds, rounding).separate(found::add);
    new ZeroHalf(point, rounding).separate(found::add);
    roundTableauRows(lp, bounds, rounding);
  }

  /** Adds a cut from elsewhere to those that it chooses from. */
  public void offer(int[] columns, double[] coefficients, double limit) {
    sum.clear();
    for (int k = 0; k < columns.length; k++) {
      sum.add(columns[k], coefficients[k], coefficients[k]);
    }
    Cut cut = Cut.of(sum, limit, point);
    if (cut != null) {
      found.add(cut);
    }
  }

  /** Gomory's mixed-integer cuts. Any multipliers give a valid cut, so their errors do no harm. */
  private void roundTableauRows(FloatSimplex lp, VariableBounds bounds, MixedRounding rounding) {
    Combination substituted = new Combination(point);
    List<Integer> fractional = new ArrayList<>();
    for (int j = 0; j < point.variables; j++) {
      if (point.fractionality(j) > 0.01 && lp.basisStatus(j) == 0) {
        fractional.add(j);
      }
    }
    fractional.sort(Comparator.comparingDouble(j -> -point.fractionality(j)));
    // A dense cut slows every later step of the simplex.
    int longest = 20 + point.variables / 10;
    for (int k = 0, failures = 0;
        k < Math.min(fractional.size(), MAX_TABLEAU_ROWS) && failures < 10 + 3 * (k - failures);
        k++) {
      point.limits.check();
      double[] multipliers = lp.isolate(fractional.get(k));
      point.work += 2L * multipliers.length;
      sum.clear();
      for (int row = 0; row < multipliers.length; row++) {
        if (point.usable[row]
            && Math.abs(multipliers[row]) * point.weight(point.variables + row) > 1e-11) {
          sum.addEquation(row, multipliers[row]);
        }
      }
      int before = found.size();
      for (int sign = -1; sign <= 1 && found.size() == before; sign += 2) {
        bounds.substitute(sum, sign, substituted);
        Cut cut = rounding.cut(substituted, sign, true);
        if (cut != null && cut.columns.length <= longest) {
          found.add(cut);
        }
      }
      failures += found.size() == before ? 1 : 0;
    }
  }

  /** Of equally deep cuts, the shorter go first. */
  public List<Cut> select() {
    found.removeIf(cut -> !(cut.depth > LEAST_DEPTH));
    found.sort(Comparator.comparingDouble(cut -> -cut.depth / (1 + cut.columns.length / 200.0)));
    List<Cut> chosen = new ArrayList<>();
    // The chosen cuts by column, as linked lists whose links are one more than the entries.
    int[] heads = new int[point.variables];
    SparseMatrix entries = new SparseMatrix();
    IntList links = new IntList();
    double[] cosines = new double[MAX_CUTS];
    long room = 2000L + point.rows.entries() / 2;
    for (int i = 0; i < found.size() && chosen.size() < MAX_CUTS && entries.entries() < room; i++) {
      Cut cut = found.get(i);
      for (int k = 0; k < cut.columns.length; k++) {
        for (int link = heads[cut.columns[k]]; link > 0; link = links.get(link - 1)) {
          cosines[entries.index(link - 1)] +=
              entries.value(link - 1) * cut.coefficients[k] / cut.norm;
        }
      }
      boolean isNew = true;
      for (int c = 0; c < chosen.size(); c++) {
        isNew &= cosines[c] < PARALLEL;
        cosines[c] = 0;
      }
      for (int k = 0; isNew && k < cut.columns.length; k++) {
        entries.add(chosen.size(), cut.coefficients[k] / cut.norm);
        links.add(heads[cut.columns[k]]);
        heads[cut.columns[k]] = links.size();
      }
      if (isNew) {
        chosen.add(cut);
      }
    }
    return chosen;
  }
}
