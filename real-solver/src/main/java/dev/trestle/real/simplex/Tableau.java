package dev.trestle.real.simplex;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The algebra of the simplex: rows, pivots and an assignment that always satisfies the rows. */
final class Tableau {
  private final Statistics statistics;

  /** Variables that may be outside their limits. Backtracking leaves values as they are. */
  final PriorityQueue<Column> suspects = new PriorityQueue<>((a, b) -> a.index() - b.index());

  Tableau(Statistics statistics) {
    this.statistics = statistics;
  }

  /** The linear part of a form over the variables that are not basic. */
  static LinearForm<Column> expand(LinearForm<? extends Column> form) {
    LinearForm.Builder<Column> sum = new LinearForm.Builder<>();
    for (int i = 0; i < form.size(); i++) {
      TableauRow row = form.variable(i).row;
      if (row == null) {
        sum.add(form.variable(i), form.coefficient(i));
        continue;
      }
      for (int j = 0; j < row.size; j++) {
        sum.add(row.columns[j], row.coefficients[j].multiply(form.coefficient(i)));
      }
    }
    return sum.build();
  }

  static DeltaRational evaluate(LinearForm<? extends Column> form) {
    DeltaRational value = new DeltaRational(form.constant(), Rational.ZERO);
    for (int i = 0; i < form.size(); i++) {
      value = value.plus(form.variable(i).value, form.coefficient(i));
    }
    return value;
  }

  /** Makes a new variable basic and equal to the linear part of a form. */
  TableauRow define(Column slack, LinearForm<? extends Column> form) {
    LinearForm<Column> expanded = expand(form);
    TableauRow row = new TableauRow(slack);
    row.size = expanded.size();
    row.columns = expanded.variables().toArray(new Column[0]);
    row.coefficients = new Rational[row.size];
    for (int i = 0; i < row.size; i++) {
      row.coefficients[i] = expanded.coefficient(i);
      row.columns[i].occurrences.add(row);
    }
    slack.row = row;
    slack.value = evaluate(expanded);
    return row;
  }

  /** Takes back the newest definition. Returns the variable that left the basis for it, if any. */
  @Nullable Column undefine(Column slack) {
    Column displaced = null;
    if (slack.row == null) {
      TableauRow shortest = Collections.min(slack.occurrences, (a, b) -> a.size - b.size);
      displaced = shortest.basic;
      pivot(shortest, slack);
    }
    TableauRow row = requireNonNull(slack.row);
    for (int i = 0; i < row.size; i++) {
      List<TableauRow> occurrences = row.columns[i].occurrences;
      occurrences.remove(occurrences.lastIndexOf(row));
    }
    slack.row = null;
    return displaced;
  }

  /** Changes a variable that is not basic, and with it the basic ones that depend on it. */
  void move(Column column, DeltaRational step) {
    column.value = column.value.plus(step, Rational.ONE);
    for (TableauRow row : column.occurrences) {
      row.basic.value = row.basic.value.plus(step, row.coefficientOf(column));
      suspect(row.basic);
    }
  }

  void suspect(Column column) {
    if (!column.suspected) {
      column.suspected = true;
      suspects.add(column);
    }
  }

  /** Solves a row for one of its columns, and substitutes that in every other row. */
  void pivot(TableauRow row, Column entering) {
    statistics.countPivot();
    Column leaving = row.basic;
    Rational inverse = Rational.ONE.divide(row.take(entering));
    Rational scale = inverse.negate();
    for (int i = 0; i < row.size; i++) {
      row.coefficients[i] = row.coefficients[i].multiply(scale);
    }
    leaving.row = null;
    row.add(inverse, leaving);
    row.basic = entering;
    entering.row = row;
    for (TableauRow other : entering.occurrences) {
      if (other != row) {
        other.add(other.take(entering), row.columns, row.coefficients, row.size);
      }
    }
    entering.occurrences.clear();
  }
}
