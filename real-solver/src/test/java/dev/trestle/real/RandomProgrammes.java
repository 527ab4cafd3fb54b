package dev.trestle.real;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small mixed programmes, and their solutions by enumeration and the exact simplex. */
public final class RandomProgrammes {
  private RandomProgrammes() {}

  private static Rational number(Random random, int size, int style) {
    Rational value = Rational.of(random.nextInt(2 * size + 1) - size);
    return switch (style) {
      case 1 -> value.divide(Rational.of(1 + random.nextInt(7)));
      case 2 -> value.multiply(Rational.of(10).pow(random.nextInt(5) - 2));
      case 3 -> Rational.of(value.signum());
      default -> value;
    };
  }

  /** The integers come first. Rows pass through or near a hidden point, so many are degenerate. */
  public static LinearProgram draw(long seed, int integers, int reals, int rows) {
    Random random = new Random(seed);
    int style = (int) (seed % 4);
    LinearProgram program = new LinearProgram();
    List<Rational> hidden = new ArrayList<>();
    for (int j = 0; j < integers + reals; j++) {
      int low = random.nextInt(4) > 0 ? 0 : random.nextInt(3) - 2;
      int high = low + (j < integers ? 1 + random.nextInt(4) / 3 : 1 + random.nextInt(9));
      program.newVariable(
          new Range(
              j >= integers && random.nextInt(8) == 0 ? null : Rational.of(low),
              j >= integers && random.nextInt(3) == 0 ? null : Rational.of(high)),
          j < integers);
      hidden.add(Rational.of(low + random.nextInt(high - low + 1)));
    }
    IntFunction<LinearForm<Variable>> sum =
        terms -> {
          LinearForm.Builder<Variable> form = new LinearForm.Builder<>();
          random
              .ints(terms, 0, program.size())
              .forEach(j -> form.add(program.variable(j), number(random, 12, style)));
          return form.build();
        };
    for (int i = 0; i < rows; i++) {
      LinearForm<Variable> row = sum.apply(2 + random.nextInt(6));
      Rational value =
          LinearProgram.evaluate(row, hidden).add(Rational.of(random.nextInt(16) == 0 ? -3 : 0));
      Rational above = value.add(Rational.of(random.nextInt(3) * random.nextInt(9), 2));
      program.require(
          row,
          switch (random.nextInt(7)) {
            case 0 -> Range.point(value);
            case 1 -> new Range(value, above);
            default -> new Range(null, above);
          });
    }
    program.setObjective(sum.apply(program.size()).plus(Rational.of(1, 3)));
    return program;
  }

  /** Lot sizing with backlogs: a set-up, a lot, a stock and a backlog for each period. */
  public static LinearProgram lots(long seed, int periods) {
    Random random = new Random(seed);
    LinearProgram program = new LinearProgram();
    LinearForm.Builder<Variable> cost = new LinearForm.Builder<>();
    for (int j = 0; j < 4 * periods; j++) {
      Variable x =
          program.newVariable(
              new Range(Rational.ZERO, j < periods ? Rational.ONE : null), j < periods);
      cost.add(
          x,
          Rational.of(
              j < periods ? 20 + random.nextInt(60) : j < 3 * periods ? 1 + random.nextInt(3) : 9));
    }
    for (int t = 0; t < periods; t++) {
      LinearForm<Variable> lot = LinearForm.of(program.variable(periods + t));
      LinearForm<Variable> left =
          LinearForm.difference(
              program.variable(2 * periods + t), program.variable(3 * periods + t));
      LinearForm<Variable> before =
          t == 0
              ? LinearForm.constant(Rational.ZERO)
              : LinearForm.difference(
                  program.variable(2 * periods + t - 1), program.variable(3 * periods + t - 1));
      program.require(
          before.plus(lot).minus(left), Range.point(Rational.of(random.nextInt(60), 1 + seed % 3)));
      program.require(
          lot.plus(LinearForm.of(program.variable(t)), Rational.of(-40 - random.nextInt(300), 3)),
          new Range(null, Rational.ZERO));
    }
    program.setObjective(cost.build());
    return program;
  }

  private static boolean assume(RealStore store, LinearForm<RealVariable> form, Range range) {
    return (range.lower() == null || store.assume(form.plus(range.lower().negate()), Relation.GE))
        && (range.upper() == null || store.assume(form.plus(range.upper().negate()), Relation.LE));
  }

  /** The reals of one assignment of the integers. */
  public record Leaf(RealStore store, List<RealVariable> x) {
    /** The least value of a form, or null if it has none. The point is then one that has it. */
    public Rational minimum(LinearForm<Variable> form) {
      return store.infimum(form.rename(variable -> x.get(variable.index())));
    }

    public List<Rational> point() {
      return x.stream().map(RealVariable::currentValue).toList();
    }
  }

  /** Visits each assignment of the integers, which lie within -2 and 9, that has a solution. */
  public static void enumerate(LinearProgram program, Consumer<Leaf> visitor) {
    RealStore store = new RealStore(new Engine(Limits.none()), false);
    List<RealVariable> x = Stream.generate(store::newVariable).limit(program.size()).toList();
    if (IntStream.range(0, x.size())
            .allMatch(j -> assume(store, LinearForm.of(x.get(j)), program.bounds(j)))
        && program.rows().stream()
            .allMatch(
                row ->
                    assume(
                        store,
                        row.sum().rename(variable -> x.get(variable.index())),
                        row.range()))) {
      enumerate(program, new Leaf(store, x), 0, visitor);
    }
  }

  private static void enumerate(LinearProgram program, Leaf leaf, int j, Consumer<Leaf> visitor) {
    if (!leaf.store.engine().propagate() || !leaf.store.checkLinear()) {
      return;
    }
    if (j == program.size()) {
      visitor.accept(leaf);
    } else if (!program.isWhole(j)) {
      enumerate(program, leaf, j + 1, visitor);
    }
    for (int value = -2; j < program.size() && program.isWhole(j) && value <= 9; value++) {
      long mark = leaf.store.engine().mark();
      if (leaf.store.assume(leaf.x.get(j), Relation.EQ, Rational.of(value))) {
        enumerate(program, leaf, j + 1, visitor);
      }
      leaf.store.engine().undoTo(mark);
    }
  }
}
