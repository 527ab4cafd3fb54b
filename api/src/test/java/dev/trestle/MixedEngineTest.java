package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import dev.trestle.search.lp.Cutoff;
import dev.trestle.search.lp.LeafProgram;
import dev.trestle.search.lp.LpOptions;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.minlp.MinlpTerms;
import dev.trestle.search.mip.CutLoop;
import dev.trestle.search.mip.CutLoopOptions;
import dev.trestle.search.presolve.MixedModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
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
          .setExecutor(
              drawn.model,
              seed % 4 == 1
                  ? new InRounds(seed)
                  : new Threads(seed % 11 == 0 ? 2 : 1, Duration.ZERO));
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

  /** Wants every solution, so that none may be cut off. */
  private static final class NoCutoff implements Cutoff {

    @Override
    public boolean excludes(Rational objective) {
      return false;
    }

    @Override
    public void raiseBound(Rational least) {}

    @Override
    public Witness.Value bestEnclosure() {
      return null;
    }

    @Override
    public void enclose(Rational least) {}

    @Override
    public void leaveOpen(double least) {}
  }

  /** A leaf that has a solution, by the literals that lead to it, and its least objective. */
  private record Planted(int[] literals, Rational least) {}

  private static Planted plant(Presolved presolved, RealConstraints reals, Random random) {
    Learner learner = presolved.learner();
    Literals literals = learner.log().literals();
    List<IntVariable> variables = learner.log().store().variables().snapshot();
    variables.removeIf(x -> x.history() == null || learner.log().isCell(2 * x.index()));
    IntSupplier source =
        () ->
            IntStream.concat(
                    Arrays.stream(presolved.booleans()),
                    variables.stream()
                        .filter(x -> !x.isFixed())
                        .mapToInt(x -> literals.atLeast(x, random.nextLong(x.min(), x.max()) + 1)))
                .filter(literals::isOpen)
                .map(literal -> literal ^ random.nextInt(2))
                .findFirst()
                .orElse(Learner.DONE);
    learner.restart();
    while (learner.search(new int[0], source, new Restarts().after(200)) == Learner.Result.LEAF) {
      LeafProgram.Leaf leaf = reals.leaves().examine();
      if (leaf instanceof LeafProgram.Solved solved) {
        return new Planted(
            IntStream.concat(
                    Arrays.stream(presolved.booleans())
                        .map(literal -> literals.isTrue(literal) ? literal : literal ^ 1),
                    variables.stream()
                        .flatMapToInt(
                            x ->
                                IntStream.of(
                                    literals.atLeast(x, x.min()), literals.atMost(x, x.min()))))
                .toArray(),
            solved.least() == null ? null : solved.least().low());
      }
      learner.rejectLeaf(((LeafProgram.Rejected) leaf).reason());
    }
    return null;
  }

  @Test
  void plantedSolutionsSurviveEveryRowCutAndClause() {
    long cuts = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Drawn drawn = draw(seed);
      Engine engine = new Engine(Limits.none());
      MixedModel model =
          MixedModel.of(Problems.of(drawn.model, drawn.cost), null, integers -> List.of(), engine);
      if (model == null
          || model.isRefuted()
          || model.realObjective() == null
          || !model.clamps().isEmpty()) {
        continue;
      }
      RealConstraints reals = new RealConstraints(model, new NoCutoff(), MinlpTerms::new);
      assertTrue(engine.propagate());
      Presolved presolved = new Presolved(model.integers().fd(), List.of(), model.goal(), true);
      reals.load(presolved);
      Random random = new Random(seed);
      List<Planted> planted =
          Stream.generate(() -> plant(presolved, reals, random))
              .limit(6)
              .filter(Objects::nonNull)
              .toList();
      if (!planted.isEmpty()) {
        assertSurvive(planted, presolved, reals, "seed " + seed);
      }
      cuts += engine.statistics().get(Counter.CUTS);
    }
    assertTrue(cuts > SEEDS / 4, cuts + " cuts");
  }

  private static void assertSurvive(
      List<Planted> planted, Presolved presolved, RealConstraints reals, String label) {
    Learner learner = presolved.learner();
    assertTrue(learner.restart(), label);
    LpPropagator relaxation = new LpPropagator(presolved, null, reals, false, LpOptions.DEFAULT);
    learner.log().store().engine().post(relaxation);
    CutLoop loop = new CutLoop(presolved, relaxation, reals, CutLoopOptions.DEFAULT);
    boolean cutting = true;
    while (cutting) {
      assertTrue(learner.restart(), label);
      cutting = loop.step();
    }

    for (Planted solution : planted) {
      assertTrue(learner.restart(), label);
      relaxation.invalidate();
      assertEquals(
          Learner.Result.LEAF,
          learner.search(
              solution.literals, () -> Learner.DONE, new Restarts().after(1), relaxation),
          label);
      assertTrue(
          solution.least == null
              || relaxation.safeBound() + relaxation.cost.constant().low()
                  <= Interval.enclosing(solution.least).high(),
          label);
    }
  }
}
