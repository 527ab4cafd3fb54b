package dev.trestle.mediator.answer;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;

/** Arranges {@code form relation 0} the way people write it. */
public final class LinearText {
  private LinearText() {}

  /** An equation is solved for its newest unknown. Otherwise no coefficient is left negative. */
  public static TermNode comparison(Sort sort, LinearForm<Unknown> form, Relation relation) {
    if (form.isConstant()) {
      return Compound.of(relation.holds(form.constant().signum()));
    }
    int newest = form.size() - 1;
    boolean solvable = sort == Sort.REAL || form.coefficient(newest).abs().equals(Rational.ONE);
    if (solvable && (form.size() == 1 || (relation == Relation.EQ && hasBothSigns(form)))) {
      Unknown subject = form.variable(newest);
      Rational factor = form.coefficient(newest);
      return Formulas.compare(
          sort,
          subject,
          relation.scaledBy(factor.signum()),
          term(sort, LinearForm.of(subject).minus(form.times(Rational.ONE.divide(factor)))));
    }
    int sign = form.coefficient(0).signum();
    LinearForm<Unknown> whole = (sign > 0 ? form : form.negate()).primitive();
    LinearForm.Builder<Unknown> positive = new LinearForm.Builder<>();
    whole.addends().stream()
        .filter(addend -> addend.coefficient().signum() > 0)
        .forEach(addend -> positive.add(addend.variable(), addend.coefficient()));
    LinearForm<Unknown> left = positive.build();
    return Formulas.compare(
        sort, term(sort, left), relation.scaledBy(sign), term(sort, left.minus(whole)));
  }

  private static boolean hasBothSigns(LinearForm<?> form) {
    return form.addends().stream().map(addend -> addend.coefficient().signum()).distinct().count()
        > 1;
  }

  private static TermNode term(Sort sort, LinearForm<Unknown> form) {
    if (form.isVariable()) {
      return form.variable(0);
    }
    List<TermNode> terms = new ArrayList<>(form.variables());
    List<Rational> factors =
        new ArrayList<>(form.addends().stream().map(LinearForm.Addend::coefficient).toList());
    if (form.constant().signum() != 0) {
      terms.add(Numeral.of(form.constant().abs()));
      factors.add(Rational.of(form.constant().signum()));
    }
    return Exprs.sum(sort, terms, factors);
  }
}
