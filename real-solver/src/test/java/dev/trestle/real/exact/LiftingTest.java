package dev.trestle.real.exact;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LiftingTest {
  private static final long PRIME = 2_147_483_647;

  private static BigInteger signed(int bits, Random random) {
    BigInteger size = new BigInteger(bits, random).add(BigInteger.ONE);
    return random.nextBoolean() ? size : size.negate();
  }

  @Test
  void aFractionIsFoundFromLittleMoreThanItsOwnLength() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      int longest = seed < 290 ? 1 + 10 * seed : 20_000;
      BigInteger top = signed(random.nextInt(longest), random);
      BigInteger bottom = signed(random.nextInt(longest), random).abs();
      BigInteger modulus =
          BigInteger.valueOf(PRIME).pow((top.bitLength() + bottom.bitLength()) / 31 + 3);
      BigInteger residue = top.multiply(bottom.modInverse(modulus)).mod(modulus);
      BigInteger[] found =
          requireNonNull(Reconstruction.fractionOf(residue, modulus, Limits.none()));
      assertEquals(Rational.of(top, bottom), Rational.of(found[0], found[1]), "seed " + seed);
    }
  }

  @Test
  void aRandomResidueHasNoShortFraction() {
    BigInteger modulus = BigInteger.valueOf(PRIME).pow(300);
    for (int seed = 0; seed < 20; seed++) {
      BigInteger residue = new BigInteger(10_000, new Random(seed)).mod(modulus);
      assertNull(Reconstruction.fractionOf(residue, modulus, Limits.none()));
    }
  }

  private static FractionVector assertSolves(
      IntegerLine[] equations, BigInteger hint, ModularFactors factors, boolean isTransposed) {
    Random random = new Random(equations.length);
    BigInteger[] target = new BigInteger[equations.length];
    Arrays.setAll(target, i -> signed(random.nextInt(100), random));
    FractionVector solution =
        Lifting.solve(
            equations,
            target,
            hint,
            PRIME,
            isTransposed ? factors::solveTransposed : factors::solve,
            Limits.none());
    for (int i = 0; i < target.length; i++) {
      assertEquals(
          target[i].multiply(solution.denominators[i]), equations[i].dot(solution.numerators));
    }
    return solution;
  }

  @Test
  void systemsAreSolvedWithAGoodHintAndWithAPoorOne() {
    for (int size = 1; size < 90; size += 4) {
      Random random = new Random(size);
      int bits = size % 3 == 0 ? 70 : 30;
      IntegerLine[] columns = new IntegerLine[size];
      for (int j = 0; j < size; j++) {
        int[] rows =
            IntStream.concat(IntStream.of(j), random.ints(3, 0, size)).distinct().toArray();
        columns[j] = new IntegerLine(rows, new BigInteger[rows.length]);
        Arrays.setAll(columns[j].value, k -> signed(bits, random));
      }
      ModularFactors factors = requireNonNull(ModularFactors.of(columns, PRIME, Limits.none()));
      BigInteger shared =
          assertSolves(IntegerLine.transpose(columns, size), BigInteger.ONE, factors, false)
              .denominators[0];
      assertSolves(columns, shared, factors, true);
      assertSolves(columns, signed(900, random).abs(), factors, true);
    }
  }

  /** Most unknowns of a ring follow from their neighbours, but not by a multiple of the prime. */
  @Test
  void aRingIsSolvedWhateverItsCoefficients() {
    int size = 60;
    Random random = new Random(1);
    IntegerLine[] columns = new IntegerLine[size];
    for (int j = 0; j < size; j++) {
      BigInteger next = j % 7 == 0 ? BigInteger.valueOf(PRIME) : signed(40, random);
      columns[j] =
          new IntegerLine(
              new int[] {j, (j + 1) % size, (j + size - 1) % size},
              new BigInteger[] {signed(40, random), next, signed(40, random)});
    }
    ModularFactors factors = requireNonNull(ModularFactors.of(columns, PRIME, Limits.none()));
    assertSolves(columns, BigInteger.ONE, factors, true);
    SubstitutionOrder order = new SubstitutionOrder(columns, 0, line -> true);
    assertEquals(2, Arrays.stream(order.sources).filter(i -> i == SubstitutionOrder.NONE).count());
  }

  @Test
  void blocksBetweenTriangularEndsAreSolvedApart() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      int size = 1 + random.nextInt(80);
      int width = 1 + random.nextInt(12);
      int bits = 1 + random.nextInt(70);
      IntegerLine[] columns = new IntegerLine[size];
      for (int j = 0; j < size; j++) {
        int first = j / width * width;
        IntStream near = random.ints(random.nextInt(4), first, Math.min(size, first + width));
        IntStream far = random.ints(random.nextInt(8) / 7, 0, size);
        int[] rows =
            IntStream.concat(IntStream.of(j), IntStream.concat(near, far)).distinct().toArray();
        columns[j] = new IntegerLine(rows, new BigInteger[rows.length]);
        Arrays.setAll(columns[j].value, k -> signed(bits, random));
        columns[j].value[0] = columns[j].value[0].shiftLeft(bits + 3);
      }
      IntegerLine[] rows = IntegerLine.transpose(columns, size);
      ModularFactors factors = requireNonNull(ModularFactors.of(columns, PRIME, Limits.none()));
      BigInteger[] target = new BigInteger[size];
      Arrays.setAll(target, i -> BigInteger.valueOf(random.nextInt(5) - 2));
      FractionVector direct =
          new BlockSolve(rows, columns, target, factors, false, Limits.none())
              .solve(new FractionVector(size).denominators);
      FractionVector transposed =
          new BlockSolve(columns, rows, target, factors, true, Limits.none())
              .solve(direct.denominators);
      for (int i = 0; i < size; i++) {
        assertEquals(Rational.of(target[i]), direct.dot(rows[i]).value(), "seed " + seed);
        assertEquals(Rational.of(target[i]), transposed.dot(columns[i]).value(), "seed " + seed);
      }
    }
  }
}
