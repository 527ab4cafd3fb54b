package dev.trestle.real.program;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.RandomProgrammes;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.search.Witness;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PresolveTest {
  private static final int SEEDS = Integer.getInteger("seeds", 200);
  private static final Rational UNBOUNDED = Rational.of(Long.MIN_VALUE);

  /** The least objective for each value of the first variables, which are integers. */
  private static Map<List<Rational>, Rational> optima(
      LinearProgram program, int frozen, Consumer<List<Rational>> solutions) {
    Map<List<Rational>, Rational> optima = new HashMap<>();
    RandomProgrammes.enumerate(
        program,
        leaf -> {
          Rational least = Objects.requireNonNullElse(leaf.minimum(program.objective()), UNBOUNDED);
          optima.merge(
              leaf.point().subList(0, frozen),
              least,
              BinaryOperator.minBy(Comparator.naturalOrder()));
          solutions.accept(leaf.point());
        });
    return optima;
  }

  /** Returns how many variables it removes. */
  private static int assertEquivalent(LinearProgram given, int frozen, int seed) {
    LinearProgram reduced = given.copy();
    BitSet kept = new BitSet();
    kept.set(0, frozen);
    Presolve presolve = new Presolve(reduced, kept, Limits.none());
    Map<List<Rational>, Rational> expected = optima(given, frozen, solution -> {});
    if (!presolve.run()) {
      assertEquals(Map.of(), expected, "seed " + seed);
      return 0;
    }
    List<Variable> removed =
        IntStream.range(0, reduced.size())
            .filter(presolve::isDefined)
            .mapToObj(reduced::variable)
            .toList();
    removed.forEach(
        x -> reduced.restrict(x.index(), Range.point(reduced.bounds(x.index()).simplest())));
    Consumer<List<Rational>> check =
        solution -> {
          Witness.Value[] all =
              solution.stream().map(Witness.Value::exactly).toArray(Witness.Value[]::new);
          presolve.postsolve().restore(all);
          List<Rational> values = Arrays.stream(all).map(Witness.Value::low).toList();
          assertTrue(
              given.admits(values)
                  && IntStream.range(0, given.size())
                      .allMatch(j -> !given.isWhole(j) || values.get(j).isInteger()),
              "seed " + seed);
        };
    assertEquals(expected, optima(reduced, frozen, check), "seed " + seed);
    return removed.size();
  }

  @Test
  void eachValueOfTheFrozenVariablesKeepsItsOptimum() {
    int removed =
        IntStream.range(0, SEEDS)
            .map(
                seed ->
                    assertEquivalent(
                        RandomProgrammes.draw(seed, 6, seed % 5, 2 + seed % 7), seed % 3, seed))
            .sum();
    assertTrue(removed > SEEDS, removed + " removed");
  }

  @Test
  void parallelRealsAreMergedAndSplitAgain() {
    int merged = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      LinearProgram program = RandomProgrammes.draw(seed, 6, 3, 3 + seed % 4);
      int real =
          IntStream.range(0, program.size()).filter(j -> !program.isWhole(j)).max().orElseThrow();
      int before = assertEquivalent(program, 0, seed);
      Variable twin =
          program.newVariable(new Range(Rational.of(seed % 3 - 1), Rational.of(2)), false);
      Rational factor = Rational.of(seed % 2 == 0 ? -1 : 3, 1 + seed % 3);
      UnaryOperator<LinearForm<Variable>> widen =
          form ->
              form.plus(
                  LinearForm.of(twin), factor.multiply(form.coefficientOf(program.variable(real))));
      program.rows().replaceAll(row -> new LinearProgram.Row(widen.apply(row.sum()), row.range()));
      program.setObjective(widen.apply(program.objective()));
      merged += assertEquivalent(program, 0, seed) > before ? 1 : 0;
    }
    assertTrue(merged > SEEDS / 4, merged + " merged");
  }

  /**
   * A ring of lines, each with a flow that the angles give, and with a limit on their difference.
   */
  private static LinearProgram ring(int seed, int buses) {
    Random random = new Random(seed);
    LinearProgram program = new LinearProgram();
    IntStream.range(0, 2 * buses)
        .forEach(j -> program.newVariable(new Range(Rational.of(-9), Rational.of(9)), false));
    LinearForm.Builder<Variable> cost = new LinearForm.Builder<>();
    for (int i = 0; i < buses; i++) {
      LinearForm<Variable> angle =
          LinearForm.difference(program.variable(i), program.variable((i + 1) % buses));
      Variable flow = program.variable(buses + i);
      program.require(
          LinearForm.of(flow).plus(angle, Rational.of(-2 - random.nextInt(7))),
          Range.point(Rational.of(seed % 2)));
      program.require(angle, new Range(Rational.of(-1 - random.nextInt(3), 2), Rational.ONE));
      program.require(
          LinearForm.difference(flow, program.variable(buses + (i + 1) % buses)),
          new Range(Rational.of(-5), Rational.of(3)));
      cost.add(flow, Rational.of(random.nextInt(9) - 4));
    }
    program.setObjective(cost.build());
    return program;
  }

  @Test
  void anEquationTurnsALimitOnItsOtherTermsIntoABound() {
    IntStream.range(0, SEEDS / 5).forEach(seed -> assertEquivalent(ring(seed, 5), 0, seed));
    LinearProgram program = ring(0, 5);
    assertTrue(new Presolve(program, new BitSet(), Limits.none()).run());
    assertTrue(program.rows().size() <= 10, program.rows().size() + " rows");
  }

  /** The sum of the bounds is rounded, but the row that it only just meets must not be lost. */
  @Test
  void aLongRowWithUnrelatedDenominatorsKeepsItsOnlySolution() {
    for (int miss = -1; miss <= 1; miss++) {
      LinearProgram program = new LinearProgram();
      LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
      Rational most = Rational.ZERO;
      for (int j = 0; j < 40; j++) {
        Rational upper = Rational.of(1, 1_000_003 + 2L * j);
        sum.add(program.newVariable(new Range(Rational.ZERO, upper), false), Rational.ONE);
        most = most.add(upper);
      }
      program.require(sum.build(), new Range(most.add(Rational.of(miss, 1L << 60)), null));
      program.setObjective(sum.build().plus(LinearForm.of(program.variable(0))));
      assertEquivalent(program, 0, miss);
    }
  }

  /** Each of so many bins gets the same rows, and each item goes in one. */
  private static LinearProgram bins(int seed, int items, int bins) {
    Random random = new Random(seed);
    LinearProgram program = new LinearProgram();
    IntStream.range(0, items * bins)
        .forEach(j -> program.newVariable(new Range(Rational.ZERO, Rational.ONE), true));
    long[] sizes = random.longs(items, 2, 5).toArray();
    LinearForm.Builder<Variable> cost = new LinearForm.Builder<>();
    for (int line = 0; line < items + bins; line++) {
      LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
      for (int k = 0; k < (line < items ? bins : items); k++) {
        sum.add(
            program.variable(line < items ? line * bins + k : k * bins + line - items),
            Rational.of(line < items ? 1 : sizes[k]));
      }
      program.require(sum.build(), new Range(null, Rational.of(line < items ? 1 : 5 + seed % 3)));
      cost.add(sum.build(), Rational.of(line < items ? -1 - sizes[line] % 3 : 0));
    }
    program.setObjective(cost.build());
    return program;
  }

  @Test
  void symmetricCopiesGoAndAnOptimumStays() {
    IntStream.range(0, SEEDS / 20)
        .forEach(seed -> assertEquivalent(bins(seed, 4, 3), seed % 2, seed));
    LinearProgram program = bins(1, 4, 3);
    AtomicInteger count = new AtomicInteger();
    RandomProgrammes.enumerate(program, leaf -> count.incrementAndGet());
    int all = count.getAndSet(0);
    assertTrue(new Presolve(program, new BitSet(), Limits.none()).run());
    RandomProgrammes.enumerate(program, leaf -> count.incrementAndGet());
    assertTrue(2 * count.get() < all, count + " of " + all);
  }
}
