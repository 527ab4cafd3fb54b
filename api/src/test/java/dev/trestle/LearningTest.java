package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.flat.Probing;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Limits;
import dev.trestle.mediator.access.Annotations;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LearningTest {
  private static final int SEEDS = Integer.getInteger("seeds", 150);

  private static RandomModels draw(int seed) {
    int top = seed % 5 == 0 ? 20 : 6;
    int size = top == 20 ? 5 : 8;
    RandomModels drawn = new RandomModels(seed, size, top);
    drawn.constrain(
        3 + seed % 9, seed % 4 == 0 ? null : new Random(-seed).longs(size, 0, top + 1).toArray());
    return drawn;
  }

  @Test
  void theOptimumIsTheSameWithLearningAndWithout() {
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomModels plain = draw(seed);
      plain.model.branchOn(plain.x, Branching.FIRST_FAIL);
      Result expected = plain.model.minimize(plain.cost());
      RandomModels drawn = draw(seed);
      IntExpr cost = drawn.cost();
      Model model = drawn.model;
      if (seed % 3 > 0) {
        model.branchOn(drawn.x, Branching.values()[seed % (Branching.values().length - 1)]);
        model.setFreeSearch(seed % 3 == 1);
        ModelAccess.get()
            .setAnnotations(model, new Annotations(true, Map.of(drawn.x.get(0), 2L), run -> run));
      }
      ModelAccess.get()
          .setExecutor(
              model,
              seed % 5 == 0
                  ? new InRounds(seed)
                  : new Threads(seed % 7 == 0 ? 3 : 1, Duration.ZERO));
      model.setListener(solution -> assertEquals(List.of(), model.violations(solution)));
      Result actual = seed % 2 == 0 ? model.minimize(cost) : model.maximize(cost.negate());
      assertEquals(expected.status(), actual.status(), "seed " + seed);
      assertEquals(
          expected.objective(),
          actual.solution().map(solution -> Rational.of(solution.value(cost))),
          "seed " + seed);
      assertEquals(
          expected.solution().isPresent(), model.solve().solution().isPresent(), "seed " + seed);
    }
  }

  @Test
  void aPlantedSolutionSurvivesPresolveAndEveryLearnedClause() {
    long learned = 0;
    for (int seed = 0; seed < SEEDS / 5; seed++) {
      Random random = new Random(seed);
      long[] planted = random.longs(14, 0, 10).toArray();
      RandomModels drawn = new RandomModels(seed, planted.length, 9);
      drawn.constrain(30, planted);
      Instance instance = new Instance(drawn.model.problem, Limits.none());
      assertTrue(instance.load());
      FdStore store = instance.mediator.fd();
      store.setEncodingBudget(seed % 2 * 1_000_000L);
      Presolved presolve = new Presolved(store, List.of(), null, false);
      Learner learner = presolve.learner();
      assertTrue(new Probing(learner).run(10_000));
      List<IntVariable> variables = instance.variables(drawn.x);
      int[] assumptions =
          IntStream.range(0, planted.length)
              .map(i -> presolve.equal(variables.get(i), planted[i]))
              .toArray();
      assertEquals(
          Learner.Result.LEAF,
          learner.search(
              assumptions, () -> anyOpen(presolve, random), new Restarts().after(Long.MAX_VALUE)));
      learner.plant(leafOf(presolve));
      for (int run = 0; run < 10; run++) {
        assertTrue(learner.restart());
        assertNotEquals(
            Learner.Result.REFUTED,
            learner.search(new int[0], () -> anyOpen(presolve, random), new Restarts().after(30)));
      }
      learned += store.engine().statistics().get(Counter.LEARNED_CLAUSES);
    }
    assertTrue(learned > 1000, "only " + learned);
  }

  private static int anyOpen(Presolved presolve, Random random) {
    EventLog log = presolve.learner().log();
    List<IntVariable> open =
        log.store().variables().snapshot().stream()
            .filter(x -> x.history() != null && !x.isFixed())
            .toList();
    if (open.isEmpty()) {
      return Arrays.stream(presolve.booleans())
          .filter(log.literals()::isOpen)
          .findFirst()
          .orElse(Learner.DONE);
    }
    IntVariable x = open.get(random.nextInt(open.size()));
    return log.literals().atMost(x, (x.min() + x.max()) >> 1) ^ random.nextInt(2);
  }

  private static IntPredicate leafOf(Presolved presolve) {
    EventLog log = presolve.learner().log();
    Literals literals = log.literals();
    long[] values =
        log.store().variables().snapshot().stream().mapToLong(IntVariable::min).toArray();
    Set<Integer> held =
        IntStream.range(0, 2 * literals.count())
            .filter(literals::isTrue)
            .boxed()
            .collect(Collectors.toSet());
    return literal ->
        literals.variable(literal) == null
            ? held.contains(literal)
            : literals.holdsAt(literal, values[literals.variable(literal).index()]);
  }

  /**
   * Pigeons take enough conflicts for clauses to be deleted, and have just one way to be refuted.
   */
  @Test
  void aProofSurvivesTheDeletionOfClauses() {
    Model model = new Model();
    List<IntVar> holes = model.intVars("hole", 9, 1, 8);
    for (int i = 0; i < holes.size(); i++) {
      for (int j = 0; j < i; j++) {
        model.post(holes.get(i).ne(holes.get(j)));
      }
    }
    // Advice keeps it from being taken for a puzzle, which is searched depth first.
    model.branchOn(holes, Branching.FIRST_FAIL);
    model.setFreeSearch(true);
    assertEquals(Status.INFEASIBLE, model.solve().status());
    assertTrue(model.progress().counters.get("deletedClauses") > 0);
  }

  @Test
  void aCycleOfDifferencesFailsAtOnceHoweverWideTheDomains() {
    Model model = new Model();
    List<IntVar> x = model.intVars("x", 4, 0, 1L << 50);
    for (int i = 0; i < 4; i++) {
      model.post(x.get(i).lt(x.get((i + 1) % 4)).or(x.get(i).plus(2).lt(x.get((i + 2) % 4))));
    }
    assertEquals(Status.INFEASIBLE, model.solve().status());
  }

  @Test
  void anObjectiveWithOneBoundIsFoundNearItOrFarFromIt() {
    for (long least : new long[] {7, 1L << 50}) {
      Model model = new Model();
      IntVar x = model.intVar("x", 0, 1);
      IntVar cost = model.intVar("cost");
      model.post(
          cost.ge(0)
              .and(cost.ge(x.times(least)))
              .and(cost.ge(x.negate().plus(1).times(least + 1))));
      model.post(x.eq(0).or(x.eq(1)));
      assertEquals(least, model.minimize(cost).value(cost));
    }
  }
}
