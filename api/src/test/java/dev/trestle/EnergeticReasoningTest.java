package dev.trestle;

import static dev.trestle.GlobalPropagatorsTest.big;
import static dev.trestle.GlobalPropagatorsTest.fits;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.ConstraintHarness.Consistency;
import dev.trestle.ConstraintHarness.Values;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnergeticReasoningTest {
  private static List<BigInteger> bigs(long[] numbers) {
    return Arrays.stream(numbers).mapToObj(GlobalPropagatorsTest::big).toList();
  }

  /** The tasks are short and fill most of the horizon, so energy prunes what the profile cannot. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void crowdedTasksKeepTheirSolutionsAndHaveValidReasons(int seed) {
    Random random = new Random(seed);
    long[] durations = random.longs(5, 1, 4).toArray();
    long[] demands = random.longs(5, 1, 3).toArray();
    long capacity = 2 + seed % 2;
    new ConstraintHarness(
            seed,
            5,
            x ->
                Globals.cumulative(
                    x, IntExpr.listOf(durations), IntExpr.listOf(demands), IntExpr.of(capacity)),
            v -> fits(v, bigs(durations), bigs(demands), big(capacity)))
        .run(Values.POSITIONS, Consistency.NONE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTaskThatMayStayOffTheResourceHasValidReasons(boolean isOptional) {
    List<IntExpr> durations = IntExpr.listOf(2, 2, 3, 2);
    IntExpr one = IntExpr.of(1);
    new ConstraintHarness(
            7,
            5,
            x -> {
              List<IntExpr> uses = List.of(one, one, one, x.get(4).mod(2));
              return isOptional
                  ? Globals.cumulativeOptional(
                      x.subList(0, 4), durations, Collections.nCopies(4, one), uses, IntExpr.of(2))
                  : Globals.cumulative(x.subList(0, 4), durations, uses, IntExpr.of(2));
            },
            v ->
                fits(
                    v.subList(0, 4),
                    bigs(new long[] {2, 2, 3, 2}),
                    bigs(new long[] {1, 1, 1, v.get(4).longValue() % 2}),
                    big(2)))
        .run(Values.POSITIONS, Consistency.NONE);
  }

  /** No task has a compulsory part, and no two exclude each other. */
  @Test
  void anOverloadedWindowIsRefuted() {
    Model model = new Model();
    List<IntVar> starts =
        IntStream.range(0, 31).mapToObj(i -> model.intVar("start" + i, 0, 27)).toList();
    model.post(
        Globals.cumulative(
            starts,
            Collections.nCopies(31, IntExpr.of(3)),
            Collections.nCopies(31, IntExpr.of(1)),
            IntExpr.of(3)));
    Result result = model.minimize(IntExpr.sum(starts));
    assertEquals(Status.INFEASIBLE, result.status());
  }

  /** A job could start late on the quick machine, so only its own deadline on each shows this. */
  @Test
  void energyRowsUseTheWindowThatATaskHasOnEachMachine() {
    int jobs = 24;
    long[] lengths = {6, 12, 12, 20};
    Model model = new Model();
    List<IntVar> starts = new ArrayList<>();
    List<List<IntVar>> uses = new ArrayList<>();
    for (int job = 0; job < jobs; job++) {
      String name = "uses" + job + "_";
      starts.add(model.intVar("start" + job, 0, 60));
      uses.add(IntStream.range(0, 4).mapToObj(m -> model.intVar(name + m, 0, 1)).toList());
      model.post(IntExpr.sum(uses.get(job)).eq(1));
      IntExpr length = Globals.scalarProduct(IntExpr.listOf(lengths), uses.get(job));
      model.post(starts.get(job).plus(length).le(60));
    }
    for (int m = 0; m < 4; m++) {
      int machine = m;
      model.post(
          Globals.cumulative(
              starts,
              Collections.nCopies(jobs, IntExpr.of(lengths[m])),
              uses.stream().map(row -> row.get(machine)).toList(),
              IntExpr.of(1)));
    }
    Result result = model.minimize(IntExpr.sum(starts));
    assertEquals(Status.INFEASIBLE, result.status());
    assertTrue(result.failures() < 50_000);
  }
}
