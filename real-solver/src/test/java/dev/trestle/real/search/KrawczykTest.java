package dev.trestle.real.search;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nonlinear.FunctionGraph;
import dev.trestle.real.nonlinear.GeneralPower;
import dev.trestle.real.nonlinear.Multiplication;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No store here is propagated, so whatever is shown comes from Krawczyk's test alone. */
class KrawczykTest {
  private final Random random = new Random(3);

  private static RealStore newStore() {
    return new RealStore(new Engine(Limits.none()), false);
  }

  private static SmoothSystem system(RealStore store) {
    assertTrue(store.checkLinear());
    return new SmoothSystem(store);
  }

  /** {@code x ^ degree = value}. */
  private static SmoothSystem root(int degree, Rational value) {
    RealStore store = newStore();
    RealVariable x = store.newVariable();
    RealVariable power = store.newVariable();
    assertTrue(FunctionGraph.post(new Power(Rational.of(degree)), x, power));
    assertTrue(store.assume(power, Relation.EQ, value));
    return system(store);
  }

  private static boolean holds(Interval range, Rational value) {
    return Rounding.exactly(range.low()).compareTo(value) <= 0
        && value.compareTo(Rounding.exactly(range.high())) <= 0;
  }

  @Test
  void anEnclosedRootLiesBetweenAChangeOfSign() {
    for (int trial = 0; trial < 300; trial++) {
      int degree = 2 + random.nextInt(6);
      Rational value =
          Rational.of(1 + random.nextInt(999), 1 + random.nextInt(999))
              .multiply(Rational.of(10).pow(random.nextInt(41) - 20));
      double guess =
          Math.pow(value.doubleValue(), 1.0 / degree) * (1 + 1e-4 * random.nextGaussian());
      Interval[] box = Krawczyk.enclose(root(degree, value), new double[] {guess});
      assertNotNull(box, "trial " + trial);
      assertTrue(box[0].isTight());
      assertTrue(Rounding.exactly(box[0].low()).pow(degree).compareTo(value) <= 0);
      assertTrue(Rounding.exactly(box[0].high()).pow(degree).compareTo(value) >= 0);
    }
  }

  @Test
  void aNearMissIsNotTakenForARoot() {
    for (int digits = 1; digits < 400; digits += 7) {
      SmoothSystem system = root(2, Rational.of(10).pow(-digits).negate());
      assertNull(Krawczyk.enclose(system, new double[] {Math.pow(10, -digits / 2.0)}));
      assertNull(Krawczyk.enclose(system, new double[] {0}));
    }
  }

  @Test
  void noRootInABoxIsLostFromItsImage() {
    int contracted = 0;
    for (int trial = 0; trial < 400; trial++) {
      RealStore store = newStore();
      int size = 2 + random.nextInt(4);
      List<RealVariable> x = Stream.generate(store::newVariable).limit(size).toList();
      Map<RealVariable, Rational> planted = new HashMap<>();
      x.forEach(variable -> planted.put(variable, Rational.of(random.nextInt(61) - 30, 7)));
      for (int i = 0; i < size; i++) {
        RealVariable other = x.get((i + 1) % size);
        RealVariable added = x.get(random.nextInt(size));
        RealVariable product = store.newVariable();
        store.post(new Multiplication(x.get(i), other, product));
        planted.put(product, planted.get(x.get(i)).multiply(planted.get(other)));
        Rational total = planted.get(product).add(planted.get(added));
        assertTrue(
            store.post(
                LinearForm.of(product).plus(LinearForm.of(added)).plus(total.negate()),
                Relation.EQ));
      }
      SmoothSystem system = system(store);
      List<Rational> root = system.parameters.stream().map(planted::get).toList();
      double radius = Math.pow(10, -random.nextInt(15));
      Interval[] box = new Interval[size];
      Arrays.setAll(
          box,
          j ->
              Interval.enclosing(root.get(j))
                  .plus(new Interval(-radius * random.nextDouble(), radius * random.nextDouble())));
      Interval[] image = Krawczyk.square(system).apply(box);
      for (int j = 0; image != null && j < size; j++) {
        assertTrue(holds(image[j], root.get(j)), "trial " + trial);
      }
      contracted += image != null && Krawczyk.square(system).isInside(image, box) ? 1 : 0;
    }
    assertTrue(contracted > 200, contracted + " contracted");
  }

  @Test
  void aPowerOfANegativeBaseIsNoWitness() {
    RealStore store = newStore();
    RealVariable base = store.newVariable();
    RealVariable exponent = store.newVariable();
    store.post(new GeneralPower(base, exponent, store.newVariable()));
    assertTrue(WitnessSearch.certify(store, variable -> variable == base ? 2 : 0.5).isProved());
    assertFalse(
        WitnessSearch.certify(
                store, variable -> variable == base ? -2 : variable == exponent ? 0.5 : 0)
            .isProved());
  }

  @Test
  void cancellingStopsIt() {
    SmoothSystem system = root(2, Rational.of(2));
    system.limits.cancel();
    assertThrows(LimitReached.class, () -> Krawczyk.enclose(system, new double[] {1.4}));
  }
}
