package dev.trestle.real.exact;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.real.lp.FloatSimplex;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves systems with a simplex basis in exact arithmetic. It eliminates in the order that floating
 * point has found.
 */
final class ExactBasis {
  private static final long[] PRIMES = {2_147_483_647, 2_147_483_629};

  private final IntegerLine[] byColumn;
  private final Limits limits;

  // The row and the column of each pivot that is no slack, and the basis with both in that order.

  private final int[] rows;
  private final int[] columns;
  private final IntegerLine[] basic;

  /** The place of each row in that order. It is negative if the row's slack is basic. */
  private final int[] stepOf;

  private final int firstSlack;
  private @Nullable ModularFactors factors;

  /** The denominator of the last values. Like that of the duals, it divides the determinant. */
  private BigInteger hint = BigInteger.ONE;

  ExactBasis(IntegerLine[] byColumn, FloatSimplex lp, Limits limits) {
    this.byColumn = byColumn;
    this.limits = limits;
    int[] allRows = lp.pivotRows();
    int[] allColumns = lp.basis();
    firstSlack = byColumn.length - allRows.length;
    int slacks = 0;
    while (slacks < allRows.length && allColumns[slacks] >= firstSlack) {
      slacks++;
    }
    rows = Arrays.copyOfRange(allRows, slacks, allRows.length);
    columns = Arrays.copyOfRange(allColumns, slacks, allRows.length);
    stepOf = new int[allRows.length];
    for (int step = 0; step < allRows.length; step++) {
      stepOf[allRows[step]] = step - slacks;
    }
    basic = new IntegerLine[rows.length];
    for (int step = 0; step < rows.length; step++) {
      basic[step] = byColumn[columns[step]].renumbered(stepOf);
    }
    for (int i = 0; i < PRIMES.length && factors == null; i++) {
      factors = ModularFactors.of(basic, PRIMES[i], limits);
    }
  }

  boolean isRegular() {
    return factors != null;
  }

  /** Completes the values of the columns outside the basis. Those in it must be given as zero. */
  FractionVector values(FractionVector given) {
    BigInteger[] sums = negatedSums(given.numerators, false);
    ModularFactors regular = requireNonNull(factors);
    FractionVector solved =
        Lifting.solve(
            IntegerLine.transpose(basic, rows.length),
            pick(sums, rows),
            BigInteger.ONE,
            regular.prime,
            regular::solve,
            limits);
    hint = solved.denominator;
    BigInteger[] all = new BigInteger[byColumn.length];
    Arrays.setAll(all, j -> given.numerators[j].multiply(solved.denominator));
    for (int step = 0; step < rows.length; step++) {
      all[columns[step]] = solved.numerators[step];
    }
    BigInteger[] slacks = negatedSums(all, true);
    for (int row = 0; row < slacks.length; row++) {
      if (stepOf[row] < 0) {
        all[firstSlack + row] = slacks[row].negate();
      }
    }
    return new FractionVector(all, given.denominator.multiply(solved.denominator));
  }

  /** The negated sums of the rows: either of those whose slacks are basic, or of the others. */
  private BigInteger[] negatedSums(BigInteger[] values, boolean ofSlackRows) {
    BigInteger[] sums = new BigInteger[stepOf.length];
    Arrays.fill(sums, BigInteger.ZERO);
    for (int j = 0; j < byColumn.length; j++) {
      for (int k = 0; values[j].signum() != 0 && k < byColumn[j].index.length; k++) {
        int row = byColumn[j].index[k];
        if ((stepOf[row] < 0) == ofSlackRows) {
          sums[row] = sums[row].subtract(byColumn[j].value[k].multiply(values[j]));
        }
      }
    }
    return sums;
  }

  /** The costs, less the combination of the rows that makes them zero in the basis. */
  FractionVector reducedCosts(FractionVector costs) {
    ModularFactors regular = requireNonNull(factors);
    // A basic slack fixes the multiplier of its row.
    BigInteger[] multipliers = new BigInteger[stepOf.length];
    for (int row = 0; row < multipliers.length; row++) {
      multipliers[row] =
          stepOf[row] < 0 ? costs.numerators[firstSlack + row].negate() : BigInteger.ZERO;
    }
    BigInteger[] rest = pick(costs.numerators, columns);
    for (int step = 0; step < rest.length; step++) {
      rest[step] = rest[step].subtract(byColumn[columns[step]].dot(multipliers));
    }
    FractionVector solved =
        Lifting.solve(basic, rest, hint, regular.prime, regular::solveTransposed, limits);
    for (int row = 0; row < multipliers.length; row++) {
      multipliers[row] =
          stepOf[row] < 0
              ? multipliers[row].multiply(solved.denominator)
              : solved.numerators[stepOf[row]];
    }
    BigInteger[] reduced = new BigInteger[byColumn.length];
    for (int column : columns) {
      reduced[column] = BigInteger.ZERO;
    }
    for (int j = 0; j < reduced.length; j++) {
      if (j % 64 == 0) {
        limits.check();
      }
      if (reduced[j] == null) {
        reduced[j] =
            costs.numerators[j].multiply(solved.denominator).subtract(byColumn[j].dot(multipliers));
      }
    }
    return new FractionVector(reduced, costs.denominator.multiply(solved.denominator));
  }

  private static BigInteger[] pick(BigInteger[] values, int[] positions) {
    return Arrays.stream(positions)
        .mapToObj(position -> values[position])
        .toArray(BigInteger[]::new);
  }
}
