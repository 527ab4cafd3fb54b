package dev.trestle.search.presolve;

import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the parts of a model that are linear as they stand. */
public final class LinearParts {
  /** A model is mostly linear if its rows have this many entries for each operand of the rest. */
  private static final int MAJORITY = 20;

  private boolean isLinear;

  private LinearParts() {}

  /** The form of {@code left - right}, or null unless they are sums of unknowns. */
  static @Nullable LinearForm<Unknown> form(Term left, Term right) {
    LinearParts reader = new LinearParts();
    reader.isLinear = true;
    LinearForm<Unknown> form = Sum.linearize(left, right, reader::leaf);
    return reader.isLinear ? form : null;
  }

  static Term unconverted(Term term) {
    return term instanceof Apply apply && apply.operation() == Operation.TO_REAL
        ? apply.operand(0)
        : term;
  }

  private LinearForm<Unknown> leaf(Expr leaf) {
    Term inner = unconverted(leaf);
    if (inner instanceof Unknown unknown) {
      return LinearForm.of(unknown);
    }
    isLinear &= inner instanceof Sum;
    return isLinear
        ? Sum.linearize(inner, Numeral.of(0), this::leaf)
        : LinearForm.constant(Rational.ZERO);
  }

  /** The row that a formula is, or null. */
  static @Nullable RealRow row(Term formula) {
    if (!(formula instanceof Comparison comparison) || comparison.relation() == Relation.NE) {
      return null;
    }
    boolean greater = comparison.relation().holds(1);
    LinearForm<Unknown> form =
        form(comparison.operand(greater ? 1 : 0), comparison.operand(greater ? 0 : 1));
    Relation relation = greater ? comparison.relation().mirrored() : comparison.relation();
    return form == null
        ? null
        : relation == Relation.LT && comparison.sort() == Sort.INT
            ? new RealRow(form.plus(Rational.ONE), Relation.LE, null)
            : new RealRow(form, relation, null);
  }

  /** The conjuncts of a formula, with a sum in a range as two comparisons. */
  static List<Term> parts(Term formula) {
    List<Term> parts = new ArrayList<>();
    for (Term part : Formulas.split(formula, Connective.Kind.AND)) {
      if (part instanceof Member member
          && member.operand(0) instanceof Sum sum
          && member.set().chunks().size() == 1
          && form(sum, Numeral.of(0)) != null) {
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
  public static Map<Unknown, Range> bounds(List<Term> formulas) {
    Map<Unknown, Range> bounds = new HashMap<>();
    for (Term formula : formulas) {
      for (Term part : parts(formula)) {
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

  static boolean isDomain(Term formula) {
    return formula instanceof Member member && member.operand(0) instanceof Unknown;
  }

  /**
   * Whether an LP would hold nearly all of some formulas. It is judged by their top levels alone.
   */
  public static boolean dominate(List<Term> formulas) {
    long linear = 0;
    long other = 0;
    for (Term formula : formulas) {
      for (Term part : parts(formula)) {
        if (part instanceof Comparison comparison && comparison.relation() != Relation.NE) {
          for (Term side : comparison.operands()) {
            long entries = entries(side);
            linear += Math.max(0, entries);
            other += entries < 0 ? ((Node) side).operands().size() : 0;
          }
        } else if (part instanceof Node node && !isDomain(part) && !(part instanceof Bridging)) {
          other += node.operands().size();
        }
      }
    }
    return linear > 0 && linear >= MAJORITY * other;
  }

  /** How many unknowns a term sums, or -1 if it is not linear. */
  private static long entries(Term term) {
    if (unconverted(term) instanceof Unknown || !(term instanceof Node)) {
      return term instanceof Node ? 1 : 0;
    }
    if (term instanceof Sum sum
        && sum.operands().stream().allMatch(operand -> unconverted(operand) instanceof Unknown)) {
      return sum.operands().size();
    }
    LinearForm<Unknown> form = form(term, Numeral.of(0));
    return form == null ? -1 : form.size();
  }
}
