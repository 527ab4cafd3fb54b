package dev.trestle.search.lp;

import dev.trestle.fd.flat.CutGenerator;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.real.cuts.Point;
import dev.trestle.real.cuts.Separator;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Strengthens the relaxation: at the root for as long as that pays, and later when asked. */
public final class CutLoop {
  private static final int STEPS_PER_ROUND = 500;

  /** A simplex that needs more rounds of that many steps is cycling. */
  private static final int MAX_UNFINISHED = 4000;

  private static final int MAX_ROUNDS = 100;
  private static final int MAX_STALLS = 3;

  /** A round stalls if it gains less than this part of what all rounds have gained. */
  private static final double PROGRESS = 0.004;

  /** Non-linear terms get more planes while the bound rises by this part of itself. */
  private static final double PROGRESS_OF_PLANES = 1e-5;

  /** A row leaves the LP after it has been slack for so many rounds. */
  private static final int PATIENCE = 3;

  /**
   * Cuts that double the size of the LP must close this part of the gap. A row counts as so many
   * entries.
   */
  private static final double WORTH = 0.15;

  private static final int ROW_COST = 10;

  private static final double SMALL_GAP = 0.03;

  /** A relative gain below this is rounding. */
  private static final double NOISE = 1e-7;

  private final Presolved presolved;
  private final LpPropagator relaxation;
  private final Columns columns;
  private final RowPool pool;
  private final Lp lp;
  private final Implications implications;
  private double bound = Double.NEGATIVE_INFINITY;
  private Lp.@Nullable SavedBasis uncut;
  private double uncutBound;
  private double cutAt = Double.NEGATIVE_INFINITY;
  private int rounds;
  private int stalls;
  private int unfinished;
  private int vainRounds;

  public CutLoop(Presolved presolved, LpPropagator relaxation, @Nullable RealConstraints reals) {
    this.presolved = presolved;
    this.relaxation = relaxation;
    columns = relaxation.columns;
    pool = relaxation.pool;
    lp = relaxation.lp;
    implications = new Implications(presolved.learner(), columns, reals);
  }

  /** The objective of the root, without its constant. It is not safe. */
  public double bound() {
    return bound;
  }

  /** Whether the root has been solved with all the rows that it needs. */
  public boolean hasStarted() {
    return rounds > 0;
  }

  /** The part of the gap that cuts have closed at the root. */
  public double gapClosed() {
    double gain = bound - uncutBound;
    return uncut == null || !(gain > NOISE * (1 + Math.abs(bound)))
        ? 0
        : gain
            / Math.max(
                gain, Math.min(relaxation.cost.cutoff() - uncutBound, 10 * smallGap() + gain));
  }

  /** A gap of this size is small for the objective. A poor solution says little of the true one. */
  private double smallGap() {
    return SMALL_GAP * Math.abs(bound + relaxation.cost.constant().low());
  }

  /**
   * Takes the cuts out of the LP if they slow it by more than they are worth. Returns whether it
   * has.
   */
  public boolean dropIfPoor() {
    long ofCuts = 0;
    long ofOthers = columns.size();
    for (LpRow row : lp.rows) {
      ofCuts += row.isCut ? row.columns.length + ROW_COST : 0;
      ofOthers += row.isCut ? 0 : row.columns.length + ROW_COST;
    }
    Lp.SavedBasis plain = uncut;
    if (plain == null
        || !presolved.generators().isEmpty()
        || gapClosed() >= WORTH * Math.min(1, (double) ofCuts / (double) ofOthers)) {
      return false;
    }
    lp.restore(plain);
    lp.setRows(lp.rows.stream().filter(row -> !row.isCut || !lp.isSlack(row)).toList());
    bound = uncutBound;
    return true;
  }

  /**
   * Makes use of the bounds that the root has got. If its rounds had ended, it allows some more.
   */
  public void resume(boolean hadEnded) {
    pool.simplify();
    if (hadEnded) {
      stalls = MAX_STALLS - 2;
      rounds = MAX_ROUNDS - 20;
    }
  }

  /**
   * Takes over the cuts that another relaxation of the same model has in use, as far as they fit.
   */
  public void inherit(CutLoop older) {
    older.pool.simplify();
    List<LpRow> cuts = new ArrayList<>();
    for (LpRow row : older.lp.rows) {
      if (row.isCut
          && row.isGlobal()
          && Arrays.stream(row.columns).allMatch(j -> columns.counterpart(older.columns, j) >= 0)) {
        LinearProgram.Row exact = row.exact(older.columns.program);
        cuts.add(
            new LpRow(
                new LinearProgram.Row(
                    exact
                        .sum()
                        .rename(
                            x ->
                                columns.program.variable(
                                    columns.counterpart(older.columns, x.index()))),
                    exact.range()),
                Literals.TRUE));
      }
    }
    pool.adopt(cuts);
  }

