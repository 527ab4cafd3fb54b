package dev.trestle;

import static dev.trestle.GlobalPropagatorsTest.at;
import static dev.trestle.GlobalPropagatorsTest.big;
import static dev.trestle.GlobalPropagatorsTest.check;
import static dev.trestle.GlobalPropagatorsTest.fits;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.ConstraintHarness.Consistency;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The global constraints of packing, routing, optional tasks and symmetry. */
class PackingGlobalsTest {
  private static List<IntExpr> parities(List<IntExpr> x) {
    return x.stream().map(each -> each.mod(2)).toList();
  }

  private static List<BigInteger> ifOdd(List<BigInteger> flags, long... amounts) {
    return IntStream.range(0, amounts.length)
        .mapToObj(i -> big(flags.get(i).testBit(0) ? amounts[i] : 0))
        .toList();
  }

  @Test
  void optionalTasks() {
    check(
        6,
        Consistency.NONE,
        x ->
            Globals.serializedOptional(
                x.subList(0, 3), IntExpr.listOf(2, 3, 1), parities(x.subList(3, 6))),
        v ->
            fits(
                v.subList(0, 3),
                List.of(big(2), big(3), big(1)),
                ifOdd(v.subList(3, 6), 1, 1, 1),
                big(1)));
    check(
        7,
        Consistency.NONE,
        x ->
            Globals.cumulativeOptional(
                x.subList(0, 3),
                IntExpr.listOf(2, 3, 4),
                IntExpr.listOf(2, 1, 3),
                parities(x.subList(3, 6)),
                x.get(6)),
        v ->
            fits(
                v.subList(0, 3),
                List.of(big(2), big(3), big(4)),
                ifOdd(v.subList(3, 6), 2, 1, 3),
                v.get(6)));
  }

  @Test
  void anOptionalTaskThatFindsNoRoomIsLeftOutWithoutSearch() {
    for (boolean unary : List.of(true, false)) {
      Model model = new Model();
      List<IntVar> starts = List.of(model.intVar("a", 0, 1), model.intVar("b", 0, 3));
      IntVar present = model.intVar("present", 0, 1);
      List<IntExpr> presences = List.of(IntExpr.of(1), present);
      model.post(
          unary
              ? Globals.serializedOptional(starts, IntExpr.listOf(5, 3), presences)
              : Globals.cumulativeOptional(
                  starts, IntExpr.listOf(5, 3), IntExpr.listOf(3, 2), presences, IntExpr.of(4)));
      model.branchOn(List.of(present), Branching.DOWN);
      Result first = model.solve();
      assertEquals(0, first.value(present));
      assertEquals(0, first.failures());
    }
  }

  @Test
  void diffn() {
    long[] widths = {2, 1, 3};
    long[] heights = {2, 3, 0};
    check(
        6,
        Consistency.NONE,
        x ->
            Globals.diffn(
                x.subList(0, 3), x.subList(3, 6), IntExpr.listOf(widths), IntExpr.listOf(heights)),
        v ->
            IntStream.range(0, 3)
                .allMatch(
                    i ->
                        IntStream.range(0, i)
                            .allMatch(
                                j ->
                                    Stream.of(List.of(i, j), List.of(j, i))
                                        .anyMatch(
                                            pair ->
                                                v.get(pair.get(0))
                                                            .add(big(widths[pair.get(0)]))
                                                            .compareTo(v.get(pair.get(1)))
                                                        <= 0
                                                    || v.get(3 + pair.get(0))
                                                            .add(big(heights[pair.get(0)]))
                                                            .compareTo(v.get(3 + pair.get(1)))
                                                        <= 0))));
  }

  @Test
  void subcircuit() {
    check(
        4,
        Consistency.NONE,
        Globals::subcircuit,
        v -> {
          List<BigInteger> moved =
              IntStream.range(0, 4)
                  .filter(i -> !v.get(i).equals(big(i + 1)))
                  .mapToObj(i -> big(i + 1))
                  .toList();
          Set<BigInteger> visited = new HashSet<>();
          BigInteger position = moved.isEmpty() ? null : moved.get(0);
          while (position != null && visited.add(position)) {
            position = at(v, position);
          }
          return moved.isEmpty()
              || (visited.equals(Set.copyOf(moved)) && moved.get(0).equals(position));
        });
  }

  @Test
  void binPacking() {
    long[] sizes = {1, 2, 1};
    check(
        5,
        Consistency.NONE,
        x -> Globals.binPacking(x.subList(0, 3), IntExpr.listOf(sizes), x.subList(3, 5)),
        v ->
            v.subList(0, 3).stream().allMatch(bin -> at(v.subList(3, 5), bin) != null)
                && IntStream.range(0, 2)
                    .allMatch(
                        bin ->
                            v.get(3 + bin)
                                .equals(
                                    big(
                                        IntStream.range(0, 3)
                                            .mapToLong(
                                                i -> v.get(i).equals(big(bin + 1)) ? sizes[i] : 0)
                                            .sum()))));
  }

  @Test
  void allDifferentExcept() {
    check(
        4,
        Consistency.DOMAIN,
        x -> Globals.allDifferentExcept(IntExpr.of(1), x),
        v ->
            v.stream()
                .allMatch(value -> value.equals(big(1)) || Collections.frequency(v, value) == 1));
  }

  @Test
  void nValue() {
    check(
        5,
        Consistency.NONE,
        x -> Globals.nValue(x.subList(0, 4), x.get(4)),
        v -> big(Set.copyOf(v.subList(0, 4)).size()).equals(v.get(4)));
  }

  @Test
  void valuePrecedence() {
    List<BigInteger> order = List.of(big(2), big(0), big(3));
    check(
        4,
        Consistency.NONE,
        x -> Globals.valuePrecede(IntExpr.listOf(2, 0, 3), x),
        v ->
            IntStream.range(0, 4)
                .allMatch(
                    i ->
                        order.indexOf(v.get(i)) < 1
                            || v.subList(0, i).contains(order.get(order.indexOf(v.get(i)) - 1))));
  }

  @Test
  void minimumAndMaximum() {
    check(
        4,
        Consistency.BOUNDS,
        x -> Globals.minimum(x.subList(0, 3), x.get(3)),
        v -> Collections.min(v.subList(0, 3)).equals(v.get(3)));
    check(
        4,
        Consistency.BOUNDS,
        x -> Globals.maximum(x.subList(0, 3), x.get(3)),
        v -> Collections.max(v.subList(0, 3)).equals(v.get(3)));
  }

  /** The sizes would fit by their total, so only counting refutes this without a long search. */
  @Test
  void largeItemsAreCountedAgainstTheBins() {
    for (int most = 1; most <= 3; most++) {
      int count = 20;
      Model model = new Model();
      List<IntVar> bins = model.intVars("bin", most * count + 1, 0, count - 1);
      long least = 1200 / (most + 1) + 1;
      List<IntExpr> sizes =
          IntStream.range(0, bins.size()).mapToObj(i -> IntExpr.of(least + i % 7)).toList();
      model.post(Globals.binPacking(bins, sizes, model.intVars("load", count, 0, 1200)));
      model.setNodeLimit(2000);
      assertEquals(Status.INFEASIBLE, model.solve().status());
    }
  }
}
