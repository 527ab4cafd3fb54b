package dev.trestle.search.minlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.real.convex.Cones;
import dev.trestle.real.convex.Tangents;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.RealConstraints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The tangents of those rows that are {@link Cones}. Term by term such a row is not convex, and
 * only spatial branching could close in on it.
 */
final class ConeCuts {
  private final TermColumns terms;
  private final Columns columns;

  /** Its outputs are convex, and at most zero at every solution. */
  private final NonlinearProgram cones;

  ConeCuts(TermColumns terms, Columns columns, List<RealConstraints.Half> rows) {
    this.terms = terms;
    this.columns = columns;
    Map<Integer, Expression> nodes = new HashMap<>();
    terms.terms.relaxed().forEach(node -> nodes.put(terms.column(node), node));
    List<LinearForm<Expression>> forms = new ArrayList<>();
    for (RealConstraints.Half row : rows) {
      if (row.guard() == Literals.TRUE
          && row.form().variables().stream().map(Variable::index).allMatch(nodes::containsKey)) {
        LinearForm<Expression> form =
            row.form().substitute(x -> requireNonNull(nodes.get(x.index())).form());
        forms.addAll(row.relation() == Relation.EQ ? List.of(form, form.negate()) : List.of(form));
      }
    }
    cones =
        new Cones(terms.graph, terms.box(), columns.log.store().engine().limits()).functions(forms);
  }

  /** Adds the tangents that a point is further from than a distance. */
  void separate(double[] point, double leastDepth, List<LpRow> found) {
    if (cones.outputs().isEmpty()) {
      return;
    }
    Interval[] box = terms.box();
    double[] inside = new double[box.length];
    Arrays.setAll(inside, j -> Math.max(box[j].low(), Math.min(box[j].high(), point[column(j)])));
    Tangents tangents = new Tangents(cones, inside);
    columns.log.charge(10L * cones.nodes().size());
    for (Expression cone : cones.outputs()) {
      LinearForm<Expression> cut = tangents.isPositive(cone) ? tangents.below(cone, 1, box) : null;
      if (cut != null) {
        Map<Integer, Interval> sum = new TreeMap<>();
        cut.addends()
            .forEach(
                term ->
                    sum.put(
                        column(term.variable().index()), Interval.enclosing(term.coefficient())));
        LpRow row =
            LpRow.ofPlane(sum, -Interval.enclosing(cut.constant()).low(), new int[0], columns);
        if (row != null && row.distance(point) > leastDepth) {
          found.add(row);
        }
      }
    }
  }

  private int column(int variable) {
    return terms.column(terms.graph.nodes().get(variable));
  }
}
