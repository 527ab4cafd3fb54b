package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** For each policy of the search that learns, a model on which it must act. */
class SearchPoliciesTest {
  private final Model model = new Model();
  private final List<String> log = new ArrayList<>();

  @BeforeEach
  void watch() {
    model.setThreads(1);
    model.setLog(log::add);
  }

  private long counter(String name) {
    return model.progress().counters.getOrDefault(name, 0L);
  }

  private void assertLogged(String worker) {
    assertTrue(log.stream().anyMatch(line -> line.endsWith(worker)), String.join("\n", log));
  }

  /**
   * Two of any four vertices share one of three colours, so each group costs 1. The LP does not see
   * that, and branch and bound would try the groups in all combinations, but each is a core.
   */
  @Test
  void coresProveABoundThatIsASumOfSmallConflicts() {
    int groups = 25;
    List<IntVar> colour = model.intVars("colour", 4 * groups, 0, 2);
    List<IntExpr> violations = new ArrayList<>();
    for (int i = 0; i < colour.size(); i++) {
      for (int j = i - i % 4; j < i; j++) {
        violations.add(colour.get(i).eq(colour.get(j)).toInt());
      }
    }
    // A chain joins the groups, which would otherwise be solved as independent components.
    for (int i = 4; i < colour.size(); i += 4) {
      model.post(colour.get(i).ne(colour.get(i - 1)));
    }
    IntExpr total = IntExpr.sum(violations);
    model.setNodeLimit(300_000);
    Result result = model.minimize(total);
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(groups, result.value(total));
    assertTrue(counter("cores") >= groups / 3, "only " + counter("cores"));
  }

  @Test
  void neighbourhoodsImproveASchedule() {
    IntVar makespan = new JobShop(1, 12, 8).postOnIntegers(model);
    // Advice keeps it from being taken for a puzzle, which is searched depth first.
    model.branchOn(List.of(makespan));
    model.setFreeSearch(true);
    model.setNodeLimit(20_000);
    model.minimize(makespan);
    assertTrue(counter("neighbourhoodSolutions") > 0);
    assertLogged("neighbourhood");
  }

  /** No heuristic can help where there is no solution, and one run is too short for the proof. */
  @Test
  void restartsCompleteAProof() {
    int holes = 6;
    List<List<BoolVar>> sits = new ArrayList<>();
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
      List<BoolVar> own = model.boolVars("pigeon" + pigeon, holes);
      model.post(Constraint.any(own.stream().map(BoolVar::isTrue).toList()));
      for (List<BoolVar> other : sits) {
        IntStream.range(0, holes)
            .forEach(hole -> model.post(own.get(hole).implies(other.get(hole).isFalse())));
      }
      sits.add(own);
    }
    assertEquals(Status.INFEASIBLE, model.solve().status());
    assertTrue(counter("restarts") > 0);
  }

  @Test
  void aPuzzleIsSolvedDepthFirstWithoutLearning() {
    int size = 24;
    List<IntVar> rows = model.intVars("queen", size, 1, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        for (int slope = -1; slope <= 1; slope++) {
          model.post(rows.get(i).ne(rows.get(j).plus(slope * (i - j))));
        }
      }
    }
    Result result = model.solve();
    for (int slope : new int[] {-1, 0, 1}) {
      assertEquals(
          size,
          IntStream.range(0, size)
              .mapToLong(i -> result.value(rows.get(i)) + (long) slope * i)
              .distinct()
              .count());
    }
    assertTrue(result.failures() > 0);
    assertEquals(0, counter("learnedClauses"));
  }
}
