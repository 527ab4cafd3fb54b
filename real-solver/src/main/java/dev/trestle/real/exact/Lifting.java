package dev.trestle.real.exact;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Powers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a regular system of linear equations exactly, by p-adic lifting (Dixon, 1982). Each cheap
 * solve modulo a prime gives one more digit of the solution in that base, until rational
 * reconstruction gives fractions that satisfy the system.
 */
final class Lifting {
  /** An equation whose coefficients add up to less is also kept in longs. */
  private static final double MAX_SHORT_SUM = 0x1p61;

  /** A quotient this long in Euclid's algorithm is no accident (Monagan, 2004). */
  private static final int TELLING_BITS = 24;

  /** With more digits, it pays to find the common denominator first. */
  private static final int FEW_DIGITS = 24;

  private final IntegerLine[] equations;
  private final BigInteger[] target;
  private final long prime;

  /** The inverse of the prime modulo 2^64, which turns exact division into multiplication. */
  private final long inverse;

  /** The coefficients of each equation, if no sum of them can overflow. */
  private final long[] @Nullable [] shortValues;

  // What the digits so far leave of each right side: its residual, and what a long row has pending.
  private final long[] residuals;
  private final BigInteger[] pending;

  // The right sides are the target times a factor. Both are kept as digits, the lowest first.
  private final BigInteger factor;
  private final int[] factorDigits;
  private final int[][] targetDigits;
  private final long[] carries;

  private final List<int[]> digits = new ArrayList<>();
  private final Map<Integer, BigInteger> powers = new HashMap<>();

  /** The unknown that last had too few digits, and so is the one to try first. */
  private int hardest;

  private Lifting(IntegerLine[] equations, BigInteger[] target, BigInteger factor, long prime) {
    this.factor = factor;
    this.equations = equations;
    this.target = target;
    this.prime = prime;
    inverse = power(1).modInverse(BigInteger.ONE.shiftLeft(Long.SIZE)).longValue();
    residuals = new long[target.length];
    pending = new BigInteger[target.length];
    Arrays.fill(pending, BigInteger.ZERO);
    factorDigits = digitsOf(factor);
    targetDigits = Arrays.stream(target).map(this::digitsOf).toArray(int[][]::new);
    carries = new long[target.length];
    shortValues = new long[target.length][];
    for (int i = 0; i < target.length; i++) {
      long[] values = new long[equations[i].value.length];
      double size = 0;
      for (int k = 0; k < values.length; k++) {
        values[k] = equations[i].value[k].longValue();
        size += Math.scalb(1.0, equations[i].value[k].bitLength());
      }
      shortValues[i] = size < MAX_SHORT_SUM ? values : null;
    }
  }

  /** The modular solver overwrites a right side with its solution modulo the prime. */
  static FractionVector solve(
      IntegerLine[] equations,
      BigInteger[] target,
      long prime,
      Consumer<long[]> modular,
      Limits limits) {
    Lifting first = new Lifting(equations, target, BigInteger.ONE, prime);
    FractionVector solution = first.run(2, FEW_DIGITS, modular, limits);
    if (solution != null) {
      return solution;
    }
    // Times the denominator, the unknowns are whole or nearly. They then have half the digits, and
    // need no multiplication by it.
    BigInteger[] sample = first.sample(modular, limits);
    Lifting second = new Lifting(equations, target, sample[1], prime);
    int length =
        (int)
            (Math.max(sample[0].bitLength(), sample[1].bitLength()) / Powers.log2(first.power(1)));
    return requireNonNull(second.run(length + 4, Integer.MAX_VALUE, modular, limits));
  }

  /** Null if that takes more than so many digits. */
  private @Nullable FractionVector run(
      int least, int most, Consumer<long[]> modular, Limits limits) {
    for (int wanted = least; wanted <= most; wanted += 1 + wanted / 3) {
      liftTo(wanted, modular, limits);
      FractionVector scaled = reconstruct(limits);
      FractionVector solution =
          scaled == null
              ? null
              : new FractionVector(scaled.numerators, scaled.denominator.multiply(factor));
      if (solution != null && isSolvedBy(solution)) {
        return solution;
      }
    }
    return null;
  }

  /** A random combination of the unknowns, whose denominator has nearly every factor of theirs. */
  private BigInteger[] sample(Consumer<long[]> modular, Limits limits) {
    int[] weights = new SplittableRandom(1).ints(target.length, 1, 1 << 8).toArray();
    BigInteger sum = BigInteger.ZERO;
    for (int known = 0, wanted = digits.size(); ; wanted += wanted / 4) {
      liftTo(wanted, modular, limits);
      for (BigInteger place = power(known); known < wanted; known++) {
        long column = 0;
        for (int j = 0; j < weights.length; j++) {
          column += (long) weights[j] * digits.get(known)[j];
        }
        digits.set(known, new int[0]);
        sum = sum.add(place.multiply(BigInteger.valueOf(column)));
        place = place.multiply(power(1));
      }
      BigInteger[] fraction = fractionOf(sum.mod(power(known)), power(known), limits);
      if (fraction != null) {
        return fraction;
      }
    }
  }

  /** The digits in the base of the prime. Those of a negative number are negative. */
  private int[] digitsOf(BigInteger number) {
    IntList found = new IntList();
    for (BigInteger rest = number; rest.signum() != 0; ) {
      BigInteger[] parts = rest.divideAndRemainder(power(1));
      found.add(parts[1].intValue());
      rest = parts[0];
    }
    return found.toArray();
  }

