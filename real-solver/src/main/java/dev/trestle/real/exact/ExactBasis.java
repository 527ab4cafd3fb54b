package dev.trestle.real.exact;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.real.lp.FloatSimplex;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The basis that floating point has found, in exact arithmetic. It is eliminated in the same order.
 */
final class ExactBasis {
  private static final long[] PRIMES = {2_147_483_647, 2_147_483_629};

  private final IntegerLine[] byColumn;
  private final Limits limits;

  // The row and the column of each pivot, and the basis with both put in that order.
  private final int[] rows;
  private final int[] columns;
  private final IntegerLine[] basic;
  private @Nullable ModularFactors factors;

  ExactBasis(IntegerLine[] byColumn, FloatSimplex lp, Limits limits) {
    this.byColumn = byColumn;
    this.limits = limits;
    rows = lp.pivotRows();
    columns = Arrays.stream(rows).map(lp::pivotColumn).toArray();
    int[] stepOf = new int[rows.length];
    for (int step = 0; step < rows.length; step++) {
      stepOf[rows[step]] = step;
    }
    basic = new IntegerLine[rows.length];
    for (int step = 0; step < rows.length; step++) {
      IntegerLine column = byColumn[columns[step]];
      int[] steps = new int[column.index.length];
      Arrays.setAll(steps, k -> stepOf[column.index[k]]);
      basic[step] = new IntegerLine(steps, column.value);
    }
    for (int i = 0; i < PRIMES.length && factors == null; i++) {
      factors = ModularFactors.of(basic, PRIMES[i], limits);
    }
  }

  boolean isRegular() {
    return factors != null;
  }

  /** Completes the values of the columns outside the basis. Those in it must be given as zero. */
  Fractions values(Fractions given) {
    BigInteger[] sums = new BigInteger[rows.length];
    Arrays.fill(sums, BigInteger.ZERO);
    for (int j = 0; j < byColumn.length; j++) {
      for (int k = 0; given.numerators[j].signum() != 0 && k < byColumn[j].index.length; k++) {
        sums[byColumn[j].index[k]] =
            sums[byColumn[j].index[k]].subtract(byColumn[j].value[k].multiply(given.numerators[j]));
      }
    }
    ModularFactors regular = requireNonNull(factors);
    Fractions solved =
        Lifting.solve(
            IntegerLine.transpose(basic, rows.length),
            pick(sums, rows),
            regular.prime,
            regular::solve,
            limits);
    BigInteger[] all = new BigInteger[byColumn.length];
    Arrays.setAll(all, j -> given.numerators[j].multiply(solved.denominator));
    for (int step = 0; step < rows.length; step++) {
      all[columns[step]] = solved.numerators[step];
    }
    return new Fractions(all, given.denominator.multiply(solved.denominator));
  }

  /** The costs, less the combination of the rows that makes them zero in the basis. */
  Fractions reducedCosts(Fractions costs) {
    ModularFactors regular = requireNonNull(factors);
    Fractions solved =
        Lifting.solve(
            basic,
            pick(costs.numerators, columns),
            regular.prime,
            regular::solveTransposed,
            limits);
    BigInteger[] multipliers = new BigInteger[rows.length];
    for (int step = 0; step < rows.length; step++) {
      multipliers[rows[step]] = solved.numerators[step];
    }
    BigInteger[] reduced = new BigInteger[byColumn.length];
    Arrays.setAll(
        reduced,
        j -> {
          limits.check();
          return costs
              .numerators[j]
              .multiply(solved.denominator)
              .subtract(byColumn[j].dot(multipliers));
        });
    return new Fractions(reduced, costs.denominator.multiply(solved.denominator));
  }

  private static BigInteger[] pick(BigInteger[] values, int[] positions) {
    return Arrays.stream(positions)
        .mapToObj(position -> values[position])
        .toArray(BigInteger[]::new);
  }
}
