package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Numeral;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.exact.Prover;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Products and powers of integers that have a bound on one side only. */
class UnboundedGrowthTest {
  /** Bounds the unknown on one side of a value, close by. */
  private static boolean bound(Mediator mediator, Unknown unknown, long value, Random random) {
    boolean below = random.nextInt(3) > 0;
    Rational end = Rational.of(below ? value - random.nextInt(3) : value + random.nextInt(3));
    return mediator.post(
        Formulas.member(unknown, IntegerSet.satisfying(below ? Relation.GE : Relation.LE, end)));
  }

  private static boolean fix(Mediator mediator, Unknown unknown, Rational value) {
    return mediator.post(Formulas.compare(Sort.INT, unknown, Relation.EQ, Numeral.of(value)));
  }

  @Test
  void cutsAndSkippedBoundsKeepAPlantedSolution() {
    Random random = new Random(3);
    for (int trial = 0; trial < 1500; trial++) {
      Mediator mediator = new Mediator(new Settings(true, false), Limits.none());
      Unknown x = mediator.newUnknown(Sort.INT);
      Unknown y = mediator.newUnknown(Sort.INT);
      Unknown z = mediator.newUnknown(Sort.INT);
      boolean power = random.nextBoolean();
      long a = random.nextInt(4) == 0 ? random.nextLong() >> 2 : random.nextInt(13) - 6;
      int b = power ? random.nextInt(random.nextBoolean() ? 7 : 200) : random.nextInt(13) - 6;
      Rational c = power ? Rational.of(a).pow(b) : Rational.of(a).multiply(Rational.of(b));
      Operation operation = power ? Operation.INT_POWER : Operation.TIMES;
      boolean kept =
          bound(mediator, x, a, random)
              && (random.nextBoolean()
                  ? bound(mediator, y, b, random)
                  : fix(mediator, y, Rational.of(b)))
              && mediator.post(
                  Formulas.compare(
                      Sort.INT, z, Relation.EQ, Exprs.apply(operation, Sort.INT, x, y)))
              && Prover.settle(mediator)
              && fix(mediator, x, Rational.of(a))
              && fix(mediator, y, Rational.of(b));
      assertEquals(Numeral.of(c), kept ? mediator.peek(z) : z, a + " " + operation + " " + b);
    }
  }

  @Test
  void aValueTooLongToComputeIsNeitherAnErrorNorAProof() {
    Mediator mediator = new Mediator(new Settings(true, false), Limits.none());
    Unknown x = mediator.newUnknown(Sort.INT);
    Unknown z = mediator.newUnknown(Sort.INT);
    boolean posted =
        mediator.post(
                Formulas.compare(
                    Sort.INT, z, Relation.EQ, Exprs.apply(Operation.INT_POWER, Sort.INT, x, x)))
            && fix(mediator, x, Rational.of(1_000_000_000));
    assertEquals(Verdict.UNDECIDED, posted ? Prover.verdict(mediator) : Verdict.REFUTED);
    assertFalse(fix(mediator, z, Rational.of(7)));
  }
}
