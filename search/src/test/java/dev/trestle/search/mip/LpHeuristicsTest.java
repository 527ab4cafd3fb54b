package dev.trestle.search.mip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Relation;
import dev.trestle.kernel.WorkerRecord;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each LP heuristic, alone, must find the solution that it is made for. */
class LpHeuristicsTest {
  private static final long BUDGET = 1_000_000;

  private static final int[] WEIGHTS = {10, 10, 10, 12, 7, 30, 30};
  private static final int[] COSTS = {-50, -45, -40, -36, -14, -30, -20};

  /**
   * A knapsack of 38. The LP takes the first three items and 2/3 of the fourth. The optimum takes
   * the fifth in its place, for -149.
   */
  private static SmallMip knapsack() {
    return new SmallMip(7, 1).require(WEIGHTS, Relation.LE, 38).minimize(COSTS);
  }

  @Test
  void aDiveFindsTheOptimumOfAKnapsack() {
    SmallMip mip = knapsack();
    Diving diving = new Diving(mip.context());
    for (int rule = 0; rule < 5 && mip.toRoot(); rule++) {
      boolean found = diving.step(BUDGET);
      assertTrue(found || rule > 0);
    }
    assertEquals(-149, mip.bestObjective());
  }

  @ParameterizedTest
  @EnumSource(Diving.Rule.class)
  void eachRuleDivesToAPartition(Diving.Rule rule) {
    SmallMip mip = triangle();
    assertTrue(mip.toRoot());
    assertTrue(new Diving(mip.context(), List.of(rule)).step(BUDGET));
    // The first edge and the vertex that it leaves are the optimum, and the cheapest for each row.

    assertTrue(
        rule != Diving.Rule.VECTOR_LENGTH || mip.objectives.get(0) == 8, mip.objectives.toString());
  }

  /** Covers each vertex once, by edges or alone. The LP takes 1/2 of each edge. */
  private static SmallMip triangle() {
    return new SmallMip(6, 1)
        .require(new int[] {1, 0, 1, 1, 0, 0}, Relation.EQ, 1)
        .require(new int[] {1, 1, 0, 0, 1, 0}, Relation.EQ, 1)
        .require(new int[] {0, 1, 1, 0, 0, 1}, Relation.EQ, 1)
        .minimize(1, 3, 3, 6, 6, 7);
  }

  /** Every item but the fourth is whole at the LP point, and the fourth does not fit. */
  @Test
  void rensRoundsOnlyWhatIsFractionalAndThenWidens() {
    SmallMip mip = knapsack();
    LpPoint point = mip.solveRoot();
    LpHeuristic rens =
        FixingNeighbourhood.rens(mip.context(), () -> point, new FixingNeighbourhood.Released());
    assertTrue(rens.step(BUDGET));
    assertEquals(List.of(-135L, -149L), mip.objectives);
  }

  /** The solution and the LP point differ on the third item and the fifth, so those are free. */
  @Test
  void rinsSearchesWhereTheLpDisagreesWithTheBestSolution() {
    SmallMip mip = knapsack();
    LpPoint point = mip.solveRoot();
    LpHeuristic rins =
        FixingNeighbourhood.rins(mip.context(), () -> point, new FixingNeighbourhood.Released());
    assertEquals(0, rins.share());
    mip.startFrom(1, 1, 0, 0, 1, 0, 0);
    assertTrue(rins.share() > 0);
    // Without a budget it searches only its first neighbourhood.
    assertTrue(rins.step(0));
    assertEquals(-149, mip.bestObjective());
  }

  /** Rounding the LP point, which is 1/2 on each edge of a triangle, covers no vertex just once. */
  @Test
  void thePumpReachesAWholePointOfAPartitioning() {
    SmallMip mip = triangle();
    mip.solveRoot();
    LpHeuristic.Context context = mip.context();
    assertEquals(3, context.branching().fractional().length);
    FeasibilityPump pump = new FeasibilityPump(context);
    for (double value : pump.pump(BUDGET)) {
      assertEquals(Math.rint(value), value, 1e-6);
    }
    assertTrue(pump.step(BUDGET));
    assertEquals(0, pump.share());
  }

  /** The LP's bound is -159. Each target that fails raises it, so the first solution is optimal. */
  @Test
  void probingTheObjectiveRaisesTheBoundUpToTheOptimum() {
    SmallMip mip = knapsack();
    mip.solveRoot();
    NearBoundSearch search = new NearBoundSearch(mip.context());
    for (int turn = 0; turn < 10 && mip.objectives.isEmpty() && mip.toRoot(); turn++) {
      search.step(BUDGET);
    }
    assertEquals(List.of(-149L), mip.objectives);
  }

  @Test
  void theSchedulerGivesTurnsToThoseThatSuitTheModelAndRecordsThem() {
    Random random = new Random(1);
    SmallMip mip = new SmallMip(40, 1);
    for (int row = 0; row < 5; row++) {
      mip.require(random.ints(40, 20, 60).toArray(), Relation.LE, 700);
    }
    mip.minimize(random.ints(40, -60, -20).toArray());
    LpPoint root = mip.solveRoot();
    LpHeuristics heuristics = new LpHeuristics(mip.context(), () -> root, () -> root);
    for (int turn = 0; turn < 8; turn++) {
      assertTrue(mip.toRoot());
      heuristics.attempt(0);
    }
    Map<String, WorkerRecord> records = mip.statistics.workers();
    assertEquals(Set.of("dive", "LP RENS", "LP RINS", "near bound"), records.keySet());
    assertTrue(records.get("LP RINS").turns() > records.get("LP RENS").turns());
    assertTrue(records.get("dive").successes() > 0);
  }
}
