package dev.trestle.model.matrix;

import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.model.matrix.Matrix.Column;
import dev.trestle.model.matrix.Matrix.Entry;
import dev.trestle.model.matrix.Matrix.Literal;
import dev.trestle.model.matrix.Matrix.Row;
import dev.trestle.model.text.Notation;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads formulas as a {@link Matrix}, in the order of their posting. What does not fit is refused
 * with an {@link IllegalArgumentException} that names it.
 */
public final class MatrixReading {
  /** The most terms that one product of two sums may have. */
  private static final long MAX_PRODUCT = 4_000_000;

  private static final Numeral ZERO = Numeral.of(0);
  private static final int MAX_QUOTED = 100;

  /** A column, or a product of two. */
  private record Monomial(int index, int column, int second) implements Indexed {}

  private final List<String> names;
  private final List<Column> columns = new ArrayList<>();
  private final List<Monomial> singles = new ArrayList<>();
  private final Map<List<Integer>, Monomial> pairs = new HashMap<>();
  private final List<Row> rows = new ArrayList<>();
  private final List<Matrix.OrderedSet> sets = new ArrayList<>();
  private String label = "";

  public MatrixReading(List<Unknown> unknowns, List<String> names) {
    this.names = names;
    for (Unknown unknown : unknowns) {
      columns.add(new Column(names.get(unknown.index()), unknown.sort() == Sort.INT, null, null));
      singles.add(new Monomial(unknown.index(), unknown.index(), -1));
    }
  }

  public void add(String newLabel, TermNode formula) {
    label = newLabel;
    require(formula, null);
  }

  public void addSet(String newLabel, int type, List<TermNode> members) {
    label = newLabel;
    Set<Integer> indices = new LinkedHashSet<>();
    for (TermNode member : members) {
      LinearForm<Monomial> form = form(member, ZERO, false);
      if (!form.isVariable() || !indices.add(form.variable(0).column)) {
        throw misfit(member, "is not a variable of its own in the set");
      }
    }
    sets.add(new Matrix.OrderedSet(label, type, List.copyOf(indices)));
  }

  public Matrix finish(TermNode objective, boolean maximize) {
    label = "the objective";
    LinearForm<Monomial> form = form(objective, ZERO, true);
    return new Matrix(columns, rows, sets, entries(form), form.constant(), maximize);
  }

  private IllegalArgumentException misfit(TermNode part, String cause) {
    String text = Notation.of(part, names);
    return new IllegalArgumentException(
        "in "
            + label
            + ", "
            + (text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + " ..." : text)
            + " "
            + cause);
  }

  private void require(TermNode formula, @Nullable Literal indicator) {
    for (TermNode part : Formulas.split(formula, Connective.Kind.AND)) {
      if (part instanceof Comparison comparison) {
        compare(comparison, indicator);
      } else if (part instanceof Bridging bridging) {
        require(bridging.comparisons(), indicator);
      } else if (part instanceof Member member && member.set().chunks().size() == 1) {
        Span span = member.set().hull();
        row(
            form(member.operand(0), ZERO, indicator == null),
            span.low().isFinite() ? span.low().toRational() : null,
            span.high().isFinite() ? span.high().toRational() : null,
            indicator);
      } else if (part == Compound.FALSE) {
        row(LinearForm.constant(Rational.ZERO), Rational.ONE, null, indicator);
      } else if (part != Compound.TRUE && (indicator != null || !disjunction(part))) {
        throw misfit(part, "is not a linear, quadratic or indicator constraint");
      }
    }
  }

  /** A clause of literals is a row, and one literal with something else is an indicator. */
  private boolean disjunction(TermNode formula) {
    List<TermNode> cases = Formulas.split(formula, Connective.Kind.OR);
    List<Literal> literals = new ArrayList<>();
    List<TermNode> others = new ArrayList<>();
    for (TermNode option : cases) {
      Literal literal = literal(option);
      if (literal != null) {
        literals.add(literal);
      } else {
        others.add(option);
      }
    }
    if (others.isEmpty()) {
      LinearForm.Builder<Monomial> count = new LinearForm.Builder<>();
      for (Literal literal : literals) {
        count.add(singles.get(literal.column()), Rational.of(2L * literal.value() - 1));
        count.add(Rational.of(1L - literal.value()));
      }
      row(count.build(), Rational.ONE, null, null);
    } else if (literals.size() == 1 && others.size() == 1) {
      require(others.get(0), new Literal(literals.get(0).column(), 1 - literals.get(0).value()));
    }
    return others.isEmpty() || (literals.size() == 1 && others.size() == 1);
  }

