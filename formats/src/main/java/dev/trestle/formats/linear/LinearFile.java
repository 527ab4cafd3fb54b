package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNull;

import dev.trestle.Constraint;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Source;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an MPS or LP file says: named columns and rows, and an objective. */
public final class LinearFile {
  /** By custom a bound of this size or more stands for infinity. */
  static final Rational INFINITY = Rational.of(BigInteger.TEN.pow(30));

  static final Rational MINUS_INFINITY = INFINITY.negate();

  /** The bounds of a column or a row. */
  static class Bounded {
    final String name;
    Rational lower = MINUS_INFINITY;
    Rational upper = INFINITY;

    Bounded(String name) {
      this.name = name;
    }

    boolean hasLower() {
      return lower.compareTo(MINUS_INFINITY) > 0;
    }

    boolean hasUpper() {
      return upper.compareTo(INFINITY) < 0;
    }

    Constraint contains(RealExpr value) {
      if (lower.compareTo(INFINITY) >= 0 || upper.compareTo(MINUS_INFINITY) <= 0) {
        return Constraint.any(List.of());
      }
      if (lower.equals(upper)) {
        return value.eq(lower);
      }
      if (hasLower() && hasUpper()) {
        return value.ge(lower).and(value.le(upper));
      }
      return hasLower()
          ? value.ge(lower)
          : hasUpper() ? value.le(upper) : Constraint.all(List.of());
    }
  }

  static final class Column extends Bounded {
    boolean whole;

    /** Whether it may be zero as well as within its bounds. */
    boolean semicontinuous;

    // Whether the file has given it any bound, and a lower one.
    boolean bounded;
    boolean lowerGiven;

    @Nullable RealExpr value;

    /** The variable behind the value, if it is whole. */
    @Nullable IntVar integer;

    Column(String name) {
      super(name);
      lower = Rational.ZERO;
    }

    /** 1 or -1 if its bounds leave it only that sign or zero, and otherwise 0. */
    int sign() {
      return lower.signum() >= 0 ? 1 : upper.signum() <= 0 ? -1 : 0;
    }

    String boundsLabel() {
      return Matrix.BOUNDS_OF + name;
    }
  }

  /** A quadratic term. The two columns may be the same. */
  record Product(Column first, Column second, Rational factor) {}

  /** A row holds if a column has this value, and if the link is an equivalence, only then. */
  record Indicator(Column column, int value, boolean isEquivalence) {}

  static final class Row extends Bounded {
    final List<Column> columns = new ArrayList<>(4);
    final List<Rational> factors = new ArrayList<>(4);
    final List<Product> products = new ArrayList<>(0);
    @Nullable Indicator indicator;

    Row(String name) {
      super(name);
    }

    void add(Column column, Rational factor) {
      columns.add(column);
      factors.add(factor);
    }

    /** Whether one of its coefficients or bounds passes a test. */
    boolean has(Predicate<Rational> test) {
      return test.test(lower) || test.test(upper) || factors.stream().anyMatch(test);
    }

    /** A copy with only the lower bound (-1) or the upper one (1), if it has that. */
    @Nullable Row side(int direction) {
      if (direction < 0 ? !hasLower() : !hasUpper()) {
        return null;
      }
      Row side = new Row(name);
      side.columns.addAll(columns);
      side.factors.addAll(factors);
      side.products.addAll(products);
      side.indicator = indicator;
      side.lower = direction < 0 ? lower : side.lower;
      side.upper = direction < 0 ? side.upper : upper;
      return side;
    }

    boolean isPlain() {
      return products.isEmpty() && indicator == null;
    }

    /** One flat sum, of the columns and then of their products. */
    RealExpr sum() {
      List<Rational> weights = new ArrayList<>(factors);
      List<RealExpr> terms = new ArrayList<>(columns.size() + products.size());
      columns.forEach(column -> terms.add(requireNonNull(column.value)));
      for (Product product : products) {
        weights.add(product.factor);
        terms.add(requireNonNull(product.first.value).times(requireNonNull(product.second.value)));
      }
      return RealExpr.weightedSum(weights, terms);
    }

    private Constraint constraint() {
      Constraint holds = contains(sum());
      if (indicator == null) {
        return holds;
      }
      Constraint isOn = requireNonNull(indicator.column.integer).eq(indicator.value);
      return indicator.isEquivalence ? isOn.iff(holds) : isOn.implies(holds);
    }
  }

  final Map<String, Column> columns = new LinkedHashMap<>();
  final List<Row> rows = new ArrayList<>();
  final List<OrderedSet> sets = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final SeveralObjectives objectives = new SeveralObjectives();
  Row objective = new Row("");
  Rational constant = Rational.ZERO;
  boolean maximize;

  /** A warning on where the sense came from. */
  @Nullable String senseNote;

  final Source source;

  LinearFile(Source source) {
    this.source = source;
  }

  public void overrideSense(boolean toMaximize) {
    maximize = toMaximize;
    senseNote = null;
  }

  /** Takes the integers for reals, except for those that indicators need. */
  public void relax() {
    columns.values().forEach(column -> column.whole = false);
    for (Row row : rows) {
      if (row.indicator != null) {
        row.indicator.column.whole = true;
      }
    }
  }

  /** The sums of the present rows, by name. They can be asked for once the file has been built. */
  public Supplier<Map<String, RealExpr>> sums() {
    List<Row> present = List.copyOf(rows);
    return () -> {
      Map<String, RealExpr> sums = new LinkedHashMap<>();
      present.forEach(row -> sums.put(row.name, row.sum()));
      return sums;
    };
  }

  public Set<String> columnNames() {
    return columns.keySet();
  }

  public Set<String> rowNames() {
    return rows.stream().map(row -> row.name).collect(Collectors.toSet());
  }

  Column column(String name) {
    return columns.computeIfAbsent(name, Column::new);
  }

  /** Each row is labelled with its name. */
  public Contents build() {
    Model model = new Model();
    Map<String, RealExpr> variables = new LinkedHashMap<>();
    for (Column column : columns.values()) {
      source.checkpoint();
      IntVar integer = column.whole ? model.intVar(column.name) : null;
      RealExpr value = integer != null ? integer.toReal() : model.realVar(column.name);
      column.integer = integer;
      column.value = value;
      variables.put(column.name, value);
      if (column.hasLower() || column.hasUpper() || column.lower.compareTo(column.upper) >= 0) {
        model.post(
            column.boundsLabel(),
            column.semicontinuous ? zeroOrWithin(column, value, model) : column.contains(value));
      }
    }
    for (Row row : rows) {
      source.checkpoint();
      model.post(row.name, row.constraint());
    }
    sets.forEach(set -> model.post(set.name, set.constraint()));
    return new Contents(
        model, objective.sum().plus(constant), maximize, variables, warnings(), objectives.build());
  }

  public List<String> warnings() {
    return Stream.concat(Stream.ofNullable(senseNote), warnings.stream()).toList();
  }

  /** With both bounds finite, a 0/1 switch keeps the problem linear. */
  private static Constraint zeroOrWithin(Column column, RealExpr value, Model model) {
    if (column.lower.signum() <= 0 && column.upper.signum() >= 0) {
      return column.contains(value);
    }
    if (!column.hasLower() || !column.hasUpper()) {
      return value.eq(0).or(column.contains(value));
    }
    IntVar on = model.intVar(column.name + " is on");
    return Constraint.all(
        List.of(
            on.between(0, 1),
            value.ge(on.toReal().times(column.lower)),
            value.le(on.toReal().times(column.upper))));
  }
}
