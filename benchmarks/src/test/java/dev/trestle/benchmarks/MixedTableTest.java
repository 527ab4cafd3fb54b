package dev.trestle.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class MixedTableTest {
  @Test
  void trestleAndOjAlgoAgreeOnEachFamily() {
    for (LinearProblem problem :
        List.of(
            LinearProblem.facilities(4, 6),
            LinearProblem.distribution(2, 3),
            LinearProblem.unitCommitment(3, 4),
            LinearProblem.blending(6, 3),
            LinearProblem.inventory(30))) {
      assertEquals(
          MixedTable.ojAlgo(problem), MixedTable.trestle(problem, true), 1e-3, problem.name);
      assertTrue(MixedTable.trestle(problem, true) > 0);
    }
  }
}
