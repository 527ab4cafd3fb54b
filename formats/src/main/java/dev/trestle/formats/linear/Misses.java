package dev.trestle.formats.linear;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.linear.LinearFile.Bounded;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Product;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.solution.Miss;
import dev.trestle.formats.solution.SolutionValues;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;

/** Evaluates an MPS or LP file at the values of a solution file, exactly and without any solver. */
public final class Misses {
  private final LinearFile file;
  private final SolutionValues values;

  public Misses(LinearFile file, SolutionValues values) {
    this.file = file;
    this.values = values;
  }

  public Rational objective() {
    return activity(file.objective).add(file.constant);
  }

  /** What does not hold, in the order of the file. */
  public List<Miss> all() {
    List<Miss> misses = new ArrayList<>();
    for (Column column : file.columns.values()) {
      misses.add(ofBounds(column));
      if (column.whole) {
        Rational value = value(column);
        misses.add(
            new Miss(
                "the integrality of " + column.name,
                value,
                "is not",
                SolutionValues.nearestInteger(value)));
      }
    }
    file.rows.forEach(row -> misses.add(of(row)));
    for (OrderedSet set : file.sets) {
      misses.add(
          new Miss(set.name, set.excess(this::value), "in members that must be", Rational.ZERO));
    }
    misses.removeIf(miss -> miss.amount().signum() == 0);
    return misses;
  }

  /** A start may break rows, but a value well outside its own bounds is a mistake. */
  public void requireWithinBounds() throws FormatException {
    for (Column column : file.columns.values()) {
      Miss miss = ofBounds(column);
      if (values.values().containsKey(column.name)
          && miss.amount()
                  .compareTo(SolutionValues.NOISE.multiply(Rational.ONE.add(miss.wanted().abs())))
              > 0) {
        throw values.error(
            column.name,
            "the start for "
                + column.name
                + " is outside its bounds: "
                + miss.found()
                + " "
                + miss.relation()
                + " "
                + miss.wanted());
      }
    }
  }

  private Rational value(Column column) {
    return values.valueOf(column.name);
  }

  private Miss ofBounds(Column column) {
    Rational value = value(column);
    Miss miss = outside(column.boundsLabel(), column, value);
    return column.semicontinuous && value.abs().compareTo(miss.amount()) < 0
        ? new Miss(column.boundsLabel(), value, "is not", Rational.ZERO)
        : miss;
  }

  /** An indicator counts as the nearest integer. If it is none, that is a miss of its own. */
  private Miss of(Row row) {
    Miss miss = outside(row.name, row, activity(row));
    LinearFile.Indicator indicator = row.indicator;
    if (indicator == null) {
      return miss;
    }
    Rational value = SolutionValues.nearestInteger(value(indicator.column()));
    Rational on = Rational.of(indicator.value());
    if (value.equals(on)) {
      return miss;
    }
    boolean mustBeOn = indicator.isEquivalence() && miss.amount().signum() == 0;
    return new Miss("the indicator of " + row.name, value, "is not", mustBeOn ? on : value);
  }

  private static Miss outside(String label, Bounded bounds, Rational value) {
    if (bounds.hasLower() && value.compareTo(bounds.lower) < 0) {
      return new Miss(label, value, "is below", bounds.lower);
    }
    return new Miss(
        label,
        value,
        "is above",
        bounds.hasUpper() && value.compareTo(bounds.upper) > 0 ? bounds.upper : value);
  }

  private Rational activity(Row row) {
    Rational sum = Rational.ZERO;
    for (int k = 0; k < row.columns.size(); k++) {
      sum = sum.add(row.factors.get(k).multiply(value(row.columns.get(k))));
    }
    for (Product product : row.products) {
      sum =
          sum.add(
              product.factor().multiply(value(product.first())).multiply(value(product.second())));
    }
    return sum;
  }
}
