package dev.trestle.mediator.relax;

import dev.trestle.fd.flat.CutGenerator;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.real.cuts.Point;
import dev.trestle.real.cuts.Separator;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All the rows of a relaxation, of which only those that have lately mattered are in its LP. The
 * others are left to propagation until a point violates them.
 */
final class RowPool {
  private static final double LEAST_DISTANCE = 1e-6;
  private static final int MAX_ADDED = 400;

  /** With more rows that are not clauses or guarded, even those must earn their place. */
  private static final int MAX_ESSENTIAL = 4000;

  private static final int MAX_CUTS = 3000;

  private final Presolved presolved;
  private final Columns columns;
  private final Linearization linearization;
  private final List<LpRow> rows;
  private final int given;
  private long entries;

  RowPool(
      Presolved presolved,
      Columns columns,
      List<RealConstraints.Half> halves,
      @Nullable Hulls hulls,
      Set<Integer> expanded) {
    this.presolved = presolved;
    this.columns = columns;
    linearization = new Linearization(presolved, columns);
    rows = linearization.build(halves, hulls, expanded);
    given = rows.size();
    boolean many = rows.stream().filter(row -> row.idle < 0).count() > MAX_ESSENTIAL;
    for (LpRow row : rows) {
      row.idle = many && !row.exact.range().isPoint() ? 0 : row.idle;
      row.isActive = row.idle < 0;
      entries += row.columns.length;
    }
    columns.log.charge(40 * entries);
  }

  Lp firstLp() {
    return new Lp(columns, rows.stream().filter(row -> row.isActive).toList());
  }

  List<LpRow> inactive() {
    return rows.stream().filter(row -> !row.isActive).toList();
  }

  /** The rows outside the LP that a point violates most. */
  List<LpRow> violated(double[] point) {
    columns.log.charge(entries / 30);
    List<LpRow> found = new ArrayList<>();
    for (LpRow row : rows) {
      if (!row.isActive
          && columns.log.literals().isTrue(row.guard)
          && row.distance(point) > LEAST_DISTANCE) {
        found.add(row);
      }
    }
    if (found.size() > MAX_ADDED) {
      IdentityHashMap<LpRow, Double> distances = new IdentityHashMap<>();
      found.forEach(row -> distances.put(row, -row.distance(point)));
      found.sort(Comparator.comparing(distances::get));
    }
    return found.subList(0, Math.min(found.size(), MAX_ADDED));
  }

  /** Cuts from the global constraints that a point violates. Only at the root. */
  List<LpRow> generate(double[] point) {
    List<Row> cuts = new ArrayList<>();
    int width = columns.size();
    for (CutGenerator generator : presolved.generators()) {
      generator.separate(
          literal -> valueOf(presolved.representative(literal), point),
          cut -> {
            boolean known =
                Arrays.stream(cut.terms())
                    .allMatch(term -> columns.find(~presolved.representative(~term)) >= 0);
            LinearForm<Variable> form = known ? linearization.form(cut) : null;
            if (form != null && !form.isConstant()) {
              cuts.add(LpRow.normal(form, Relation.LE));
            }
          });
    }
    assert columns.size() == width;
    return adopt(cuts);
  }

  private double valueOf(int literal, double[] point) {
    int column = columns.find(~literal);
    if (column < 0) {
      return columns.log.literals().isFalse(literal) ? 0 : 1;
    }
    return Columns.isNegated(~literal) ? 1 - point[column] : point[column];
  }

  /** Cuts from the rows of an LP that is at its optimum. They rest on the bounds of the root. */
  List<LpRow> separate(Lp lp) {
    if (lp.rows.stream().anyMatch(row -> row.guard != Literals.TRUE)) {
      return List.of();
    }
    columns.log.charge(2000 + lp.rows.size() * (20L + columns.size() / 16));
    BitSet cuts = new BitSet();
    for (int i = 0; i < lp.rows.size(); i++) {
      cuts.set(i, lp.rows.get(i).isCut);
    }
    Point point =
        new Point(
            columns.program,
            lp.rows.stream().map(row -> row.exact).toList(),
            cuts,
            lp.matrix,
            lp.simplex,
            columns::atRoot,
            columns.log.store().engine().limits());
    return adopt(Separator.separate(point, lp.simplex));
  }

  private List<LpRow> adopt(List<Row> cuts) {
    for (int i = given; rows.size() > given + MAX_CUTS && i < rows.size(); i++) {
      if (!rows.get(i).isActive) {
        entries -= rows.remove(i--).columns.length;
      }
    }
    List<LpRow> adopted = cuts.stream().map(cut -> new LpRow(cut, Literals.TRUE)).toList();
    for (LpRow row : adopted) {
      row.isCut = true;
      entries += row.columns.length;
    }
    rows.addAll(adopted);
    columns.log.store().engine().statistics().add(Counter.CUTS, cuts.size());
    return adopted;
  }

  /** Counts one more solve for each row that is slack. */
  static void age(Lp lp) {
    for (int i = 0; i < lp.rows.size(); i++) {
      LpRow row = lp.rows.get(i);
      row.idle =
          row.idle < 0 ? -1 : lp.simplex.basisStatus(lp.columns.size() + i) == 0 ? row.idle + 1 : 0;
    }
  }

  /** The LP with more rows, and without those that have been slack for so many solves. */
  static Lp renew(Lp lp, List<LpRow> added, int patience) {
    List<LpRow> kept = new ArrayList<>();
    for (int i = 0; i < lp.rows.size(); i++) {
      LpRow row = lp.rows.get(i);
      row.isActive = row.idle < patience || lp.simplex.basisStatus(lp.columns.size() + i) != 0;
      if (row.isActive) {
        kept.add(row);
      }
    }
    for (LpRow row : added) {
      row.isActive = true;
      row.idle = 0;
    }
    return lp.with(kept, added);
  }
}
