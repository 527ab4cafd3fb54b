package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** What a new user writes first: mixed numbers, Booleans, arrays, and callbacks. */
class FirstLinesTest {
  private final Model model = new Model();
  private final IntVar i = model.intVar("i", 0, 10);

  private List<Long> valuesUnder(Constraint constraint) {
    model.setAssumptions(List.of(constraint));
    return model.solutions(List.of(i)).map(found -> found.value(i)).sorted().toList();
  }

  @Test
  void anIntegerIsComparedWithAnyNumberOrReal() {
    RealVar x = model.realVar("x", 7.5, 7.5);
    for (Constraint above : List.of(i.gt(7.5), i.ge(7.5), i.gt(x), i.ge(x), x.lt(i))) {
      assertEquals(List.of(8L, 9L, 10L), valuesUnder(above));
    }
    for (Constraint below : List.of(i.lt(7.5), i.le(7.5), i.lt(x), i.le(x), x.gt(i))) {
      assertEquals(List.of(8L, 9L, 10L), valuesUnder(below.not()));
    }
    assertEquals(List.of(), valuesUnder(i.eq(7.5).or(i.ne(x).not()).or(x.ne(i).not())));
    assertEquals(List.of(7L), valuesUnder(i.ne(7.0).not().and(i.lt(BigInteger.TEN.pow(30)))));
    assertThrows(IllegalArgumentException.class, () -> i.le(Double.NaN));
  }

  @Test
  void anIntegerAndADecimalMakeAReal() {
    BigDecimal tenth = new BigDecimal("0.1");
    Rational third = Rational.of(1, 3);
    Result best = model.maximize(i);
    assertEquals(
        "[10.5, 9.5, 1, 10.1, 9.9, 31/3, 29/3]",
        List.of(
                i.plus(0.5),
                i.minus(0.5),
                i.times(tenth),
                i.plus(tenth),
                i.minus(tenth),
                i.plus(third),
                i.minus(third))
            .stream()
            .map(best::value)
            .toList()
            .toString());
  }

  /** This is mostly a test that it compiles. */
  @Test
  void boxedIntegersAndEmptyListsStillPickTheOldOverloads() {
    Integer three = 3;
    IntExpr whole = i.plus(three).times(three).minus(three);
    assertEquals(i.le(3).toString(), i.le(three).toString());
    assertEquals(36, model.maximize(whole).value(whole));
    assertEquals("0", RealExpr.weightedSum(List.of(), List.of()).toString());
    assertEquals("0", RealExpr.weightedSum(new ArrayList<>(), new ArrayList<>()).toString());
    assertEquals(
        "2 * i",
        RealExpr.weightedSum(
                List.of(2), List.of(i).stream().map(IntVar::toReal).collect(Collectors.toList()))
            .toString());
  }

  @Test
  void pricesWeighBooleansInListsAndArrays() {
    double[] prices = {1.5, 2.25, 0.1};
    BoolVar[] array = model.boolVars("take", 1, 3)[0];
    List<BoolVar> list = List.of(array);
    model.post(IntExpr.weightedSum(new long[] {2, 3, 1}, array).le(4));
    for (RealExpr worth :
        List.of(
            RealExpr.weightedSum(prices, list),
            RealExpr.weightedSum(prices, array),
            RealExpr.weightedSum(List.of(1.5, 2.25, 0.1), list),
            RealExpr.sum(3, k -> array[k].times(prices[k])))) {
      assertEquals(Optional.of(Rational.of(2.35)), model.maximize(worth).objective());
    }
    assertThrows(IllegalArgumentException.class, () -> RealExpr.weightedSum(new double[2], array));
    assertThrows(IllegalArgumentException.class, () -> IntExpr.sum(-1, k -> i));
  }

  @Test
  void booleansCombineWithEachOtherAndWithConstraints() {
    BoolVar b = model.boolVar("b");
    BoolVar c = model.boolVar("c");
    List<Solution> all = model.solutions(List.of(b, c)).toList();
    assertEquals(4, all.size());
    for (Solution at : all) {
      boolean p = at.value(b) == 1;
      boolean q = at.value(c) == 1;
      assertEquals(
          List.of(!p || q, p || q, p && q, p == q, !p, !p || q, p || !q),
          List.of(b.implies(c), b.or(c), b.and(c), b.iff(c), b.not(), b.not().or(c), b.or(c.not()))
              .stream()
              .map(at::holds)
              .toList());
    }
  }

  @Test
  void aTableOfVariablesHasRowsAndColumns() {
    Model latin = new Model();
    IntVar[][] cell = latin.intVars("cell", 3, 3, 1, 3);
    for (int k = 0; k < 3; k++) {
      int column = k;
      latin.post(Globals.allDifferent(cell[k]));
      latin.post(IntExpr.sum(3, row -> cell[row][column].times(cell[row][column])).eq(14));
    }
    assertEquals(12, latin.count());
    assertEquals("cell[1][2]", cell[1][2].name());
    RealVar[][] flow = model.realVars("flow", 2, 3, 0, 0.5);
    assertEquals(Optional.of(Rational.of(1.5)), model.maximize(RealExpr.sum(flow[1])).objective());
  }

  @Test
  void aVariableTakesASetOfValuesAndLooksUpAPrice() {
    IntVar size = model.intVar("size", new long[] {3, 1});
    RealVar price = model.realVar("price");
    RealVar same = model.realVar("same");
    double[] prices = {0.1, 4.5, 0.2, 2.5};
    model.post(ZeroBased.element(size, prices, price));
    model.post(Globals.element(size.plus(1), prices, same));
    Result best = model.minimize(price);
    assertEquals(3, best.value(size));
    assertEquals(Rational.of(2.5), best.value(same));
    model.intVar("none", new long[0]);
    assertEquals(List.of("the bounds of none"), model.why());
  }

  @Test
  void aListenerCanBeRemoved() {
    List<Solution> seen = new ArrayList<>();
    model.setListener(seen::add);
    model.solve();
    model.setListener(null);
    model.solve();
    assertEquals(1, seen.size());
  }

  @Test
  void aCancellationBeforeTheCallIsNotLost() {
    AtomicBoolean stop = new AtomicBoolean(true);
    model.cancelWhen(stop::get);
    assertEquals(Optional.of(Limit.CANCELLATION), model.solve().stoppedBy());
    assertEquals(Optional.of(Limit.CANCELLATION), model.maximize(i).stoppedBy());
    assertThrows(SearchStoppedException.class, model::count);
    stop.set(false);
    assertEquals(Status.OPTIMAL, model.maximize(i).status());
    model.setListener(solution -> stop.set(true));
    assertEquals(Optional.of(Limit.CANCELLATION), model.maximize(i).stoppedBy());
    model.cancelWhen(null);
    assertEquals(11, model.count());
  }

  @Test
  void aConflictPrintsTheConstraintsThatHaveNoLabel() {
    IntVar j = model.intVar("j");
    model.post(i.plus(j).le(3));
    model.post("harmless", i.ne(4));
    model.post("large", j.ge(2));
    model.setAssumptions(List.of(i.gt(j)));
    assertEquals(List.of("constraint 1: i + j <= 3", "large", "assumption 1: i > j"), model.why());
  }
}
