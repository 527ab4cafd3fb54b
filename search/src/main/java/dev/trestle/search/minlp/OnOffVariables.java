package dev.trestle.search.minlp;

import static dev.trestle.fd.learning.Inequality.asTerm;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.spatial.Estimators;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.RealConstraints;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the semi-continuous (on/off) variables of non-linear terms: those that a 0/1 column holds
 * at their lower bound. A plane of a term in one such variable can be tightened to be exact where
 * it is off, which gives the perspective cuts of Frangioni and Gentile (2006).
 */
final class OnOffVariables {
  /** A variable is off where a column has a value. */
  record Switch(int column, int off) {
    /** How far it is on at a point, from 0 to 1. */
    double on(double[] point) {
      return Math.abs(point[column] - off);
    }
  }

  private final @Nullable Switch[] switches;

  /** The values of the nodes where all their variables are off. */
  private final Interval[] atRest;

  OnOffVariables(TermColumns terms, Columns columns, List<RealConstraints.Half> rows) {
    Map<Integer, Switch> byColumn = new HashMap<>();
    for (RealConstraints.Half row : rows) {
      for (int k = 0; k < row.form().size() && row.form().size() <= 2; k++) {
        Switch found = read(row, k, columns);
        if (found != null) {
          byColumn.putIfAbsent(row.form().variable(k).index(), found);
        }
      }
    }
    switches = new Switch[terms.graph.size()];
    Interval[] box = terms.box();
    for (int j = 0; j < box.length; j++) {
      int column = terms.column(terms.graph.nodes().get(j));
      switches[j] = byColumn.get(column);
      box[j] =
          switches[j] == null
              ? box[j]
              : Interval.enclosing(requireNonNull(columns.program.bounds(column).lower()));
    }
    atRest = terms.graph.enclose(box);
  }

  /** The switch that a row gives to its variable at a position, or null. */
  private static @Nullable Switch read(RealConstraints.Half row, int k, Columns columns) {
    LinearForm<Variable> form = row.form();
    Rational low = columns.program.bounds(form.variable(k).index()).lower();
    if (low == null || form.coefficient(k).signum() < 0) {
      return null;
    }
    Rational excess = form.coefficient(k).multiply(low).add(form.constant());
    if (form.size() == 1) {
      int guard = columns.find(asTerm(row.guard()));
      return guard < 0 || excess.signum() < 0
          ? null
          : new Switch(guard, Columns.isNegated(asTerm(row.guard())) ? 0 : 1);
    }
    int other = form.variable(1 - k).index();
    int off = form.coefficient(1 - k).signum() > 0 ? 1 : 0;
    return row.guard() == Literals.TRUE
            && columns.isBinary(other)
            && excess.add(form.coefficient(1 - k).multiply(Rational.of(off))).signum() >= 0
        ? new Switch(other, off)
        : null;
  }

  /** Null unless a node depends on one variable alone, which has a switch. */
  @Nullable Switch of(Expression node) {
    return node.support().length == 1 ? switches[node.support()[0]] : null;
  }

  Interval atRest(Expression node) {
    return atRest[node.index()];
  }

  /**
   * The slack of a plane of such a node where its variable is off, rounded down. The perspective
   * cut takes that much away there.
   */
  double slack(Estimators.Plane plane) {
    Interval sum = plane.number().negate();
    for (Map.Entry<Expression, Interval> term : plane.terms().entrySet()) {
      sum = sum.plus(term.getValue().times(atRest(term.getKey())));
    }
    return sum.isFinite() ? Math.max(0, sum.times(plane.side()).low()) : 0;
  }
}
