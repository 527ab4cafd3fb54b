package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import dev.trestle.search.exact.Prover;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTest {
  private final Model model = new Model();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void findsAnExactMixedOptimum(boolean projection) {
    model.setProjection(projection);
    IntVar trucks = model.intVar("trucks", 0, 20);
    RealVar tonnes = model.realVar("tonnes", 31, 100);
    RealVar fleet = model.bridge(trucks);
    model.post(tonnes.le(fleet.times(7.5)));
    Result best = model.minimize(fleet.times(120).plus(tonnes.times(0.8)));
    assertEquals(Status.OPTIMAL, best.status());
    assertEquals(5, best.value(trucks));
    assertEquals(Optional.of(Rational.of(624.8)), best.objective());
    assertEquals(20, model.maximize(trucks).value(trucks));
  }

  @Test
  void tellsUnboundedFromUnattained() {
    RealVar x = model.realVar("x");
    IntVar n = model.intVar("n");
    model.post(x.gt(94).and(n.ge(3)));
    assertEquals(Status.UNBOUNDED, model.maximize(x).status());
    assertEquals(Status.UNBOUNDED, model.maximize(n).status());
    assertEquals(3, model.minimize(n).value(n));
    assertEquals(Status.NOT_ATTAINED, model.minimize(x).status());
    assertEquals(Optional.of(Rational.of(94)), model.minimize(x).bound());
  }

  @Test
  void climbsAWideObjectiveInFewSteps() {
    IntVar x = model.intVar("x", 0, 1_000_000_000_000L);
    IntVar y = model.intVar("y", 0, 1_000_000_000_000L);
    model.post(x.times(3).plus(y.times(2)).le(1_000_000_000_001L));
    assertEquals(500_000_000_000L, model.maximize(x.plus(y)).value(x.plus(y)));
  }

  @Test
  void theStreamIsLazyAndTheModelCanGrow() {
    List<IntVar> x = model.intVars("x", 30, 1, 30);
    model.post(Globals.allDifferent(x));
    assertEquals(5, model.solutions().limit(5).count());
    model.post(x.get(0).eq(x.get(1)));
    assertEquals(Status.INFEASIBLE, model.solve().status());
  }

  @Test
  void aTermThatDiffersFromANumberNeedNotBeOne() {
    Term free = model.termVar("Free");
    model.differ(free, Term.of(model.intVar("x", 1, 2)));
    model.unify(free, Term.of("red"));
    assertEquals(2, model.solutions().count());
  }

  @Test
  void termsUnifyAndTheirDisequalitiesReachTheNumbers() {
    IntVar x = model.intVar("x", 1, 2);
    RealVar r = model.realVar("r", 0.5, 0.5);
    Term colour = model.termVar("Colour");
    Term box = model.termVar("Box");
    model.unify(box, Term.of("box", colour, Term.of(x), Term.of(r)));
    model.differ(
        box, Term.of("box", Term.of("red"), Term.of(IntExpr.of(1)), Term.of(RealExpr.of(0.5))));
    assertEquals(2, model.solutions().count());
    model.unify(colour, Term.of("red"));
    assertEquals(
        List.of("box(red, 2, 0.5)"),
        model.solutions().map(solution -> solution.value(box).toString()).toList());
    model.unify(colour, Term.of("shade", colour));
    assertEquals(Status.INFEASIBLE, model.solve().status());
  }

  @Test
  void anIrrationalValueSaysSo() {
    RealVar x = model.realVar("x", 0, 2);
    model.post(x.times(x).eq(2));
    Solution root = model.solve().solution().orElseThrow();
    assertEquals(Math.sqrt(2), root.value(x).doubleValue(), 1e-14);
    assertFalse(root.isExact(x));
  }

  @Test
  void valuesMayOutgrowALong() {
    IntVar x = model.intVar("x");
    model.post(x.times(x).eq(IntExpr.of(2).pow(200)).and(x.gt(0)));
    Solution solution = model.solve().solution().orElseThrow();
    assertEquals(BigInteger.ONE.shiftLeft(100), solution.bigValue(x));
    assertThrows(ArithmeticException.class, () -> solution.value(x));
  }

  @Test
  void deepAndSharedExpressionsArePosted() {
    IntVar x = model.intVar("x", 0, 1);
    IntExpr deep = x;
    IntExpr shared = x;
    for (int i = 0; i < 100_000; i++) {
      deep = deep.plus(1);
      shared = i < 200 ? shared.plus(shared) : shared;
    }
    model.post(deep.ge(100_000).and(shared.gt(5)));
    assertEquals(1, model.solve().value(x));
  }

  @Test
  void badInputLeavesTheModelUsable() {
    RealVar x = model.realVar("x", 1, 1);
    RealVar foreign = new Model().realVar("y");
    assertThrows(IllegalArgumentException.class, () -> x.times(Double.NaN));
    assertThrows(
        IllegalArgumentException.class, () -> model.realVar("z", 0, Double.NEGATIVE_INFINITY));
    assertThrows(IllegalArgumentException.class, () -> x.plus(foreign));
    assertThrows(IllegalArgumentException.class, () -> model.post(foreign.ge(0)));
    assertThrows(
        IllegalArgumentException.class,
        () -> model.branchOn(List.of(), Branching.UP, Branching.DOWN));
    assertThrows(
        IllegalArgumentException.class,
        () -> Globals.serialized(IntExpr.listOf(1, 2), IntExpr.listOf(1)));
    model.intVar("free");
    assertEquals(
        "cannot list the solutions: free is unbounded",
        assertThrows(IllegalStateException.class, () -> model.solutions().count()).getMessage());
    assertEquals(Rational.ONE, model.solve().value(x));
  }

  @Test
  void limitsProveNothing() {
    // A market split (Cornuéjols and Dawande, 1999), which neither clauses nor cuts make short.
    List<IntVar> chosen = model.intVars("chosen", 70, 0, 1);
    Random random = new Random(1);
    for (int row = 0; row < 8; row++) {
      model.post(
          IntExpr.sum(chosen.stream().map(x -> x.times(random.nextInt(100))).toList()).eq(1750));
    }
    model.setTimeLimit(Duration.ofMillis(20));
    assertEquals(Status.UNKNOWN, model.solve().status());
    assertThrows(SearchStoppedException.class, () -> model.solutions().count());
    model.setTimeLimit(null);
    CompletableFuture<Result> running = CompletableFuture.supplyAsync(model::solve);
    while (!running.isDone()) {
      model.cancel();
    }
    assertEquals(Status.UNKNOWN, running.join().status());
  }

  @Test
  void aPurelyIntegerModelLeavesTheSimplexAsleep() {
    Mediator mediator = new Mediator(Settings.DEFAULT, Limits.none());
    List<IntExpr> x =
        Stream.generate(() -> new IntExpr(new Operand(mediator.newUnknown(Sort.INT), null)))
            .limit(3)
            .toList();
    x.forEach(variable -> assertTrue(mediator.post(variable.between(0, 9).operand.node())));
    assertTrue(mediator.post(x.get(0).times(x.get(1)).plus(x.get(2)).eq(17).operand.node()));
    assertEquals(Verdict.PROVED, Prover.verdict(mediator));
    assertEquals(0, mediator.engine().statistics().mates());
  }
}