  /** Does one more step of the work at the root. Returns false once there is none left. */
  public boolean step() {
    assert columns.log.level() == 0;
    Ending ending = lp.solve(relaxation.cost.cutoff(), STEPS_PER_ROUND);
    relaxation.read(ending);
    relaxation.invalidate();
    if (ending != Ending.OPTIMAL) {
      return ending == Ending.UNFINISHED
          ? ++unfinished < MAX_UNFINISHED
          : ending == Ending.UNBOUNDED && activateAll();
    }
    double gain = relaxation.objective - bound;
    bound = relaxation.objective;
    relaxation.reportBound();
    pool.age(PATIENCE);
    List<LpRow> added = new ArrayList<>(pool.violatedRows(relaxation.point));
    vainRounds = gain > PROGRESS_OF_PLANES * Math.abs(bound) ? 0 : vainRounds + 1;
    added.addAll(vainRounds <= MAX_STALLS ? pool.planes(relaxation.point) : List.of());
    added.addAll(generate());
    if (added.isEmpty()) {
      if (uncut == null) {
        uncut = lp.basis();
        uncutBound = bound;
      }
      double gap = Math.min(relaxation.cost.cutoff() - bound, smallGap());
      stalls =
          bound - cutAt
                  > PROGRESS * (bound - uncutBound) + 0.01 * gap + NOISE * (1 + Math.abs(bound))
              ? 0
              : stalls + 1;
      cutAt = bound;
      if (stalls < MAX_STALLS && rounds++ < MAX_ROUNDS) {
        added.addAll(separate());
        vainRounds = 0;
      }
    }
    // Rows go only when the bound has risen, so that no row comes and goes for ever.
    pool.renew(
        added, added.isEmpty() ? 1 : gain > NOISE * Math.abs(bound) ? PATIENCE : Integer.MAX_VALUE);
    return !added.isEmpty();
  }

  /** An LP without its lazy rows may have no bound. */
  private boolean activateAll() {
    List<LpRow> missing = pool.inactive();
    pool.renew(missing, Integer.MAX_VALUE);
    return !missing.isEmpty();
  }

  /**
   * Cuts off the point of a node that has been solved, by cuts that hold everywhere. Returns
   * whether it has, and the node must be solved again.
   */
  public boolean cutNode(boolean seeksNew) {
    List<LpRow> added =
        new ArrayList<>(seeksNew ? separate() : pool.violatedCuts(relaxation.point));
    added.addAll(generate());
    if (!added.isEmpty()) {
      pool.renew(added);
      relaxation.invalidate();
    }
    return !added.isEmpty();
  }

  /** Cuts from the global constraints. */
  private List<LpRow> generate() {
    List<LpRow> cuts = new ArrayList<>();
    for (CutGenerator generator : presolved.generators()) {
      generator.separate(
          literal -> valueOf(presolved.representative(literal)),
          cut -> {
            LinearForm<Variable> form = columns.knownForm(cut, presolved::representative);
            if (form != null && !form.isConstant()) {
              cuts.add(new LpRow(LpRow.normal(form, Relation.LE), Literals.TRUE));
            }
          });
    }
    return pool.adopt(cuts);
  }

  private double valueOf(int literal) {
    int column = columns.find(~literal);
    if (column < 0) {
      return columns.log.literals().isFalse(literal) ? 0 : 1;
    }
    return Columns.isNegated(~literal) ? 1 - relaxation.point[column] : relaxation.point[column];
  }

  /** Cuts from the rows, and from what the integers imply. They rest on the bounds of the root. */
  private List<LpRow> separate() {
    int[] fractional = relaxation.fractional();
    if (fractional.length == 0) {
      return List.of();
    }
    List<LpRow> found = new ArrayList<>(pool.violatedCuts(relaxation.point));
    List<LpRow> rows = new ArrayList<>(lp.rows);
    pool.inactive().stream().filter(row -> row.columns.length == 2).forEach(rows::add);
    Point point =
        new Point(Lp.matrix(rows), relaxation.point, columns.log.store().engine().limits());
    for (int j = 0; j < columns.size(); j++) {
      point.setColumn(j, columns.atRoot(j), columns.term(j) != Columns.REAL);
    }
    for (int i = 0; i < rows.size(); i++) {
      point.setRow(i, rows.get(i).enclosure, rows.get(i).isCut, rows.get(i).isGlobal());
    }
    Separator separator = new Separator(point);
    separator.separate(lp.simplex);
    implications.separate(fractional, relaxation.point, separator::offer);
    found.addAll(pool.adopt(separator.select().stream().map(LpRow::new).toList()));
    columns.log.charge(500 + point.work() / 8);
    return found;
  }
}
