package dev.trestle.real.cuts;

import dev.trestle.kernel.IntList;
import dev.trestle.real.lp.SparseMatrix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Cut selection: keeps the cuts of a round that are deepest (their efficacy) and not nearly
 * parallel to one that is already kept (Achterberg, 2007).
 */
final class CutSelection {
  /** A cut with this many entries counts as half as deep, so shorter ones go first. */
  private static final double HALVING_LENGTH = 200;

  /** The selected cuts may have this many entries, and half as many more as the LP has. */
  private static final long FREE_ENTRIES = 2000;

  private CutSelection() {}

  static List<Cut> select(List<Cut> candidates, Point point, CutOptions options) {
    List<Cut> found = new ArrayList<>(candidates);
    found.removeIf(cut -> !(cut.depth > options.minEfficacy()));
    found.sort(
        Comparator.comparingDouble(cut -> -cut.depth / (1 + cut.columns.length / HALVING_LENGTH)));
    List<Cut> chosen = new ArrayList<>();
    // The chosen cuts by column, as linked lists whose links are one more than the entries.
    int[] heads = new int[point.variables];
    SparseMatrix entries = new SparseMatrix();
    IntList links = new IntList();
    double[] cosines = new double[options.maxSelected()];
    long room = FREE_ENTRIES + point.rows.entries() / 2;
    for (int i = 0;
        i < found.size() && chosen.size() < options.maxSelected() && entries.entries() < room;
        i++) {
      Cut cut = found.get(i);
      for (int k = 0; k < cut.columns.length; k++) {
        for (int link = heads[cut.columns[k]]; link > 0; link = links.get(link - 1)) {
          cosines[entries.index(link - 1)] +=
              entries.value(link - 1) * cut.coefficients[k] / cut.norm;
        }
      }
      boolean isNew = true;
      for (int c = 0; c < chosen.size(); c++) {
        isNew &= cosines[c] < options.maxParallelism();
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