  private @Nullable Literal literal(TermNode formula) {
    List<Unknown> unknowns = Graphs.unknowns(formula);
    if (unknowns.size() != 1 || !columns.get(unknowns.get(0).index()).isBinary()) {
      return null;
    }
    TermNode atZero = new Evaluation(unknown -> ZERO).of(formula);
    TermNode atOne = new Evaluation(unknown -> Numeral.of(1)).of(formula);
    return atZero instanceof Formula || atOne instanceof Formula || atZero == atOne
        ? null
        : new Literal(unknowns.get(0).index(), atOne == Compound.TRUE ? 1 : 0);
  }

  private void compare(Comparison comparison, @Nullable Literal indicator) {
    Relation relation = comparison.relation();
    if (relation == Relation.NE || (relation.isStrict() && comparison.sort() == Sort.REAL)) {
      if (indicator == null && disjunction(comparison)) {
        return;
      }
      throw misfit(
          comparison,
          relation == Relation.NE ? "is a disequality" : "is a strict inequality of reals");
    }
    Rational side = Rational.of(relation == Relation.LT ? -1 : relation == Relation.GT ? 1 : 0);
    row(
        form(comparison.operand(0), comparison.operand(1), indicator == null),
        relation.holds(-1) ? null : side,
        relation.holds(1) ? null : side,
        indicator);
  }

  private void row(
      LinearForm<Monomial> form,
      @Nullable Rational least,
      @Nullable Rational most,
      @Nullable Literal indicator) {
    Rational lower = least == null ? null : least.subtract(form.constant());
    Rational upper = most == null ? null : most.subtract(form.constant());
    List<Entry> entries = entries(form);
    if (indicator == null
        && label.startsWith(Matrix.BOUNDS_OF)
        && form.withConstant(Rational.ZERO).isVariable()
        && entries.get(0).isLinear()) {
      restrict(entries.get(0).column(), lower, upper);
      return;
    }
    // The two sides of a range are posted one after the other.
    Row last = rows.isEmpty() ? null : rows.get(rows.size() - 1);
    if (last != null
        && last.upper() == null
        && lower == null
        && last.label().equals(label)
        && Objects.equals(last.indicator(), indicator)
        && last.entries().equals(entries)) {
      rows.set(rows.size() - 1, new Row(label, entries, last.lower(), upper, indicator));
    } else if (lower != null || upper != null) {
      rows.add(new Row(label, entries, lower, upper, indicator));
    }
  }

  private void restrict(int index, @Nullable Rational lower, @Nullable Rational upper) {
    Column column = columns.get(index);
    Range range = new Range(column.lower(), column.upper()).intersect(new Range(lower, upper));
    range = column.isWhole() ? range.roundedInward() : range;
    columns.set(index, new Column(column.name(), column.isWhole(), range.lower(), range.upper()));
  }

  private static List<Entry> entries(LinearForm<Monomial> form) {
    return form.addends().stream()
        .map(
            addend ->
                new Entry(addend.coefficient(), addend.variable().column, addend.variable().second))
        .toList();
  }

  /** The factors of a product must be linear, which also bounds the depth of the recursion. */
  private LinearForm<Monomial> form(TermNode left, TermNode right, boolean mayBeQuadratic) {
    return Sum.linearize(
        left,
        right,
        leaf -> {
          if (leaf instanceof Unknown unknown) {
            return LinearForm.of(singles.get(unknown.index()));
          }
          if (leaf instanceof Apply apply && apply.operation() == Operation.TO_REAL) {
            return form(apply.operand(0), ZERO, mayBeQuadratic);
          }
          if (mayBeQuadratic && leaf instanceof Apply apply && isQuadratic(apply)) {
            return product(apply);
          }
          throw misfit(leaf, mayBeQuadratic ? "is neither linear nor quadratic" : "is not linear");
        });
  }

  private static boolean isQuadratic(Apply apply) {
    return switch (apply.operation()) {
      case TIMES -> true;
      case INT_POWER, REAL_POWER -> apply.operand(1).equals(Numeral.of(2));
      default -> false;
    };
  }

  private LinearForm<Monomial> product(Apply apply) {
    LinearForm<Monomial> x = form(apply.operand(0), ZERO, false);
    LinearForm<Monomial> y =
        apply.operation() == Operation.TIMES ? form(apply.operand(1), ZERO, false) : x;
    if ((long) x.size() * y.size() > MAX_PRODUCT) {
      throw misfit(apply, "multiplies out to more than " + MAX_PRODUCT + " terms");
    }
    LinearForm.Builder<Monomial> product = new LinearForm.Builder<>();
    product.add(x, y.constant()).add(y.withConstant(Rational.ZERO), x.constant());
    for (int i = 0; i < x.size(); i++) {
      for (int k = 0; k < y.size(); k++) {
        int first = Math.min(x.variable(i).column, y.variable(k).column);
        int second = Math.max(x.variable(i).column, y.variable(k).column);
        int index = singles.size() + pairs.size();
        product.add(
            pairs.computeIfAbsent(
                List.of(first, second), unused -> new Monomial(index, first, second)),
            x.coefficient(i).multiply(y.coefficient(k)));
      }
    }
    return product.build();
  }
}
