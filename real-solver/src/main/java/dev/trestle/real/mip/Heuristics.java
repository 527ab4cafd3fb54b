package dev.trestle.real.mip;

import dev.trestle.kernel.Statistics;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.Range;

/** Decides when to dive and when to search a neighbourhood, within a share of all the pivots. */
final class Heuristics {
  private static final int NODES_PER_DIVE = 16;
  private static final int NEIGHBOURHOOD_NODES = 300;

  private final LinearProgram program;
  private final LocalDomain domain;
  private final LpRelaxation relaxation;
  private final Incumbent incumbent;
  private final Request request;
  private final Statistics statistics;
  private final Diver diver;
  private final long firstPivot;
  private long spent;
  private int successes;
  private long nextNeighbourhood = 100;

  Heuristics(
      LinearProgram program,
      LocalDomain domain,
      LpRelaxation relaxation,
      Incumbent incumbent,
      PseudoCosts pseudoCosts,
      Request request) {
    this.program = program;
    this.domain = domain;
    this.relaxation = relaxation;
    this.incumbent = incumbent;
    this.request = request;
    statistics = request.engine().statistics();
    diver = new Diver(domain, relaxation, incumbent, pseudoCosts, statistics);
    firstPivot = statistics.pivots();
  }

  void atRoot() {
    if (relaxation.solve(incumbent.cutoff()) != Ending.OPTIMAL) {
      return;
    }
    double bound = relaxation.lp.safeBound();
    if (Double.isFinite(bound)) {
      request.bounds().accept(incumbent.leastFrom(bound));
    }
    for (int rule = 0; rule < (request.isHeuristic() ? 1 : Diver.RULES); rule++) {
      diver.dive(1000 + 2L * relaxation.rows.size());
    }
    searchNeighbourhood();
  }

  void atNode(long nodes) {
    long before = statistics.pivots();
    double cutoff = incumbent.cutoff();
    double share =
        Math.min(0.3, (cutoff == Double.POSITIVE_INFINITY ? 0.2 : 0.04) + 0.02 * successes);
    if (nodes % NODES_PER_DIVE != 0 || (double) spent > share * (double) (before - firstPivot)) {
      return;
    }
    if (nodes >= nextNeighbourhood) {
      nextNeighbourhood = nodes + 100 + nodes / 3;
      searchNeighbourhood();
    } else {
      diver.dive(1000 + (before - firstPivot) / 20);
    }
    spent += statistics.pivots() - before;
    successes += incumbent.cutoff() < cutoff ? 1 : 0;
  }

  /**
   * Fixes the integers on which the relaxation agrees with the best solution, or that are whole if
   * there is none, and solves what is left for a while (Danna, Rothberg and Le Pape, 2005).
   */
  private void searchNeighbourhood() {
    if (request.isHeuristic() || relaxation.solve(incumbent.cutoff()) != Ending.OPTIMAL) {
      return;
    }
    LinearProgram part = program.copy();
    double[] guide = incumbent.point();
    int balance = 0;
    for (int j = 0; j < program.size(); j++) {
      double target = guide == null ? Math.rint(relaxation.lp.value(j)) : guide[j];
      boolean agrees = Math.abs(relaxation.lp.value(j) - target) < LpRelaxation.INTEGRAL;
      if (domain.whole[j] && agrees) {
        part.restrict(j, Range.point(Rounding.exactly(target)));
      }
      balance += !domain.whole[j] ? 0 : agrees ? 1 : -1;
    }
    if (balance >= 0) {
      MixedSolver.solve(part, request.probing(incumbent, NEIGHBOURHOOD_NODES));
    }
  }
}
