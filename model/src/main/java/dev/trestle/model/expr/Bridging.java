package dev.trestle.model.expr;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.List;

/** An integer and a real differ by no more than a tolerance. */
public final class Bridging extends Formula {
  private final Rational tolerance;

  Bridging(TermNode integer, TermNode real, Rational tolerance) {
    super(List.of(integer, real));
    this.tolerance = tolerance;
  }

  public Rational tolerance() {
    return tolerance;
  }

  /** The same condition as real comparisons. */
  public TermNode comparisons() {
    return near(operand(0), operand(1), tolerance);
  }

  static TermNode near(TermNode integer, TermNode real, Rational tolerance) {
    TermNode gap = Exprs.subtract(Sort.REAL, real, Exprs.toReal(integer));
    if (tolerance.signum() == 0) {
      return Formulas.compare(Sort.REAL, gap, Relation.EQ, Numeral.of(0));
    }
    return Formulas.and(
        Formulas.compare(Sort.REAL, gap, Relation.GE, Numeral.of(tolerance.negate())),
        Formulas.compare(Sort.REAL, gap, Relation.LE, Numeral.of(tolerance)));
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return Formulas.bridge(newOperands.get(0), newOperands.get(1), tolerance);
  }
}
