package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNull;

import dev.trestle.Solution;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.text.Contents;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a file is infeasible only because its numbers were rounded, by minimising how
 * far the rows and bounds that have long decimals miss.
 */
public final class NearMiss {
  /** Rounding to six digits explains no greater relative miss than this. */
  private static final Rational MOST_EXPLAINED = Rational.of(1, 100_000);

  /** No smaller tolerance is suggested than 10 to this power. */
  private static final int LEAST_EXPONENT = -9;

  private final LinearFile file;

  /** The rows and bounds that may miss, as they were written. */
  private final List<Row> elastic = new ArrayList<>();

  /** Rewrites the file into that problem. */
  public NearMiss(LinearFile file) {
    this.file = file;
    Predicate<Row> mayMiss = row -> row.isPlain() && row.has(ToleranceRewriting::isRounded);
    file.rows.stream().filter(mayMiss).forEach(elastic::add);
    file.rows.removeIf(mayMiss);
    for (Column column : file.columns.values()) {
      Row bounds = new Row(column.boundsLabel());
      bounds.add(column, Rational.ONE);
      bounds.lower = ToleranceRewriting.isRounded(column.lower) ? column.lower : bounds.lower;
      bounds.upper = ToleranceRewriting.isRounded(column.upper) ? column.upper : bounds.upper;
      if ((bounds.hasLower() || bounds.hasUpper()) && !column.semicontinuous) {
        elastic.add(bounds);
        ToleranceRewriting.widen(column, ToleranceRewriting::isRounded, MOST_EXPLAINED);
      }
    }
    // No name from a file has a line break in it.
    Column miss = file.column("the\nmiss");
    miss.upper = Rational.ONE;
    for (Row row : elastic) {
      addSide(row.side(-1), miss, Rational.ONE.add(row.lower.abs()));
      addSide(row.side(1), miss, Rational.ONE.add(row.upper.abs()).negate());
    }
    file.objectives.clear();
    file.objective = new Row("");
    file.objective.add(miss, Rational.ONE);
    file.constant = Rational.ZERO;
    file.maximize = false;
  }

  private void addSide(@Nullable Row side, Column miss, Rational weight) {
    if (side != null) {
      side.add(miss, weight);
      file.rows.add(side);
    }
  }

  /** What is to be solved, unless the file has no long decimal. */
  public Optional<Contents> problem() {
    return elastic.isEmpty() ? Optional.empty() : Optional.of(file.build());
  }

  /** Says how far a solution of that problem misses, if rounding can explain it. */
  public Optional<String> describe(Solution solution) {
    Rational worst = Rational.ZERO;
    String where = "";
    double needed = 0;
    for (Row row : elastic) {
      Rational activity = Rational.ZERO;
      Rational size = Rational.ZERO;
      Rational signedSize = Rational.ZERO;
      for (int k = 0; k < row.columns.size(); k++) {
        Column column = row.columns.get(k);
        Rational term = row.factors.get(k).multiply(solution.value(requireNonNull(column.value)));
        activity = activity.add(term);
        size = size.add(term.abs());
        signedSize = column.sign() == 0 ? signedSize : signedSize.add(term.abs());
      }
      boolean isBelow = row.hasLower() && activity.compareTo(row.lower) < 0;
      if (!isBelow && (!row.hasUpper() || activity.compareTo(row.upper) <= 0)) {
        continue;
      }
      Rational bound = isBelow ? row.lower : row.upper;
      Rational miss = activity.subtract(bound).abs();
      Rational base = Rational.ONE.add(bound.abs());
      if (miss.compareTo(MOST_EXPLAINED.multiply(base.add(size))) > 0) {
        return Optional.empty();
      }
      needed = Math.max(needed, miss.divide(base.add(signedSize)).doubleValue());
      if (miss.compareTo(worst) > 0) {
        worst = miss;
        where = row.name;
      }
    }
    // A column's bound has no term in its size, which at most triples the tolerance it needs.
    int exponent = Math.max(LEAST_EXPONENT, (int) Math.ceil(Math.log10(3 * needed)));
    return Optional.of(
        String.format(
            Locale.ROOT,
            "No solution fits the numbers exactly as written, but one misses by only %.1e (in %s),"
                + " which rounding would explain. To allow that, use --float-tolerance 1e%d.",
            worst.doubleValue(),
            where,
            exponent));
  }
}
