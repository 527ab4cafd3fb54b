package dev.trestle.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.UnsatisfiableSubsets.Subset;
import dev.trestle.kernel.UnsatisfiableSubsets.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UnsatisfiableSubsetsTest {
  private static final List<Integer> ALL = IntStream.range(0, 13).boxed().toList();

  @Test
  void aSetIsCalledMinimalOnlyIfItIs() {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      List<List<Integer>> cores =
          Stream.generate(() -> random.ints(3, 0, ALL.size()).boxed().toList()).limit(3).toList();
      double doubt = seed % 2 * 0.2;
      Subset<Integer> subset =
          UnsatisfiableSubsets.shrink(
              ALL,
              part ->
                  random.nextDouble() < doubt
                      ? Verdict.UNKNOWN
                      : cores.stream().anyMatch(part::containsAll)
                          ? Verdict.UNSATISFIABLE
                          : Verdict.SATISFIABLE,
              Limits.none());
      assertTrue(cores.stream().anyMatch(subset.elements()::containsAll));
      assertTrue(subset.isMinimal() || doubt > 0);
      for (Integer spared : subset.isMinimal() ? subset.elements() : List.<Integer>of()) {
        List<Integer> rest = new ArrayList<>(subset.elements());
        rest.remove(spared);
        assertFalse(cores.stream().anyMatch(rest::containsAll), "seed " + seed);
      }
    }
  }

  @Test
  void aLimitEndsTheShrinking() {
    Limits limits = Limits.none();
    Subset<Integer> subset =
        UnsatisfiableSubsets.shrink(
            ALL,
            part -> {
              limits.cancel();
              return Verdict.UNSATISFIABLE;
            },
            limits);
    assertEquals(new Subset<>(ALL.subList(0, 5), false), subset);
  }
}
