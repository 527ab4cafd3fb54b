package dev.trestle.search.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.schedule.Scheduler;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.real.cuts.CutOptions;
import dev.trestle.real.cuts.CutRound;
import dev.trestle.real.cuts.Point;
import dev.trestle.real.cuts.Separator;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.LpRow;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the cut {@link Separator}s of one relaxation under a {@link Scheduler}, which keeps their
 * statistics. Each has one turn in each round.
 */
final class Separators {
  /** What it costs to start a round, beyond the work that the round counts. */
  private static final long ROUND_WORK = 500;

  /** A separator as the scheduler sees it. */
  private final class Turn implements Worker {
    private final Separator separator;

    Turn(Separator separator) {
      this.separator = separator;
    }

    @Override
    public String name() {
      return separator.name();
    }

    @Override
    public double share() {
      return 1;
    }

    @Override
    public boolean step(long budget) {
      return requireNonNull(round).run(separator, budget);
    }
  }

  private final LpPropagator relaxation;
  private final EventLog log;
  private final Statistics statistics;
  private final CutLoopOptions options;
  private final Scheduler scheduler;
  private final List<Worker> turns;

  /** While these find cuts the others are left out, since their cuts are weaker and denser. */
  private final List<Worker> firstTurns;

  private final GlobalCuts globals;
  private @Nullable CutRound round;

  Separators(
      LpPropagator relaxation,
      List<Separator> preferred,
      List<Separator> separators,
      GlobalCuts globals,
      CutLoopOptions options) {
    this.relaxation = relaxation;
    this.options = options;
    log = relaxation.log;
    statistics = log.store().engine().statistics();
    scheduler = new Scheduler(this::work, statistics);
    turns = separators.stream().<Worker>map(Turn::new).toList();
    turns.forEach(scheduler::add);
    firstTurns = preferred.stream().<Worker>map(Turn::new).toList();
    firstTurns.forEach(scheduler::add);
    this.globals = globals;
    scheduler.add(globals);
  }

  private long work() {
    return log.work() + (round == null ? 0 : round.work());
  }

  /**
   * The selected cuts for the present point. They rest on the root's bounds, so hold everywhere.
   */
  List<LpRow> separate() {
    List<LpRow> rows = new ArrayList<>(relaxation.lp.rows());
    // Rows of two columns outside the LP may be variable bounds, which MIR cuts need.
    relaxation.pool.inactive().stream().filter(row -> row.columns().length == 2).forEach(rows::add);
    SparseMatrix matrix = Lp.matrix(rows);
    CutRound present =
        new CutRound(point(rows, matrix), relaxation.lp.simplex(), CutOptions.DEFAULT);
    round = present;
    long budget = options.separatorWork() + options.separatorWorkPerEntry() * matrix.entries();
    if (!run(firstTurns, budget)) {
      run(turns, budget);
    }
    round = null;
    log.charge(ROUND_WORK + present.work());
    return present.select().stream().map(LpRow::new).toList();
  }

  /** The cuts of the global constraints for the present point. They are all taken. */
  List<LpRow> separateGlobals() {
    if (globals.share() == 0) {
      return List.of();
    }
    run(List.of(globals), options.separatorWork());
    return globals.found();
  }

  /**
   * Returns whether one succeeded. Afterwards the log credits bounds and solutions to the caller
   * again.
   */
  private boolean run(List<Worker> workers, long budget) {
    String caller = statistics.worker();
    boolean succeeded = false;
    for (Worker worker : workers) {
      succeeded |= scheduler.run(worker, budget);
    }
    statistics.nameWorker(caller);
    return succeeded;
  }

  private Point point(List<LpRow> rows, SparseMatrix matrix) {
    Columns columns = relaxation.columns;
    Point point = new Point(matrix, relaxation.point, log.store().engine().limits());
    for (int j = 0; j < columns.size(); j++) {
      point.setColumn(j, columns.atRoot(j), columns.term(j) != Columns.REAL);
    }
    for (int i = 0; i < rows.size(); i++) {
      point.setRow(i, rows.get(i).enclosure(), rows.get(i).isCut(), rows.get(i).isGlobal());
    }
    return point;
  }
}
