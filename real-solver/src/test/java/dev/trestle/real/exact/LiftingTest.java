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
      assertEquals(target[i].multiply(solution.denominator), equations[i].dot(solution.numerators));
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
              .denominator;
      assertSolves(columns, shared, factors, true);
      assertSolves(columns, signed(900, random).abs(), factors, true);
    }
  }
}
