package dev.trestle.search.problem;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts between terms and linear forms over unknowns. */
public final class LinearTerms {
  private static final Numeral ZERO = Numeral.of(0);

  private boolean isLinear = true;

  private LinearTerms() {}

  /** The form of {@code left - right}, or null unless they are sums of unknowns. */
  public static @Nullable LinearForm<Unknown> difference(TermNode left, TermNode right) {
    LinearForm<Unknown> row = right instanceof Numeral limit ? flat(left, limit.value()) : null;
    if (row != null) {
      return row;
    }
    LinearTerms reader = new LinearTerms();
    LinearForm<Unknown> form = Sum.linearize(left, right, reader::leaf);
    return reader.isLinear ? form : null;
  }

  /** The quick way for the rows and bounds of a file. Null unless the term is one of those. */
  private static @Nullable LinearForm<Unknown> flat(TermNode term, Rational limit) {
    if (unconverted(term) instanceof Unknown unknown) {
      return LinearForm.of(unknown).withConstant(limit.negate());
    }
    if (!(term instanceof Sum sum)) {
      return null;
    }
    LinearForm.Builder<Unknown> form = new LinearForm.Builder<>();
    for (int k = 0; k < sum.operands().size(); k++) {
      if (!(unconverted(sum.operand(k)) instanceof Unknown unknown)) {
        return null;
      }
      form.add(unknown, sum.factor(k));
    }
    return form.add(limit.negate()).build();
  }

  /** The integer that a term converts to a real, or else the term itself. */
  public static TermNode unconverted(TermNode term) {
    return term instanceof Apply apply && apply.operation() == Operation.TO_REAL
        ? apply.operand(0)
        : term;
  }

  private LinearForm<Unknown> leaf(Expr leaf) {
    TermNode inner = unconverted(leaf);
    if (inner instanceof Unknown unknown) {
      return LinearForm.of(unknown);
    }
    isLinear &= inner instanceof Sum;
    return isLinear ? Sum.linearize(inner, ZERO, this::leaf) : LinearForm.constant(Rational.ZERO);
  }

  /** Whether a form has only integers, and only whole numbers. */
  public static boolean isWhole(LinearForm<Unknown> form) {
    for (int k = 0; k < form.size(); k++) {
      if (form.variable(k).sort() != Sort.INT || !form.coefficient(k).isInteger()) {
        return false;
      }
    }
    return form.constant().isInteger();
  }

  /** The term of a form, which must be {@linkplain #isWhole whole} if the sort is INT. */
  public static TermNode term(Sort sort, LinearForm<Unknown> form) {
    List<TermNode> terms = new ArrayList<>(form.size() + 1);
    List<Rational> factors = new ArrayList<>(form.size() + 1);
    for (int k = 0; k < form.size(); k++) {
      Unknown unknown = form.variable(k);
      terms.add(unknown.sort() == sort ? unknown : Exprs.toReal(unknown));
      factors.add(form.coefficient(k));
    }
    if (form.isVariable()) {
      return terms.get(0);
    }
    if (form.constant().signum() != 0) {
      terms.add(Numeral.of(form.constant()));
      factors.add(Rational.ONE);
    }
    return Exprs.sum(sort, terms, factors);
  }
}
