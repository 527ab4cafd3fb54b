package dev.trestle;

import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws models of integers with arithmetic, logic and every global constraint. */
final class RandomModels {
  private static final int KINDS = 26;

  final Model model = new Model();
  final List<IntVar> x;
  final List<Constraint> posted = new ArrayList<>();
  private final Random random;
  private final int top;

  RandomModels(long seed, int size, int top) {
    random = new Random(seed);
    this.top = top;
    x = model.intVars("x", size, 0, top);
    model.setSeed(seed);
  }

  /** Posts so many constraints, each of which holds at the planted values if there are any. */
  void constrain(int count, long[] planted) {
    Solution solution = planted == null ? null : solutionAt(planted);
    while (posted.size() < count) {
      Constraint drawn = draw(2);
      if (solution == null || solution.admits(drawn.operand.node())) {
        posted.add(drawn);
        model.post(drawn);
      }
    }
  }

  private Solution solutionAt(long[] values) {
    return new Solution(
        model,
        Arrays.stream(values).mapToObj(value -> Witness.Value.exactly(Rational.of(value))).toList(),
        null,
        true,
        false);
  }

  IntExpr cost() {
    IntExpr sum = Globals.scalarProduct(numbers(x.size(), -9, 9), x);
    return switch (random.nextInt(3)) {
      case 0 -> sum;
      case 1 -> sum.plus(any().times(any())).plus(any().minus(any()).abs().times(5));
      default ->
          IntExpr.sum(
              IntStream.range(0, 3 * x.size())
                  .mapToObj(k -> comparison().toInt().times(1 + random.nextInt(4)))
                  .toList());
    };
  }

  private IntExpr any() {
    return x.get(random.nextInt(x.size()));
  }

  private List<IntExpr> some(int count) {
    return random
        .ints(0, x.size())
        .distinct()
        .limit(count)
        .mapToObj(i -> (IntExpr) x.get(i))
        .toList();
  }

  private List<IntExpr> numbers(int count, int low, int high) {
    return IntExpr.listOf(random.longs(count, low, high + 1).toArray());
  }

  private List<IntExpr> bits(int count) {
    return Stream.generate(() -> comparison().toInt()).limit(count).toList();
  }

  private List<IntExpr> positions(int count) {
    return some(count).stream().map(each -> each.mod(count).plus(1)).toList();
  }

  Constraint comparison() {
    IntExpr left = random.nextBoolean() ? any() : Globals.scalarProduct(numbers(3, -3, 3), some(3));
    IntExpr right =
        random.nextBoolean()
            ? any().plus(random.nextInt(5) - 2)
            : IntExpr.of(random.nextInt(top + 1));
    return switch (random.nextInt(5)) {
      case 0 -> left.eq(right);
      case 1 -> left.ne(right);
      case 2 -> left.lt(right);
      default -> left.ge(right);
    };
  }

  Constraint draw(int depth) {
    return switch (depth == 0 ? 0 : random.nextInt(depth == 2 ? KINDS : 8)) {
      case 0 -> comparison();
      case 1, 2, 3 -> draw(depth - 1).or(draw(depth - 1));
      case 4 -> draw(depth - 1).iff(draw(depth - 1));
      case 5 -> draw(depth - 1).and(draw(depth - 1)).or(comparison());
      case 6 ->
          any().times(any().minus(1)).le(any().max(any()).plus(any().minus(any()).abs()).times(2));
      case 7 -> any().quotient(any()).ne(any().pow(IntExpr.of(2)).mod(3)).or(any().in(1, 3, 4));
      default -> global(random.nextInt(18));
    };
  }

  private Constraint global(int kind) {
    return switch (kind) {
      case 0 -> Globals.allDifferent(some(4));
      case 1 -> Globals.allDistinct(some(5));
      case 2 ->
          Globals.element(
              positions(4).get(0), random.nextBoolean() ? some(4) : numbers(4, 0, top), any());
      case 3 -> Globals.exactly(IntExpr.of(random.nextInt(top)), some(5), bits(1).get(0));
      case 4 ->
          Globals.globalCardinality(
              positions(3),
              IntExpr.listOf(1, 2, 3),
              List.of(bits(1).get(0), any().mod(3), any().mod(4)));
      case 5 ->
          Globals.table(
              some(3),
              Stream.generate(() -> random.longs(3, 0, top + 1).toArray())
                  .limit(top * top * 3L)
                  .toArray(long[][]::new));
      case 6 ->
          Globals.regular(
              some(5),
              0,
              new long[] {0, 1},
              Stream.generate(
                      () ->
                          new long[] {
                            random.nextInt(3), random.nextInt(top + 1), random.nextInt(3)
                          })
                  .limit(4L * top)
                  .toArray(long[][]::new));
      case 7 -> Globals.circuit(positions(4));
      case 8 -> Globals.subcircuit(positions(4));
      case 9 -> Globals.lexLess(some(3), some(3));
      case 10 -> Globals.serialized(some(4), numbers(4, 0, 1 + top / 4));
      case 11 -> Globals.serializedOptional(some(5), numbers(5, 1, 1 + top / 3), bits(5));
      case 12 ->
          Globals.cumulative(
              some(5),
              numbers(5, 1, top / 2),
              random.nextBoolean() ? numbers(5, 1, 3) : bits(5),
              numbers(1, 2, 4).get(0));
      case 13 -> Globals.cumulativeOptional(some(5), some(5), numbers(5, 1, 3), bits(5), any());
      case 14 -> Globals.diffn(some(3), some(3), numbers(3, 1, 3), numbers(3, 1, 3));
      case 15 ->
          Globals.nValue(some(4), numbers(1, 2, 4).get(0))
              .and(Globals.allDifferentExcept(IntExpr.of(0), some(3)));
      case 16 ->
          Globals.maximum(some(3), any()).or(Globals.valuePrecede(numbers(2, 0, top), some(4)));
      default ->
          Globals.assignment(positions(2), positions(2)).and(Globals.minimum(some(4), any()));
    };
  }
}
