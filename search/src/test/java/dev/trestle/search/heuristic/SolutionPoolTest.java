package dev.trestle.search.heuristic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class SolutionPoolTest {
  private static Candidate solution(double objective, double... values) {
    return new Candidate(values, List.of(), objective);
  }

  @Test
  void smallImprovementsDoNotCrowdOutASolutionThatDiffers() {
    SolutionPool pool = new SolutionPool();
    Candidate unlike = solution(100, 1, 1, 1);
    pool.add(unlike);
    for (int cost = 50; cost > 10; cost--) {
      pool.add(solution(cost, 0, 0, cost));
    }
    assertEquals(
        List.of(11.0, 12.0, 13.0, 14.0, 15.0, 100.0),
        pool.solutions().stream().map(Candidate::objective).toList());
  }

  @Test
  void aSolutionIsKeptOnceAndATieLeavesTheBest() {
    SolutionPool pool = new SolutionPool();
    Candidate first = solution(5, 1, 2);
    pool.add(first);
    pool.add(solution(5, 1, 2));
    pool.add(solution(5, 2, 1));
    assertEquals(2, pool.solutions().size());
    assertSame(first, pool.best());
  }

  @Test
  void nothingCrossesALinkTwice() {
    SolutionPool here = new SolutionPool();
    SolutionPool there = new SolutionPool();
    SolutionPool.Link out = here.link();
    SolutionPool.Link back = there.link();
    here.add(solution(1, 0));
    back.put(out.take());
    assertSame(here.best(), there.best());
    assertTrue(out.take().solutions().isEmpty());
    assertTrue(back.take().solutions().isEmpty());
  }
}
