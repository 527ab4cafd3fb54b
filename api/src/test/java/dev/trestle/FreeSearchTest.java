package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FreeSearchTest {
  private record Problem(Model model, List<IntVar> x, IntExpr cost) {}

  /** Tight enough for many restarts, with a few wide variables that are halved. */
  private static Problem draw(long seed, int size) {
    Random random = new Random(seed);
    Model model = new Model();
    List<IntVar> x = model.intVars("x", size, 1, size);
    model.post(Globals.allDifferent(x));
    for (int k = 0; k < size; k++) {
      List<IntVar> some = random.ints(0, size).distinct().limit(3).mapToObj(x::get).toList();
      model.post(
          some.get(0)
              .plus(some.get(1))
              .mod(3)
              .ne(some.get(2).mod(3))
              .or(some.get(0).eq(1 + random.nextInt(size))));
    }
    IntVar wide = model.intVar("wide", 0, 200);
    model.post(wide.eq(x.get(0).times(x.get(1)).plus(x.get(2))));
    model.setSeed(seed);
    return new Problem(
        model,
        x,
        Globals.scalarProduct(IntExpr.listOf(random.longs(size, -9, 10).toArray()), x).plus(wide));
  }

  private static List<List<Long>> solutions(Problem problem) {
    return problem
        .model
        .solutions()
        .map(solution -> problem.x.stream().map(solution::value).toList())
        .toList();
  }

  @Test
  void restartsNeitherLoseNorRepeatASolution() {
    for (int seed = 0; seed < 8; seed++) {
      Problem plain = draw(seed, 8);
      plain.model.branchOn(plain.x);
      List<List<Long>> expected = solutions(plain);
      assertEquals(expected.size(), plain.model.count());
      plain.model.setFreeSearch(true);
      for (Problem free : List.of(draw(seed, 8), plain)) {
        List<List<Long>> actual = solutions(free);
        assertTrue(free.model.progress().failures() > 300);
        assertEquals(expected.size(), actual.size());
        assertEquals(Set.copyOf(expected), Set.copyOf(actual));
      }
    }
  }

  @Test
  void neighbourhoodsLeaveTheOptimumAsItIs() {
    for (int seed = 0; seed < 8; seed++) {
      Problem plain = draw(seed, 10);
      plain.model.branchOn(plain.x);
      Problem free = draw(seed, 10);
      List<Long> seen = new ArrayList<>();
      free.model.setListener(
          solution -> {
            assertEquals(List.of(), free.model.violations(solution));
            seen.add(solution.value(free.cost));
          });
      Result result = free.model.minimize(free.cost);
      assertEquals(Status.OPTIMAL, result.status());
      assertEquals(plain.model.minimize(plain.cost).objective(), result.objective());
      assertEquals(seen.stream().distinct().sorted(Comparator.reverseOrder()).toList(), seen);
      assertEquals(result.nodes(), free.model.minimize(free.cost).nodes());
    }
  }

  @Test
  void eachWayOfBranchingHasItsOwnOrder() {
    Map<Branching, List<Long>> orders =
        Map.of(
            Branching.AVOID,
            List.of(9L, 8L, 3L, 2L, 1L),
            Branching.MEDIAN,
            List.of(3L, 2L, 8L, 1L, 9L),
            Branching.MIDDLE,
            List.of(3L, 2L, 8L, 1L, 9L),
            Branching.INTERVAL,
            List.of(1L, 2L, 3L, 8L, 9L));
    for (Branching option : Branching.values()) {
      Model model = new Model();
      IntVar x = model.intVar("x");
      model.post(x.in(1, 2, 3, 8, 9));
      model.branchOn(List.of(x), option);
      List<Long> order = model.solutions().map(solution -> solution.value(x)).toList();
      assertEquals(orders.getOrDefault(option, order), order, option.name());
      assertEquals(List.of(1L, 2L, 3L, 8L, 9L), order.stream().sorted().toList(), option.name());
    }
  }

  @Test
  void solutionsCanBeToldApartByJustSomeVariables() {
    Model model = new Model();
    List<IntVar> x = model.intVars("x", 3, 1, 4);
    model.post(x.get(0).lt(x.get(1)).and(x.get(1).lt(x.get(2))));
    assertEquals(
        Set.of(1L, 2L),
        Set.of(
            model.solutions(x.subList(0, 1)).map(solution -> solution.value(x.get(0))).toArray()));
    Solution first = model.solve().solution().orElseThrow();
    model.post("later", x.get(0).gt(3));
    assertEquals(List.of("later"), model.violations(first));
  }
}
