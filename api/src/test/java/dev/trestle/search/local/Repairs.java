package dev.trestle.search.local;

import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.heuristic.HeuristicContext;
import java.util.BitSet;

/** Gives other tests the worker that repairs a point. */
public final class Repairs {
  private Repairs() {}

  /** Every variable is a decision, and the culprits are those of the violated constraints. */
  public static Worker of(HeuristicContext context, double[] point, int... culprits) {
    BitSet decisions = new BitSet();
    decisions.set(0, point.length);
    NeighbourhoodRepair repair = new NeighbourhoodRepair(context);
    repair.suggest(new NearSolution(point, decisions, culprits));
    return repair;
  }
}
