package dev.trestle.fd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the proofs of a search that learns rest on: equal models, and sums that do not wrap. */
class TranscriptTest {
  private static List<Object> transcript(long weight) {
    FdStore store = new FdStore(new Engine(Limits.none()));
    LinearForm.Builder<IntVariable> sum =
        new LinearForm.Builder<IntVariable>().add(Rational.of(-50));
    for (long factor : new long[] {2, 5, weight}) {
      sum.add(store.newVariable(IntegerSet.range(0, 9)), Rational.of(factor));
    }
    assertTrue(Linears.post(store, sum.build(), Relation.LE) && store.engine().propagate());
    return new Presolved(store, store.variables().snapshot(), null, false).transcript();
  }

  @Test
  void modelsWithTheSameCountsDifferByOneWeight() {
    assertEquals(transcript(3), transcript(3));
    assertNotEquals(transcript(3), transcript(4));
  }

  @Test
  void aSumThatOverflowsIsRefused() {
    FdStore store = new FdStore(new Engine(Limits.none()));
    IntVariable x = store.newVariable(IntegerSet.range(0, 1L << 40));
    EventLog log = new EventLog(store);
    assertThrows(ArithmeticException.class, () -> new Terms(log).plus(Long.MAX_VALUE).plus(1));
    assertThrows(
        ArithmeticException.class,
        () -> new Terms(log).plus(1L << 24, x).atMostZero().isEntailed(log));
  }
}
