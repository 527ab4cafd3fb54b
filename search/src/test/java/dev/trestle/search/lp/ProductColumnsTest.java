package dev.trestle.search.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProductColumnsTest {
  @Test
  void aSecantTouchesTheSquareAtTwoWholeValuesAndIsBelowItAtAllOthers() {
    Unknown root = new Unknown(Sort.INT, 0);
    Unknown square = new Unknown(Sort.INT, 1);
    Random random = new Random(1);
    for (int sample = 0; sample < 200; sample++) {
      double at = (random.nextDouble() - 0.5) * Math.pow(10, sample % 10);
      LinearForm<Unknown> secant = ProductColumns.secant(root, square, at);
      for (int offset = -5; offset <= 5; offset++) {
        Rational x = Rational.of((long) Math.floor(at) + offset);
        Rational excess = secant.valueAt(column -> column.equals(root) ? x : x.multiply(x));
        assertEquals(offset == 0 || offset == 1 ? 0 : -1, excess.signum(), "at " + at);
      }
    }
  }
}
