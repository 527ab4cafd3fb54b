package dev.trestle.real.exact;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Total;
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

  private final IntegerLine[] byRow;
  private final IntegerLine[] byColumn;
  private final Limits limits;

  // The row and the column of each pivot that is no slack, and the basis with both in that order.

  private final int[] rows;
  private final int[] columns;
  private final IntegerLine[] basic;
  private final IntegerLine[] basicByRow;

  /** The place of each row in that order. It is negative if the row's slack is basic. */
  private final int[] stepOf;

  private final int firstSlack;
  private @Nullable ModularFactors factors;

  /** The denominators of the last values. Like those of the duals, they divide the determinant. */
  private BigInteger[] hints;

  ExactBasis(IntegerLine[] byRow, IntegerLine[] byColumn, FloatSimplex lp, Limits limits) {
    this.byRow = byRow;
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
    basicByRow = IntegerLine.transpose(basic, rows.length);
    hints = new FractionVector(rows.length).denominators;
    for (int i = 0; i < PRIMES.length && factors == null; i++) {
      factors = ModularFactors.of(basic, PRIMES[i], limits);
    }
  }

  boolean isRegular() {
    return factors != null;
  }

  /**
   * Completes the values of the columns outside the basis, which are over one denominator. Those in
   * it must be given as zero.
   */
  FractionVector values(FractionVector given) {
    BigInteger[] sides = new FractionVector(rows.length).numerators;
    for (int j = 0; j < byColumn.length; j++) {
      for (int k = 0; given.numerators[j].signum() != 0 && k < byColumn[j].index.length; k++) {
        int step = stepOf[byColumn[j].index[k]];
        if (step >= 0) {
          sides[step] = sides[step].subtract(byColumn[j].value[k].multiply(given.numerators[j]));
        }
      }
    }
    FractionVector solved =
        new BlockSolve(basicByRow, basic, sides, requireNonNull(factors), false, limits)
            .solve(new FractionVector(rows.length).denominators);
    hints = solved.denominators;
    FractionVector all = new FractionVector(given.numerators.clone(), BigInteger.ONE);
    for (int step = 0; step < rows.length; step++) {
      all.set(columns[step], solved.numerators[step], solved.denominators[step]);
    }
    for (int row = 0; row < stepOf.length; row++) {
      poll(row);
      if (stepOf[row] < 0) {
        all.set(firstSlack + row, all.dot(byRow[row]), false);
      }
    }
    return dividedByDenominator(all, given);
  }

  /** The costs, less the combination of the rows that makes them zero in the basis. */
  FractionVector reducedCosts(FractionVector costs) {
    // A basic slack fixes the multiplier of its row.
    FractionVector multipliers = new FractionVector(stepOf.length);
    boolean[] isBasic = new boolean[byColumn.length];
    for (int row = 0; row < stepOf.length; row++) {
      if (stepOf[row] < 0) {
        multipliers.numerators[row] = costs.numerators[firstSlack + row].negate();
        isBasic[firstSlack + row] = true;
      }
    }
    BigInteger[] rest = new BigInteger[rows.length];
    for (int step = 0; step < rest.length; step++) {
      int j = columns[step];
      rest[step] = costs.numerators[j].subtract(byColumn[j].dot(multipliers.numerators));
      isBasic[j] = true;
    }
    FractionVector solved =
        new BlockSolve(basic, basicByRow, rest, requireNonNull(factors), true, limits).solve(hints);
    for (int step = 0; step < rest.length; step++) {
      multipliers.set(rows[step], solved.numerators[step], solved.denominators[step]);
    }
    FractionVector reduced = new FractionVector(byColumn.length);
    for (int j = 0; j < byColumn.length; j++) {
      poll(j);
      if (!isBasic[j]) {
        Total priced = multipliers.dot(byColumn[j]);
        priced.addQuotient(costs.numerators[j].negate(), BigInteger.ONE);
        reduced.set(j, priced, true);
      }
    }
    return dividedByDenominator(reduced, costs);
  }

  private void poll(int count) {
    if (count % 64 == 0) {
      limits.check();
    }
  }

  /** Divides each entry of a vector by the one denominator of another. */
  private static FractionVector dividedByDenominator(FractionVector vector, FractionVector other) {
    BigInteger last = BigInteger.ZERO;
    BigInteger product = last;
    for (int j = 0; j < vector.denominators.length; j++) {
      if (!vector.denominators[j].equals(last)) {
        last = vector.denominators[j];
        product = last.multiply(other.denominators[j]);
      }
      vector.denominators[j] = product;
    }
    return vector;
  }
}
