package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.ConstraintHarness.Consistency;
import dev.trestle.ConstraintHarness.Values;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobalPropagatorsTest {
  static void check(
      int arity,
      Consistency claimed,
      Function<List<IntExpr>, Constraint> constraint,
      Predicate<List<BigInteger>> meaning) {
    new ConstraintHarness(1, arity, constraint, meaning).run(Values.POSITIONS, claimed);
    new ConstraintHarness(2, arity, constraint, meaning).run(Values.POSITIONS, claimed);
    new ConstraintHarness(3, arity, constraint, meaning).run(Values.ANY_SIZE, Consistency.NONE);
  }

  static BigInteger big(long value) {
    return BigInteger.valueOf(value);
  }

  /** The element at a position from 1, or null. */
  static BigInteger at(List<BigInteger> list, BigInteger position) {
    return position.signum() > 0 && position.compareTo(big(list.size())) <= 0
        ? list.get(position.intValue() - 1)
        : null;
  }

  @Test
  void allDifferent() {
    check(4, Consistency.NONE, Globals::allDifferent, v -> Set.copyOf(v).size() == 4);
  }

  @Test
  void allDistinct() {
    check(4, Consistency.DOMAIN, Globals::allDistinct, v -> Set.copyOf(v).size() == 4);
  }

  @Test
  void elementOfVariables() {
    check(
        5,
        Consistency.DOMAIN,
        x -> Globals.element(x.get(0), x.subList(1, 4), x.get(4)),
        v -> v.get(4).equals(at(v.subList(1, 4), v.get(0))));
  }

  @Test
  void elementOfConstants() {
    check(
        2,
        Consistency.DOMAIN,
        x -> Globals.element(x.get(0), IntExpr.listOf(3, 0, 3, 1), x.get(1)),
        v -> v.get(1).equals(at(List.of(big(3), big(0), big(3), big(1)), v.get(0))));
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 65})
  void elementOfAsManyConstantsAsAWordHoldsAndOneMore(int length) {
    Model model = new Model();
    IntVar index = model.intVar("index", -5, 100);
    IntVar value = model.intVar("value", 0, 1000);
    model.post(
        Globals.element(
            index,
            IntStream.rangeClosed(1, length).mapToObj(i -> IntExpr.of(7L * (length - i))).toList(),
            value));
    model.branchOn(List.of(value), Branching.BISECT);
    List<Solution> solutions = model.solutions().toList();
    assertEquals(length, solutions.size());
    solutions.forEach(
        solution -> assertEquals(7 * (length - solution.value(index)), solution.value(value)));
  }

  @Test
  void exactly() {
    check(
        5,
        Consistency.DOMAIN,
        x -> Globals.exactly(IntExpr.of(2), x.subList(0, 4), x.get(4)),
        v -> big(Collections.frequency(v.subList(0, 4), big(2))).equals(v.get(4)));
    check(
        5,
        Consistency.NONE,
        x -> Globals.exactly(x.get(0), x.subList(1, 4), x.get(4)),
        v -> big(Collections.frequency(v.subList(1, 4), v.get(0))).equals(v.get(4)));
  }

  private static boolean occur(List<BigInteger> list, List<BigInteger> counts) {
    return list.stream().allMatch(value -> at(counts, value) != null)
        && IntStream.range(0, counts.size())
            .allMatch(i -> big(Collections.frequency(list, big(i + 1))).equals(counts.get(i)));
  }

  @Test
  void globalCardinality() {
    check(
        5,
        Consistency.DOMAIN,
        x -> Globals.globalCardinality(x, IntExpr.listOf(1, 2, 3, 4), IntExpr.listOf(2, 1, 1, 1)),
        v -> occur(v, List.of(big(2), big(1), big(1), big(1))));
    check(
        6,
        Consistency.NONE,
        x -> Globals.globalCardinality(x.subList(0, 3), IntExpr.listOf(1, 2, 3), x.subList(3, 6)),
        v -> occur(v.subList(0, 3), v.subList(3, 6)));
  }

  @Test
  void table() {
    Random random = new Random(1);
    long[][] rows =
        Stream.generate(() -> random.longs(4, 0, 5).toArray()).limit(90).toArray(long[][]::new);
    Set<List<BigInteger>> allowed =
        Arrays.stream(rows)
            .map(row -> Arrays.stream(row).mapToObj(BigInteger::valueOf).toList())
            .collect(Collectors.toSet());
    check(4, Consistency.DOMAIN, x -> Globals.table(x, rows), allowed::contains);
  }

  @Test
  void regular() {
    long[][] transitions = {
      {7, 0, 7}, {7, 1, 7}, {7, 1, 8}, {8, 2, 8}, {8, 3, 9}, {9, 0, 9}, {9, 4, 7}
    };
    check(
        4,
        Consistency.DOMAIN,
        x -> Globals.regular(x, 7, new long[] {9}, transitions),
        v ->
            v.stream()
                .map(symbol -> symbol.bitLength() > 3 ? "x" : symbol.toString())
                .collect(Collectors.joining())
                .matches("([01]*12*30*4)*[01]*12*30*"));
  }

  @Test
  void assignment() {
    check(
        6,
        Consistency.DOMAIN,
        x -> Globals.assignment(x.subList(0, 3), x.subList(3, 6)),
        v -> IntStream.range(0, 3).allMatch(i -> big(i + 1).equals(at(v.subList(3, 6), v.get(i)))));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void circuit(int size) {
    check(
        size,
        Consistency.NONE,
        Globals::circuit,
        v -> {
          Set<BigInteger> visited = new HashSet<>();
          BigInteger position = BigInteger.ONE;
          while (position != null && visited.add(position)) {
            position = at(v, position);
          }
          return visited.size() == size && BigInteger.ONE.equals(position);
        });
  }

  @Test
  void lexicographicOrder() {
    ToIntFunction<List<BigInteger>> order =
        v ->
            Arrays.compare(
                v.subList(0, 3).toArray(new BigInteger[0]),
                v.subList(3, 6).toArray(new BigInteger[0]));
    check(
        6,
        Consistency.DOMAIN,
        x -> Globals.lexLess(x.subList(0, 3), x.subList(3, 6)),
        v -> order.applyAsInt(v) < 0);
    check(
        6,
        Consistency.DOMAIN,
        x -> Globals.lexLessOrEqual(x.subList(0, 3), x.subList(3, 6)),
        v -> order.applyAsInt(v) <= 0);
  }

  static boolean fits(
      List<BigInteger> starts,
      List<BigInteger> durations,
      List<BigInteger> demands,
      BigInteger capacity) {
    Function<BigInteger, BigInteger> load =
        time ->
            IntStream.range(0, starts.size())
                .filter(
                    i ->
                        starts.get(i).compareTo(time) <= 0
                            && time.compareTo(starts.get(i).add(durations.get(i))) < 0)
                .mapToObj(demands::get)
                .reduce(BigInteger.ZERO, BigInteger::add);
    return Stream.concat(durations.stream(), demands.stream())
            .allMatch(amount -> amount.signum() >= 0)
        && starts.stream().allMatch(time -> load.apply(time).compareTo(capacity) <= 0);
  }

  @Test
  void serialized() {
    check(
        6,
        Consistency.NONE,
        x -> Globals.serialized(x.subList(0, 3), x.subList(3, 6)),
        v -> fits(v.subList(0, 3), v.subList(3, 6), Collections.nCopies(3, big(1)), big(1)));
    check(
        5,
        Consistency.NONE,
        x ->
            Globals.serialized(
                x.stream().map(start -> start.times(2)).toList(), IntExpr.listOf(1, 3, 0, 2, 2)),
        v ->
            fits(
                v.stream().map(start -> start.shiftLeft(1)).toList(),
                List.of(big(1), big(3), big(0), big(2), big(2)),
                Collections.nCopies(5, big(1)),
                big(1)));
  }

  @Test
  void cumulative() {
    check(
        7,
        Consistency.NONE,
        x -> Globals.cumulative(x.subList(0, 2), x.subList(2, 4), x.subList(4, 6), x.get(6)),
        v -> fits(v.subList(0, 2), v.subList(2, 4), v.subList(4, 6), v.get(6)));
    check(
        5,
        Consistency.NONE,
        x ->
            Globals.cumulative(
                x.subList(0, 4), IntExpr.listOf(2, 3, 1, 2), IntExpr.listOf(2, 1, 3, 2), x.get(4)),
        v ->
            fits(
                v.subList(0, 4),
                List.of(big(2), big(3), big(1), big(2)),
                List.of(big(2), big(1), big(3), big(2)),
                v.get(4)));
  }

  /** No pair of these tasks is in conflict, so only reasoning on sets can move the first. */
  @Test
  void edgeFindingPutsATaskAfterASet() {
    Model model = new Model();
    List<IntVar> starts =
        List.of(model.intVar("a", 0, 20), model.intVar("b", 1, 7), model.intVar("c", 1, 7));
    model.post(Globals.serialized(starts, IntExpr.listOf(5, 3, 3)));
    model.branchOn(starts);
    Result first = model.solve();
    assertEquals(7, first.value(starts.get(0)));
    assertEquals(0, first.failures());
  }
}
