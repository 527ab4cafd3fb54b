package dev.trestle.search.mip;

import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Literals;
import dev.trestle.real.cuts.Separator;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.lp.RowPool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cutting-plane loop: solves the LP, adds the rows and cuts that its point violates, and solves
 * again. At the root it goes on until the bound stalls. Below the root it makes one round when the
 * tree asks.
 */
public final class CutLoop {
  /** A gap counts as no more than so many small ones, since the best solution may be poor. */
  private static final int MAX_SMALL_GAPS = 10;

  /** The further rounds after a restart end once so many have stalled. */
  private static final int STALLS_AFTER_RESTART = 2;

  /** The simplex gives way to other work after so many pivots. */
  private static final int STEPS_PER_ROUND = 500;

  /** A simplex that needs more rounds of that many steps is cycling. */
  private static final int MAX_UNFINISHED = 4000;

  /** In the size of an LP, each row counts as so many non-zeros more than it has. */
  private static final int ROW_COST = 10;

  /** A relative gain below this is rounding. */
  private static final double NOISE = 1e-7;

  private final Presolved presolved;
  private final LpPropagator relaxation;
  private final Columns columns;
  private final RowPool pool;
  private final Lp lp;
  private final CutLoopOptions options;
  private final Separators separators;
  private final boolean hasProducts;
  private double bound = Double.NEGATIVE_INFINITY;

  // The basis and the bound of the root before any cut.
  private Lp.@Nullable SavedBasis uncut;
  private double uncutBound;

  /** The bound when cuts were last separated. */
  private double cutAt = Double.NEGATIVE_INFINITY;

  private int rounds;
  private int stalls;
  private int unfinished;

  /** How many rounds in a row the planes of non-linear terms have gained too little. */
  private int planeStalls;

  public CutLoop(
      Presolved presolved,
      LpPropagator relaxation,
      @Nullable RealConstraints reals,
      CutLoopOptions options) {
    this.options = options;
    this.presolved = presolved;
    this.relaxation = relaxation;
    columns = relaxation.columns;
    pool = relaxation.pool;
    lp = relaxation.lp;
    List<Separator> all = new ArrayList<>(Separator.standard());
    all.addAll(new ProbingCuts(presolved.learner(), relaxation, reals, options).separators());
    List<Separator> ofProducts = pool.products.separators();
    hasProducts = !ofProducts.isEmpty();

    separators =
        new Separators(relaxation, ofProducts, all, new GlobalCuts(presolved, relaxation), options);
  }

  /** The objective of the root, without its constant. It is not safe. */
  double bound() {
    return bound;
  }

  /** Whether the root has been solved with all the rows that it needs. */
  boolean hasStarted() {
    return rounds > 0;
  }

  /** The LP of products says little before their cuts, and a dive in it is slow. */
  boolean isReadyForHeuristics() {
    return hasStarted() && !hasProducts;
  }

  /** The part of the gap that cuts have closed at the root. */
  double gapClosed() {
    double gain = bound - uncutBound;
    return uncut == null || !(gain > NOISE * (1 + Math.abs(bound)))
        ? 0
        : gain
            / Math.max(
                gain,
                Math.min(
                    relaxation.cost.cutoff() - uncutBound, MAX_SMALL_GAPS * smallGap() + gain));
  }

  /** A gap that is small next to the objective. It stands in while the best solution is poor. */
  private double smallGap() {
    return options.smallGap() * Math.abs(bound + relaxation.cost.constant().low());
  }

  /**
   * Takes the cuts out of the LP if they slow it by more than they are worth. Returns whether it
   * has.
   */
  boolean dropIfPoor() {
    long ofCuts = 0;
    long ofOthers = columns.size();
    for (LpRow row : lp.rows()) {
      ofCuts += row.isCut() ? row.columns().length + ROW_COST : 0;
      ofOthers += row.isCut() ? 0 : row.columns().length + ROW_COST;
    }
    Lp.SavedBasis plain = uncut;
    if (plain == null
        || !presolved.generators().isEmpty()
        || gapClosed()
            >= options.minGapClosed() * Math.min(1, (double) ofCuts / (double) ofOthers)) {
      return false;
    }
    lp.restore(plain);
    lp.setRows(lp.rows().stream().filter(row -> !row.isCut() || !lp.isSlack(row)).toList());
    bound = uncutBound;
    return true;
  }

  /** Simplifies the rows by the root's new bounds. If the rounds had ended, it allows some more. */
  void resume(boolean hadEnded) {
    pool.simplify();
    if (hadEnded) {
      stalls = options.maxStalls() - STALLS_AFTER_RESTART;
      rounds = options.maxRounds() - options.roundsAfterRestart();
    }
  }

  /**
   * Takes over the cuts that another relaxation of the same model has in use, as far as they fit.
   */
  void inherit(CutLoop older) {
    older.pool.simplify();
    List<LpRow> cuts = new ArrayList<>();
    for (LpRow row : older.lp.rows()) {
      if (row.isCut()
          && row.isGlobal()
          && Arrays.stream(row.columns())
              .allMatch(j -> columns.counterpart(older.columns, j) >= 0)) {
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
    double gain = relaxation.objective() - bound;
    bound = relaxation.objective();
    relaxation.readRootBound();
    pool.age(options.maxAge());
    List<LpRow> added = new ArrayList<>(pool.violatedRows(relaxation.point));
    planeStalls = gain > options.minPlaneProgress() * Math.abs(bound) ? 0 : planeStalls + 1;
    added.addAll(planeStalls <= options.maxStalls() ? pool.planes(relaxation.point) : List.of());
    added.addAll(pool.adopt(separators.separateGlobals()));
    if (added.isEmpty()) {
      if (uncut == null) {
        uncut = lp.basis();
        uncutBound = bound;
      }
      double gap = Math.min(relaxation.cost.cutoff() - bound, smallGap());
      stalls =
          bound - cutAt
                  > options.minProgress() * (bound - uncutBound)
                      + options.minGapProgress() * gap
                      + NOISE * (1 + Math.abs(bound))
              ? 0
              : stalls + 1;
      cutAt = bound;
      if (stalls < options.maxStalls() && rounds++ < options.maxRounds()) {
        added.addAll(separate());
        planeStalls = 0;
      }
    }
    // Rows go only when the bound has risen, so that no row comes and goes for ever.
    pool.renew(
        added,
        added.isEmpty()
            ? 1
            : gain > NOISE * Math.abs(bound) ? options.maxAge() : Integer.MAX_VALUE);
    return !added.isEmpty();
  }

  /** Adds all the lazy rows, since the LP may be unbounded only for want of them. */
  private boolean activateAll() {
    List<LpRow> missing = pool.inactive();
    pool.renew(missing, Integer.MAX_VALUE);
    return !missing.isEmpty();
  }

  /**
   * Cuts off the point of a node that has been solved, by cuts that hold everywhere. Returns
   * whether it has, and the node must be solved again.
   */
  boolean cutNode() {
    List<LpRow> added = new ArrayList<>(separate());
    added.addAll(pool.adopt(separators.separateGlobals()));
    if (!added.isEmpty()) {
      pool.renew(added);
      relaxation.invalidate();
    }
    return !added.isEmpty();
  }

  /** The violated cuts of the pool, and new ones from the separators. */
  private List<LpRow> separate() {
    if (relaxation.fractional().length == 0) {
      return List.of();
    }
    List<LpRow> found = new ArrayList<>(pool.violatedCuts(relaxation.point));
    found.addAll(pool.adopt(separators.separate()));
    return found;
  }
}
