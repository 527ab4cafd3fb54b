package dev.trestle.search;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.ProblemBuilder;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The plans that the manual gives. */
class ThreadRoleTest {
  private static List<ThreadRole> plan(int threads, int variables) {
    ProblemBuilder builder = new ProblemBuilder();
    LinearForm.Builder<Unknown> cost = new LinearForm.Builder<>();
    for (int j = 0; j < variables; j++) {
      cost.add(builder.newVariable(Sort.INT, ProblemBuilder.BOOLEAN), Rational.ONE);
    }
    builder.setObjective(cost.build(), null);
    Problem problem = builder.build();
    return IntStream.rangeClosed(1, threads)
        .mapToObj(member -> ThreadRole.of(member, threads, problem))
        .toList();
  }

  @Test
  void onALargeProblemFewThreadsLoadTheSearch() {
    assertEquals("[ALONE]", plan(1, 20_000).toString());
    assertEquals("[PROOF, MIXED]", plan(2, 20_000).toString());
    assertEquals("[PROOF, MIXED, NEIGHBOURHOODS, TREE]", plan(4, 20_000).toString());
    assertEquals(
        "[LOCAL, WIDE_NEIGHBOURHOODS, NEIGHBOURHOODS, RESTARTS]",
        plan(8, 20_000).subList(4, 8).toString());
    assertEquals(11, plan(64, 20_000).stream().filter(role -> role.emphasis != null).count());
  }

  @Test
  void onASmallProblemAllThreadsSearch() {
    assertEquals(
        "[PROOF, MIXED, TREE, MIXED, RESTARTS, MIXED, TREE, MIXED]", plan(8, 10).toString());
    assertEquals(64, plan(64, 10).stream().filter(role -> role.emphasis != null).count());
  }
}
