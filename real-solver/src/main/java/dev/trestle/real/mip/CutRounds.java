package dev.trestle.real.mip;

import dev.trestle.kernel.Engine;
import dev.trestle.real.cuts.Point;
import dev.trestle.real.cuts.Separator;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Strengthens the relaxation at the root with rounds of cuts, for as long as they raise the bound.
 */
final class CutRounds {
  private static final int MAX_ROUNDS = 60;
  private static final int MAX_STALLS = 4;

  /** A round stalls if it gains less than this part of what all rounds have gained. */
  private static final double PROGRESS = 0.003;

  private CutRounds() {}

  /** Returns a relaxation with the cuts that are tight in the end. */
  static LpRelaxation strengthen(
      LinearProgram program, LpRelaxation plain, LocalDomain domain, Engine engine, boolean hasty) {
    LpRelaxation relaxation = plain;
    if (relaxation.solve(Double.POSITIVE_INFINITY) != Ending.OPTIMAL) {
      return relaxation;
    }
    double first = relaxation.lp.objective();
    double last = first;
    for (int round = 0, stalls = 0;
        round < (hasty ? MAX_STALLS : MAX_ROUNDS)
            && stalls < MAX_STALLS
            && relaxation.fractional().length > 0;
        round++) {
      List<Row> cuts =
          Separator.separate(
              new Point(
                  program,
                  relaxation.rows,
                  cutsAmong(relaxation.rows, program),
                  relaxation.matrix,
                  relaxation.lp,
                  j -> new Interval(domain.lower[j], domain.upper[j]),
                  engine.limits()),
              relaxation.lp);
      if (cuts.isEmpty()) {
        break;
      }
      LpRelaxation next = renew(program, relaxation, cuts, domain, engine);
      Ending ending = next.solve(Double.POSITIVE_INFINITY);
      if (ending != Ending.OPTIMAL) {
        return ending == Ending.INFEASIBLE ? next : plain;
      }
      relaxation = next;
      double objective = relaxation.lp.objective();
      stalls =
          objective - last > PROGRESS * (objective - first) + 1e-7 * Math.abs(last)
              ? 0
              : stalls + 1;
      last = objective;
    }
    return last - first > 1e-7 * (1 + Math.abs(first))
        ? renew(program, relaxation, List.of(), domain, engine)
        : plain;
  }

  /** Drops the cuts whose slacks are basic and adds new ones, keeping the basis. */
  private static LpRelaxation renew(
      LinearProgram program, LpRelaxation old, List<Row> cuts, LocalDomain domain, Engine engine) {
    List<Row> rows = new ArrayList<>(program.rows());
    BitSet statuses = old.lp.statuses().get(0, 2 * (program.size() + rows.size()));
    for (int i = rows.size(); i < old.rows.size(); i++) {
      if (old.lp.basisStatus(program.size() + i) != 0) {
        rows.add(old.rows.get(i));
      }
    }
    for (Row cut : cuts) {
      statuses.set(2 * (program.size() + rows.size()));
      rows.add(cut);
    }
    LpRelaxation renewed = new LpRelaxation(program, rows, domain, engine);
    renewed.lp.setStatuses(statuses);
    return renewed;
  }

  private static BitSet cutsAmong(List<Row> rows, LinearProgram program) {
    BitSet cuts = new BitSet();
    cuts.set(program.rows().size(), rows.size());
    return cuts;
  }
}
