package dev.trestle.search.presolve;

import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.LinearTerms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the parts of a model that are linear as they stand. */
public final class LinearParts {
  private LinearParts() {}

  /** The row that a formula is, or null. */
  static @Nullable RealRow row(TermNode formula) {
    if (!(formula instanceof Comparison comparison) || comparison.relation() == Relation.NE) {
      return null;
    }
    boolean greater = comparison.relation().holds(1);
    LinearForm<Unknown> form =
        LinearTerms.difference(
            comparison.operand(greater ? 1 : 0), comparison.operand(greater ? 0 : 1));
    Relation relation = greater ? comparison.relation().mirrored() : comparison.relation();
    return form == null
        ? null
        : relation == Relation.LT && comparison.sort() == Sort.INT
            ? new RealRow(form.plus(Rational.ONE), Relation.LE, null)
            : new RealRow(form, relation, null);
  }

  /** The conjuncts of a formula, with a sum in a range as two comparisons. */
  static List<TermNode> parts(TermNode formula) {
    List<TermNode> parts = new ArrayList<>();
    for (TermNode part : Formulas.split(formula, Connective.Kind.AND)) {
      if (part instanceof Member member
          && member.operand(0) instanceof Sum sum
          && member.set().chunks().size() == 1
          && LinearTerms.difference(sum, Numeral.of(0)) != null) {
        Span span = member.set().hull();
        if (span.low().isFinite()) {
          parts.add(
              Formulas.compare(Sort.INT, sum, Relation.GE, Numeral.of(span.low().toRational())));
        }
        if (span.high().isFinite()) {
          parts.add(
              Formulas.compare(Sort.INT, sum, Relation.LE, Numeral.of(span.high().toRational())));
        }
      } else {
        parts.add(part);
      }
    }
    return parts;
  }

  /** The closed ranges that some formulas give to single unknowns by comparisons. */
  public static Map<Unknown, Range> bounds(List<TermNode> formulas) {
    Map<Unknown, Range> bounds = new HashMap<>();
    for (TermNode formula : formulas) {
      for (TermNode part : parts(formula)) {
        RealRow row = row(part);
        if (row != null && row.form().size() == 1) {
          Range range =
              Range.satisfying(row.relation(), row.form().constant().negate())
                  .times(Rational.ONE.divide(row.form().coefficient(0)));
          bounds.merge(row.form().variable(0), range, Range::intersect);
        }
      }
    }
    return bounds;
  }

  static boolean isDomain(TermNode formula) {
    return formula instanceof Member member && member.operand(0) instanceof Unknown;
  }
}
