package dev.trestle.formats.write;

import dev.trestle.formats.text.Numbers;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.model.matrix.Matrix.Column;
import dev.trestle.model.matrix.Matrix.Entry;
import dev.trestle.model.matrix.Matrix.Row;
import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Files have only decimals, so this restates a matrix exactly without other fractions. A row is
 * scaled, a bound becomes a row, and an objective gets a column of its own.
 */
final class Decimals {
  /** Longer numbers would overrun the lines of other readers. */
  private static final int MAX_LENGTH = 100;

  private static final Rational INFINITY = Rational.of(BigInteger.TEN.pow(30));
  private static final BigInteger FIVE = BigInteger.valueOf(5);

  private Decimals() {}

  /** It also gives the matrix a column if it has none, since an empty row must name one. */
  static Matrix restate(Matrix matrix) {
    List<Column> columns = new ArrayList<>();
    List<Row> rows = new ArrayList<>(matrix.rows());
    for (Column column : matrix.columns()) {
      Rational lower = column.lower();
      Rational upper = column.upper();
      boolean areCrossed = lower != null && upper != null && lower.compareTo(upper) > 0;
      if (areCrossed || !scale(Stream.of(lower, upper)).equals(Rational.ONE)) {
        rows.add(
            new Row(
                Matrix.BOUNDS_OF + column.name(),
                List.of(new Entry(Rational.ONE, columns.size(), -1)),
                lower,
                upper,
                null));
        lower = null;
        upper = null;
      }
      requireWritable(Matrix.BOUNDS_OF + column.name(), Stream.of(lower, upper), true);
      columns.add(new Column(column.name(), column.isWhole(), lower, upper));
    }
    List<Entry> objective = matrix.objective();
    Rational constant = matrix.constant();
    if (columns.isEmpty()
        || !scale(Stream.concat(factors(objective), Stream.of(constant))).equals(Rational.ONE)) {
      List<Entry> definition = new ArrayList<>(objective);
      definition.add(new Entry(Rational.of(-1), columns.size(), -1));
      rows.add(new Row("the objective", definition, constant.negate(), constant.negate(), null));
      objective = List.of(new Entry(Rational.ONE, columns.size(), -1));
      constant = Rational.ZERO;
      columns.add(new Column("objective", false, null, null));
    }
    requireWritable("the objective", factors(objective), false);
    requireWritable("the objective", Stream.of(constant), true);
    return new Matrix(
        columns,
        rows.stream().map(Decimals::scaled).toList(),
        matrix.sets(),
        objective,
        constant,
        matrix.maximize());
  }

  private static Stream<Rational> factors(List<Entry> entries) {
    return entries.stream().map(Entry::factor);
  }

  private static Row scaled(Row row) {
    Rational scale =
        scale(Stream.concat(factors(row.entries()), Stream.of(row.lower(), row.upper())));
    List<Entry> entries =
        row.entries().stream()
            .map(entry -> new Entry(entry.factor().multiply(scale), entry.column(), entry.second()))
            .toList();
    Rational lower = row.lower() == null ? null : row.lower().multiply(scale);
    Rational upper = row.upper() == null ? null : row.upper().multiply(scale);
    requireWritable(row.label(), factors(entries), false);
    requireWritable(row.label(), Stream.of(lower, upper), true);
    return new Row(row.label(), entries, lower, upper, row.indicator());
  }

  /** The least whole number that makes decimals of them all. */
  private static Rational scale(Stream<? extends @Nullable Rational> numbers) {
    BigInteger scale = BigInteger.ONE;
    for (Rational number :
        numbers.filter(Objects::nonNull).filter(known -> !known.isInteger()).toList()) {
      BigInteger rest = number.denominator().shiftRight(number.denominator().getLowestSetBit());
      while (rest.mod(FIVE).signum() == 0) {
        rest = rest.divide(FIVE);
      }
      scale = scale.multiply(rest.divide(rest.gcd(scale)));
    }
    return Rational.of(scale);
  }

  private static void requireWritable(
      String label, Stream<? extends @Nullable Rational> numbers, boolean areBounds) {
    for (Rational number : numbers.filter(Objects::nonNull).toList()) {
      if (areBounds && !isFinite(number)) {
        throw new IllegalArgumentException(
            "in " + label + ", a bound of 1e30 or more would be read as infinite");
      }
      if (Math.abs(decimal(number).scale()) > Numbers.MAX_EXPONENT - MAX_LENGTH
          || text(number).length() > MAX_LENGTH) {
        throw new IllegalArgumentException(
            "in " + label + ", a number is too long to be written exactly");
      }
    }
  }

  static boolean isFinite(Rational bound) {
    return bound.abs().compareTo(INFINITY) < 0;
  }

  private static BigDecimal decimal(Rational number) {
    return new BigDecimal(number.numerator())
        .divide(new BigDecimal(number.denominator()))
        .stripTrailingZeros();
  }

  static String text(Rational number) {
    if (number.isLong()) {
      return number.toString();
    }
    BigDecimal decimal = decimal(number);
    return decimal.scale() > -10 && decimal.scale() < 20
        ? decimal.toPlainString()
        : decimal.toString().replace("E", "e");
  }
}
