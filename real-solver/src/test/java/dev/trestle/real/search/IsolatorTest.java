package dev.trestle.real.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nonlinear.FunctionGraph;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IsolatorTest {
  @Test
  void thePlantedRootsOfACubicAreFoundInOrder() {
    Random random = new Random(4);
    for (int trial = 0; trial < 25; trial++) {
      List<Rational> roots =
          random
              .ints(-20, 21)
              .distinct()
              .limit(3)
              .sorted()
              .mapToObj(top -> Rational.of(top, 7))
              .toList();
      Rational a = roots.get(0);
      Rational b = roots.get(1);
      Rational c = roots.get(2);
      RealStore store = new RealStore(new Engine(Limits.none()), false);
      RealVariable x = store.newVariable();
      RealVariable square = store.newVariable();
      RealVariable cube = store.newVariable();
      LinearForm<RealVariable> cubic =
          LinearForm.of(cube)
              .plus(LinearForm.of(square), a.add(b).add(c).negate())
              .plus(LinearForm.of(x), a.multiply(b).add(a.add(b).multiply(c)))
              .plus(a.multiply(b).multiply(c).negate());
      assertTrue(
          FunctionGraph.post(Power.SQUARE, x, square)
              && FunctionGraph.post(new Power(Rational.of(3)), x, cube)
              && store.post(cubic, Relation.EQ)
              && store.assume(x, new Interval(-100, 100))
              && store.engine().propagate());
      List<List<Interval>> boxes = Isolator.locate(store, List.of(x), () -> false);
      assertEquals(3, boxes.size(), roots.toString());
      for (int i = 0; i < 3; i++) {
        assertTrue(
            boxes.get(i).get(0).contains(Interval.enclosing(roots.get(i))), roots.toString());
        assertEquals(List.of(roots.get(i)), Isolator.exactPoint(store, List.of(x), boxes.get(i)));
      }
    }
  }
}
