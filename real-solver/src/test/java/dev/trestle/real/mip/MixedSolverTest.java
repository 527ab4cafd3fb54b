package dev.trestle.real.mip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Presolve;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MixedSolverTest {
  private static final int SEEDS = Integer.getInteger("seeds", 300);

  private static Rational number(Random random, int size, int style) {
    Rational value = Rational.of(random.nextInt(2 * size + 1) - size);
    return switch (style) {
      case 1 -> value.divide(Rational.of(1 + random.nextInt(7)));
      case 2 -> value.multiply(Rational.of(10).pow(random.nextInt(7) - 3));
      case 3 -> value.add(Rational.of(random.nextInt(3) - 1, 1_000_000_000_000L).multiply(value));
      default -> value;
    };
  }

  /** Rows pass through or near a hidden point, so that most are feasible and many degenerate. */
  private static LinearProgram draw(long seed, int integers, int reals, int rows) {
    Random random = new Random(seed);
    int style = (int) (seed % 4);
    LinearProgram program = new LinearProgram();
    List<Rational> hidden = new ArrayList<>();
    for (int j = 0; j < integers + reals; j++) {
      int low = j < integers && random.nextInt(4) > 0 ? 0 : random.nextInt(3) - 2;
      int high = low + (j < integers ? 1 + random.nextInt(4) / 3 : 1 + random.nextInt(9));
      boolean mayBeOpen = j >= integers;
      program.newVariable(
          new Range(
              mayBeOpen && random.nextInt(8) == 0 ? null : Rational.of(low),
              mayBeOpen && random.nextInt(3) == 0 ? null : Rational.of(high)),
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
          LinearProgram.evaluate(row, hidden).add(Rational.of(random.nextInt(12) == 0 ? -3 : 0));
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

  private static String solve(LinearProgram program) {
    List<Rational> objectives = new ArrayList<>();
    List<Rational> bounds = new ArrayList<>();
    Conclusion conclusion =
        MixedSolver.solve(
            program,
            Request.of(
                new Engine(Limits.none()),
                solution -> {
                  assertTrue(program.admits(solution));
                  assertTrue(
                      IntStream.range(0, program.size())
                          .allMatch(j -> !program.isWhole(j) || solution.get(j).isInteger()));
                  objectives.add(LinearProgram.evaluate(program.objective(), solution));
                },
                bounds::add,
                String::valueOf,
                Sharing.NONE));
    if (conclusion != Conclusion.COMPLETE || objectives.isEmpty()) {
      return conclusion == Conclusion.COMPLETE ? "none" : conclusion.name();
    }
    Rational best = objectives.get(objectives.size() - 1);
    assertTrue(bounds.stream().allMatch(bound -> bound.compareTo(best) <= 0));
    return best.toString();
  }

  private static boolean assume(RealStore store, LinearForm<RealVariable> form, Range range) {
    return (range.lower() == null || store.assume(form.plus(range.lower().negate()), Relation.GE))
        && (range.upper() == null || store.assume(form.plus(range.upper().negate()), Relation.LE));
  }

  /**
   * Tries every assignment of the integers with the exact simplex, which shares no code with it.
   */
  private static String byEnumeration(LinearProgram program) {
    RealStore store = new RealStore(new Engine(Limits.none()), false);
    List<RealVariable> x = Stream.generate(store::newVariable).limit(program.size()).toList();
    Function<Variable, LinearForm<RealVariable>> copy =
        variable -> LinearForm.of(x.get(variable.index()));
    List<Optional<Rational>> minima = new ArrayList<>();
    if (IntStream.range(0, x.size())
            .allMatch(j -> assume(store, LinearForm.of(x.get(j)), program.bounds(j)))
        && program.rows().stream()
            .allMatch(row -> assume(store, row.sum().substitute(copy), row.range()))) {
      enumerate(
          program,
          x,
          0,
          () ->
              minima.add(Optional.ofNullable(store.infimum(program.objective().substitute(copy)))));
    }
    return minima.contains(Optional.empty())
        ? "UNBOUNDED"
        : minima.stream()
            .map(Optional::orElseThrow)
            .min(Comparator.naturalOrder())
            .map(Rational::toString)
            .orElse("none");
  }

  private static void enumerate(LinearProgram program, List<RealVariable> x, int j, Runnable leaf) {
    RealStore store = x.get(0).store();
    if (!store.engine().propagate() || !store.checkLinear()) {
      return;
    }
    if (j == x.size() || !program.isWhole(j)) {
      leaf.run();
      return;
    }
    for (int value = -2; value <= 2; value++) {
      long mark = store.engine().mark();
      if (store.assume(x.get(j), Relation.EQ, Rational.of(value))) {
        enumerate(program, x, j + 1, leaf);
      }
      store.engine().undoTo(mark);
    }
  }

  private static void compare(int integers, int reals, int rows) {
    int optimal = 0;
    int open = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      LinearProgram program = draw(seed, integers, reals, rows);
      String expected = byEnumeration(program);
      String actual = solve(program);
      // A ray leaves open whether there is any solution, and giving up claims nothing.
      if (actual.equals("OPEN")) {
        open++;
      } else if (!actual.equals("UNBOUNDED") || !expected.equals("none")) {
        assertEquals(expected, actual, "seed " + seed);
      }
      optimal += expected.matches("-?\\d.*") ? 1 : 0;
    }
    assertTrue(optimal > SEEDS / 3 && open < SEEDS / 30, optimal + " optimal, " + open + " open");
  }

  @Test
  void linearProgrammesAgreeWithTheExactSimplex() {
    compare(0, 14, 14);
  }

  @Test
  void integerProgrammesAgreeWithEnumeration() {
    compare(10, 0, 5);
  }

  @Test
  void mixedProgrammesAgreeWithEnumeration() {
    compare(7, 5, 8);
  }

  @Test
  void noCutRemovesASolution() {
    int cuts = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Presolve presolve = Presolve.of(draw(seed, 7, seed % 3 * 2, 6), Limits.none());
      if (presolve == null) {
        continue;
      }
      LinearProgram program = presolve.reduced().copy();
      LocalDomain domain = new LocalDomain(program);
      Engine engine = new Engine(Limits.none());
      if (!domain.propagate(Double.POSITIVE_INFINITY) || !inOrder(program)) {
        continue;
      }
      List<LinearProgram.Row> rows =
          CutRounds.strengthen(
                  program,
                  new LpRelaxation(program, program.rows(), domain, engine),
                  domain,
                  engine,
                  true)
              .rows;
      for (LinearProgram.Row cut : rows.subList(program.rows().size(), rows.size())) {
        program.setObjective(cut.sum().negate());
        String least = byEnumeration(program);
        assertTrue(
            least.equals("none") || cut.range().contains(Rational.parse(least).negate()),
            "seed " + seed);
        cuts++;
      }
    }
    assertTrue(cuts > SEEDS / 10, cuts + " cuts");
  }

  private static boolean inOrder(LinearProgram program) {
    return program.size() > 0 && program.isWhole(0);
  }

  @Test
  void aHilbertSystemIsSolvedExactly() {
    LinearProgram program = new LinearProgram();
    int size = 7;
    IntStream.range(0, size).forEach(j -> program.newVariable(Range.ALL, false));
    for (int i = 0; i < size; i++) {
      LinearForm.Builder<Variable> row = new LinearForm.Builder<>();
      for (int j = 0; j < size; j++) {
        row.add(program.variable(j), Rational.of(1, i + j + 1));
      }
      program.require(row.build(), Range.point(Rational.of(i == 0 ? 1 : 0)));
    }
    program.setObjective(LinearForm.of(program.variable(0)));
    assertEquals("49", solve(program));
  }
}