  /** The next digit of a right side. Each product is split, so that no sum overflows. */
  private long nextDigit(int i) {
    long low = carries[i];
    long high = 0;
    int place = digits.size();
    for (int k = Math.max(0, place + 1 - factorDigits.length);
        k <= place && k < targetDigits[i].length;
        k++) {
      long product = (long) targetDigits[i][k] * factorDigits[place - k];
      low += product % prime;
      high += product / prime;
    }
    carries[i] = high + low / prime;
    return low % prime;
  }

  private void liftTo(int wanted, Consumer<long[]> modular, Limits limits) {
    while (digits.size() < wanted) {
      limits.check();
      lift(modular);
    }
  }

  private void lift(Consumer<long[]> modular) {
    long[] next = new long[target.length];
    for (int i = 0; i < next.length; i++) {
      residuals[i] += targetDigits[i].length == 0 ? 0 : nextDigit(i);
      if (pending[i].signum() != 0) {
        BigInteger[] parts = pending[i].divideAndRemainder(power(1));
        pending[i] = parts[0];
        residuals[i] += parts[1].longValue();
      }
      next[i] = Math.floorMod(residuals[i], prime);
    }
    modular.accept(next);
    // The division by the prime is exact and its result is short, so wrapping products do no harm.

    int[] found = new int[next.length];
    for (int i = 0; i < next.length; i++) {
      found[i] = (int) next[i];
      long[] values = shortValues[i];
      if (values == null) {
        carryLong(i, next);
      } else {
        for (int k = 0; k < values.length; k++) {
          residuals[i] -= values[k] * next[equations[i].index[k]];
        }
        residuals[i] *= inverse;
      }
    }
    digits.add(found);
  }

  private void carryLong(int i, long[] next) {
    BigInteger rest = BigInteger.valueOf(residuals[i]);
    for (int k = 0; k < equations[i].index.length; k++) {
      rest =
          rest.subtract(
              equations[i].value[k].multiply(BigInteger.valueOf(next[equations[i].index[k]])));
    }
    pending[i] = pending[i].add(rest.divide(power(1)));
    residuals[i] = 0;
  }

  private boolean isZero(int j) {
    for (int[] digit : digits) {
      if (digit[j] != 0) {
        return false;
      }
    }
    return true;
  }

  private BigInteger power(int exponent) {
    return powers.computeIfAbsent(exponent, unused -> BigInteger.valueOf(prime).pow(exponent));
  }

  /** The number that some of the digits of an unknown spell. */
  private BigInteger assemble(int j, int from, int count) {
    if (count <= 2) {
      return BigInteger.valueOf(
          digits.get(from)[j] + (count == 2 ? prime * digits.get(from + 1)[j] : 0));
    }
    int half = Integer.highestOneBit(count - 1);
    return assemble(j, from, half)
        .add(assemble(j, from + half, count - half).multiply(power(half)));
  }

  /**
   * Most unknowns share a denominator, so Euclid's algorithm is soon over for all but the first.
   */
  private @Nullable FractionVector reconstruct(Limits limits) {
    BigInteger modulus = power(digits.size());
    BigInteger denominator = BigInteger.ONE;
    BigInteger[] numerators = new BigInteger[target.length];
    BigInteger[] over = new BigInteger[target.length];
    for (int k = 0; k < target.length; k++) {
      int j = (hardest + k) % target.length;
      if (isZero(j)) {
        numerators[j] = BigInteger.ZERO;
        over[j] = denominator;
        continue;
      }
      limits.check();
      BigInteger[] fraction =
          fractionOf(
              assemble(j, 0, digits.size()).multiply(denominator).mod(modulus), modulus, limits);
      if (fraction == null) {
        hardest = j;
        return null;
      }
      denominator =
          fraction[1].equals(BigInteger.ONE) ? denominator : denominator.multiply(fraction[1]);
      numerators[j] = fraction[0];
      over[j] = denominator;
    }
    for (int j = 0; j < target.length; j++) {
      if (numerators[j].signum() != 0 && !over[j].equals(denominator)) {
        numerators[j] = numerators[j].multiply(denominator.divide(over[j]));
      }
    }
    return new FractionVector(numerators, denominator);
  }

  /** The numerator and the denominator of a short fraction that has this residue, or null. */
  private static BigInteger @Nullable [] fractionOf(
      BigInteger residue, BigInteger modulus, Limits limits) {
    BigInteger[] before = {modulus, BigInteger.ZERO};
    BigInteger[] now = {residue, BigInteger.ONE};
    // The margin grows with the number of steps, each of which is a chance for an accident.
    int telling = TELLING_BITS + Math.min(TELLING_BITS, modulus.bitLength() / Long.SIZE);
    while (before[0].bitLength() > telling) {
      if (before[0].bitLength() - now[0].bitLength() > telling) {
        return now[1].signum() > 0 ? now : new BigInteger[] {now[0].negate(), now[1].negate()};
      }
      limits.check();
      BigInteger[] parts = before[0].divideAndRemainder(now[0]);
      BigInteger[] next = {parts[1], before[1].subtract(parts[0].multiply(now[1]))};
      before = now;
      now = next;
    }
    return null;
  }

  private boolean isSolvedBy(FractionVector solution) {
    return IntStream.range(0, target.length)
        .allMatch(
            i ->
                equations[i]
                    .dot(solution.numerators)
                    .equals(target[i].multiply(solution.denominator)));
  }
}
