package dev.trestle.formats.linear;

import dev.trestle.formats.linear.LinearFile.Bounded;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.text.Fractions;
import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a file so that its numbers may be off by a relative tolerance. A row may then miss by
 * the tolerance times its size: 1, plus the magnitudes of its bound and of its terms. To keep that
 * linear, a term counts only if the bounds of its column fix its sign.
 */
public final class ToleranceRewriting {
  /** C's {@code %g} prints this many digits, and people seldom type more. */
  public static final int ROUNDED_DIGITS = 6;

  /** With this many digits to spare, a fraction fits by chance about once in a thousand times. */
  private static final int SPARE_DIGITS = 3;

  private final LinearFile file;
  private final Rational tolerance;

  /** The long decimals that are next to no simple fraction. */
  private final Set<Rational> doubtful = new HashSet<>();

  public ToleranceRewriting(LinearFile file, Rational tolerance) {
    assert tolerance.signum() > 0;
    this.file = file;
    this.tolerance = tolerance;
  }

  /** The number must be a decimal, so that the division ends. */
  private static int digits(Rational number) {
    return new BigDecimal(number.numerator())
        .divide(new BigDecimal(number.denominator()))
        .precision();
  }

  /** Whether the denominator divides a power of ten. Any other comes from a fraction. */
  private static boolean isDecimal(Rational number) {
    BigInteger denominator = number.denominator();
    return BigInteger.TEN.modPow(BigInteger.valueOf(denominator.bitLength()), denominator).signum()
        == 0;
  }

  /** Whether some row has a number that looks rounded. */
  public static boolean hasLongDecimals(LinearFile file) {
    Set<Rational> seen = new HashSet<>();
    return file.rows.stream()
        .anyMatch(
            row -> row.has(number -> !number.isInteger() && seen.add(number) && isRounded(number)));
  }

  static boolean isRounded(Rational number) {
    return !number.isInteger() && isDecimal(number) && digits(number) >= ROUNDED_DIGITS;
  }

  /**
   * A long decimal next to a simple fraction becomes that fraction. Only other long decimals give
   * slack, so that most of the file stays exact.
   */
  public void loosenLongDecimals(int leastDigits) {
    UnaryOperator<Rational> restore =
        number -> isRounded(number) && digits(number) >= leastDigits ? restore(number) : number;
    file.columns.values().forEach(column -> restoreBounds(column, restore));
    for (Row row : file.rows) {
      restoreBounds(row, restore);
      row.factors.replaceAll(restore);
    }
    loosen(doubtful::contains, doubtful::contains);
  }

  /** Every solution of the file as written remains one. Whole bounds of columns stay exact. */
  public void loosenAll() {
    loosen(number -> true, bound -> !bound.isInteger());
  }

  private static void restoreBounds(Bounded bounded, UnaryOperator<Rational> restore) {
    bounded.lower = restore.apply(bounded.lower);
    bounded.upper = restore.apply(bounded.upper);
  }

  private Rational restore(Rational number) {
    int digits = digits(number);
    double lastPlace = Math.max(Math.pow(10, 1 - digits), Fractions.ROUNDOFF);
    Rational fraction =
        Fractions.near(
            number,
            Math.min(lastPlace, tolerance.doubleValue()),
            Math.pow(10, 1 - SPARE_DIGITS) / lastPlace);
    if (fraction == null) {
      doubtful.add(number);
    }
    return fraction == null ? number : fraction;
  }

  private void loosen(Predicate<Rational> inRow, Predicate<Rational> inBound) {
    List<Row> written = List.copyOf(file.rows);
    file.rows.clear();
    for (Row row : written) {
      file.source.checkpoint();
      // Slack in an equivalence would take solutions from its other direction.
      if (!row.has(inRow) || (row.indicator != null && row.indicator.isEquivalence())) {
        file.rows.add(row);
      } else if (row.columns.stream().allMatch(column -> column.sign() == 0)
          || row.factors.stream().noneMatch(inRow)) {
        row.lower = widened(row.lower, -1, tolerance);
        row.upper = widened(row.upper, 1, tolerance);
        file.rows.add(row);
      } else {
        addSide(row.side(-1), -1, inRow);
        addSide(row.side(1), 1, inRow);
      }
    }
    file.columns.values().forEach(column -> widen(column, inBound, tolerance));
  }

  private void addSide(@Nullable Row side, int direction, Predicate<Rational> isDoubtful) {
    if (side == null) {
      return;
    }
    for (int k = 0; k < side.factors.size(); k++) {
      Rational factor = side.factors.get(k);
      if (isDoubtful.test(factor)) {
        Rational sign = Rational.of((long) direction * side.columns.get(k).sign());
        side.factors.set(k, factor.subtract(factor.abs().multiply(tolerance).multiply(sign)));
      }
    }
    side.lower = widened(side.lower, -1, tolerance);
    side.upper = widened(side.upper, 1, tolerance);
    file.rows.add(side);
  }

  private static Rational widened(Rational bound, int direction, Rational tolerance) {
    return bound.abs().compareTo(LinearFile.INFINITY) >= 0
        ? bound
        : bound.add(
            tolerance.multiply(Rational.ONE.add(bound.abs())).multiply(Rational.of(direction)));
  }

  /** A bound stops at zero, since the slack of the rows relies on the column's sign. */
  static void widen(Column column, Predicate<Rational> isDoubtful, Rational tolerance) {
    if (isDoubtful.test(column.lower)) {
      Rational lower = widened(column.lower, -1, tolerance);
      column.lower = lower.signum() == column.lower.signum() ? lower : Rational.ZERO;
    }
    if (isDoubtful.test(column.upper)) {
      Rational upper = widened(column.upper, 1, tolerance);
      column.upper = upper.signum() == column.upper.signum() ? upper : Rational.ZERO;
    }
  }
}
