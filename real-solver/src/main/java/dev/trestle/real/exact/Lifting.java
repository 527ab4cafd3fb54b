package dev.trestle.real.exact;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Powers;
import java.math.BigInteger;
import java.util.Arrays;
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

  /** Lifting anew does not pay to remove a denominator of one part in so many of the digits. */
  private static final int NEARLY_WHOLE = 8;

  /** With more digits, it pays to find the common denominator first. */
  private static final int FEW_DIGITS = 24;

  /** One entry of an equation costs about as much to substitute as so many digits to assemble. */
  private static final int DIGITS_PER_ENTRY = 6;

  private final IntegerLine[] equations;
  private final BigInteger[] target;

  /** No right side has more bits, and no sum of the magnitudes in an equation. */
  private int dataBits;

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

  private final PadicVector digits;

  /** The unknown that last had too few digits, and so is the one to try first. */
  private int hardest;

  /** A divisor of the denominator that is left after the factor. */
  private BigInteger knownDenominator = BigInteger.ONE;

  private Lifting(IntegerLine[] equations, BigInteger[] target, BigInteger factor, long prime) {
    this.factor = factor;
    this.equations = equations;
    this.target = target;
    this.prime = prime;
    digits = new PadicVector(prime);
    inverse = digits.power(1).modInverse(BigInteger.ONE.shiftLeft(Long.SIZE)).longValue();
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
      int longest = 0;
      for (int k = 0; k < values.length; k++) {
        values[k] = equations[i].value[k].longValue();
        size += Math.scalb(1.0, equations[i].value[k].bitLength());
        longest = Math.max(longest, equations[i].value[k].bitLength());
      }
      dataBits = Math.max(dataBits, Math.max(target[i].bitLength(), longest + Integer.SIZE));
      shortValues[i] = size < MAX_SHORT_SUM ? values : null;
    }
  }

  /**
   * The solution, over one denominator. The modular solver overwrites a right side with its
   * solution modulo the prime.
   *
   * @param hint a number that is likely to share most of its factors with the denominator
   */
  static FractionVector solve(
      IntegerLine[] equations,
      BigInteger[] target,
      BigInteger hint,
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
    Lifting sampled =
        hint.equals(BigInteger.ONE) ? first : new Lifting(equations, target, hint, prime);
    BigInteger[] sample = sampled.sample(modular, limits);
    BigInteger denominator = hint.multiply(sample[1]);
    int length =
        first.digitsFor(Math.max(sample[0].bitLength(), denominator.bitLength()) + first.dataBits);
    boolean isNearlyWhole = first.digitsFor(sample[1].bitLength()) < length / NEARLY_WHOLE;
    Lifting second = isNearlyWhole ? sampled : new Lifting(equations, target, denominator, prime);
    if (isNearlyWhole) {
      second.knownDenominator = sample[1];
    }
    return requireNonNull(
        second.run(Math.max(length + 2, second.digits.size()), Integer.MAX_VALUE, modular, limits));
  }

  private int digitsFor(int bits) {
    return 1 + (int) (bits / Powers.log2(digits.power(1)));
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
              : new FractionVector(scaled.numerators, scaled.denominators[0].multiply(factor));
      if (solution != null && (isShort(solution) || isSolvedBy(solution))) {
        return solution;
      }
    }
    return null;
  }

  /** A random combination of the unknowns, whose denominator has nearly every factor of theirs. */
  private BigInteger[] sample(Consumer<long[]> modular, Limits limits) {
    int[] weights = new SplittableRandom(1).ints(target.length, 1, 1 << 8).toArray();
    BigInteger sum = BigInteger.ZERO;
    int least = Math.max(FEW_DIGITS, factorDigits.length + digitsFor(dataBits));
    for (int known = 0, wanted = Math.max(least, digits.size()); ; wanted += wanted / 6) {
      liftTo(wanted, modular, limits);
      for (BigInteger place = digits.power(known); known < wanted; known++) {
        long column = 0;
        int[] digit = digits.get(known);
        for (int j = 0; j < weights.length; j++) {
          column += (long) weights[j] * digit[j];
        }
        sum = sum.add(place.multiply(BigInteger.valueOf(column)));
        place = place.multiply(digits.power(1));
      }
      BigInteger[] fraction =
          Reconstruction.fractionOf(sum.mod(digits.power(known)), digits.power(known), limits);
      if (fraction != null) {
        return fraction;
      }
    }
  }

  /** The digits in the base of the prime. Those of a negative number are negative. */
  private int[] digitsOf(BigInteger number) {
    IntList found = new IntList();
    for (BigInteger rest = number; rest.signum() != 0; ) {
      BigInteger[] parts = rest.divideAndRemainder(digits.power(1));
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
        BigInteger[] parts = pending[i].divideAndRemainder(digits.power(1));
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
    pending[i] = pending[i].add(rest.divide(digits.power(1)));
    residuals[i] = 0;
  }

  /**
   * Most unknowns share a denominator, so Euclid's algorithm is soon over for all but the first.
   * Turning many digits into a number is dear, so where it can, it solves an equation instead.
   */
  private @Nullable FractionVector reconstruct(Limits limits) {
    SubstitutionOrder order =
        digits.size() > FEW_DIGITS
            ? new SubstitutionOrder(equations, hardest, this::isUsable)
            : null;
    CommonDenominator found = new CommonDenominator(target.length, factor, knownDenominator);
    for (int k = 0; k < target.length; k++) {
      int j = order == null ? (hardest + k) % target.length : order.unknowns.get(k);
      if (digits.isZero(j)) {
        continue;
      }
      limits.check();
      int i = order == null ? SubstitutionOrder.NONE : order.sources[j];
      boolean isSubstituted =
          i != SubstitutionOrder.NONE && found.substitute(j, equations[i], target[i]);
      if (!isSubstituted && !found.read(j, digits, limits)) {
        hardest = j;
        return null;
      }
    }
    return found.vector();
  }

  /**
   * Whether an equation is short enough to pay. Its coefficients must also have inverses modulo the
   * prime, so that what it gives agrees with the digits.
   */
  private boolean isUsable(IntegerLine equation) {
    return DIGITS_PER_ENTRY * equation.index.length <= digits.size()
        && Arrays.stream(equation.value)
            .allMatch(value -> value.mod(digits.power(1)).signum() != 0);
  }

  /**
   * Both sides of each equation agree modulo the power of the prime. If both are shorter than that,
   * they are equal.
   */
  private boolean isShort(FractionVector solution) {
    int bits = solution.denominators[0].bitLength();
    for (BigInteger numerator : solution.numerators) {
      bits = Math.max(bits, numerator.bitLength());
    }
    return bits + dataBits + 2 < digits.modulus().bitLength();
  }

  private boolean isSolvedBy(FractionVector solution) {
    return IntStream.range(0, target.length)
        .allMatch(
            i ->
                equations[i]
                    .dot(solution.numerators)
                    .equals(target[i].multiply(solution.denominators[i])));
  }
}
