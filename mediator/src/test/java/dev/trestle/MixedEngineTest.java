package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Mixed models with logic and globals, against the exact optimiser, which shares no code with the
 * LP of the search.
 */
class MixedEngineTest {
  private static final int SEEDS = Integer.getInteger("seeds", 60);

  private record Drawn(Model model, RealExpr cost) {}

  private static final class Drawing {
    final Random random;
    final RandomModels integers;
    final List<RealVar> reals = new ArrayList<>();

    Drawing(int seed) {
      random = new Random(seed);
      integers = new RandomModels(seed, 5, 4);
      integers.constrain(seed % 3, random.longs(5, 0, 5).toArray());
      for (int j = 0; j < 4; j++) {
        RealVar real = integers.model.realVar("r" + j);
        reals.add(real);
        integers.model.post(real.ge(number().subtract(Rational.of(6))));
        if (seed % 6 != 0) {
          integers.model.post(real.le(number().add(Rational.of(9))));
        }
      }
    }

    Rational number() {
      return Rational.of(random.nextInt(19) - 9, List.of(1, 1, 2, 4, 3, 10).get(random.nextInt(6)));
    }

    IntVar integer() {
      return integers.x.get(random.nextInt(5));
    }

    RealExpr real() {
      return reals.get(random.nextInt(reals.size()));
    }

    RealExpr term() {
      return switch (random.nextInt(14)) {
        case 0 -> real().minus(real()).abs();
        case 1 -> real().min(real().plus(number()));
        case 2 -> integer().toReal().times(real());
        case 3 -> integers.comparison().toInt().toReal().times(real());
        case 4, 5, 6 -> integer().toReal();
        default -> real();
      };
    }

    RealExpr sum(int size) {
      return Stream.generate(() -> term().times(number()))
          .limit(size)
          .reduce(RealExpr.of(number()), RealExpr::plus);
    }

    Constraint comparison() {
      RealExpr left =
          random.nextBoolean() ? real().minus(real()).plus(number()) : sum(1 + random.nextInt(3));
      return switch (random.nextInt(9)) {
        case 0 -> left.eq(0);
        case 1 -> left.lt(0);
        case 2 -> left.ne(0);
        default -> left.le(0);
      };
    }

    Constraint constraint() {
      return switch (random.nextInt(9)) {
        case 0, 1 -> comparison();
        case 2 -> comparison().iff(integers.comparison());
        case 3 -> integers.comparison().implies(comparison().and(comparison()));
        case 4 ->
            Globals.element(
                integer().plus(1),
                Stream.generate(() -> random.nextInt(9) == 0 ? real() : RealExpr.of(number()))
                    .limit(5)
                    .toList(),
                real());
        case 5 -> comparison().toInt().plus(comparison().toInt()).le(integer());
        default -> comparison().or(comparison());
      };
    }
  }

  private static Drawn draw(int seed) {
    Drawing drawing = new Drawing(seed);
    Stream.generate(drawing::constraint).limit(2 + seed % 5).forEach(drawing.integers.model::post);
    return new Drawn(
        drawing.integers.model,
        seed % 7 == 0 ? drawing.integers.cost().toReal().times(0.75) : drawing.sum(4));
  }

  @Test
  void theOptimumIsThatOfExactBranchAndBound() {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int seed = Integer.getInteger("first", 0); seed < SEEDS; seed++) {
      Drawn plain = draw(seed);
      plain.model.setProjection(false);
      Result expected = plain.model.minimize(plain.cost);
      Drawn drawn = draw(seed);
      drawn.model.setListener(
          solution -> assertEquals(List.of(), drawn.model.violations(solution)));
      ModelAccess.get()
          .setCrew(
              drawn.model,
              seed % 4 == 1 ? new Splitting() : new Threads(seed % 11 == 0 ? 2 : 1, Duration.ZERO));
      Result actual = drawn.model.minimize(drawn.cost);
      assertEquals(expected.status(), actual.status(), "seed " + seed);
      assertEquals(expected.bound(), actual.bound(), "seed " + seed);
      assertEquals(
          expected.solution().isPresent(),
          drawn.model.solve().solution().isPresent(),
          "seed " + seed);
      seen.add(actual.status());
    }
    assertEquals(
        EnumSet.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED, Status.NOT_ATTAINED), seen);
  }
}
