package dev.trestle.search.presolve;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.Numeral;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;

/** Says a product with a small integer, or of two integers, by linear rows and cases. */
final class IntegerProducts {
  /** The integer factor of a real has at most so many values. */
  private static final int MAX_CASES = 64;

  private final Separation separation;
  private final RealBounds bounds;
  private final RealPresolve presolve;

  IntegerProducts(Separation separation, RealBounds bounds, RealPresolve presolve) {
    this.separation = separation;
    this.bounds = bounds;
    this.presolve = presolve;
  }

  boolean suits(Separation.Application application) {
    LinearForm<Unknown> left = presolve.current(application.left());
    LinearForm<Unknown> right = presolve.current(application.right());
    return application.apply().operation() == Operation.TIMES
        && (RealRow.countReals(left) + RealRow.countReals(right) == 0
            || hasFewValues(left)
            || hasFewValues(right));
  }

  private boolean hasFewValues(LinearForm<Unknown> form) {
    return RealRow.countReals(form) == 0
        && (form.size() == 1
            ? separation.integers.integer(form.variable(0)).isSmall()
                && separation.integers.integer(form.variable(0)).size() <= MAX_CASES
            : bounds.implied(form.primitive()).width() < MAX_CASES);
  }

  void expand(Separation.Application product) {
    LinearForm<Unknown> result = LinearForm.of(product.result());
    LinearForm<Unknown> left = presolve.current(product.left());
    LinearForm<Unknown> right = presolve.current(product.right());
    if (left.isConstant() || right.isConstant()) {
      separation.require(
          result.minus(
              left.isConstant() ? right.times(left.constant()) : left.times(right.constant())),
          Relation.EQ);
      return;
    }
    boolean leftIsWhole = RealRow.countReals(left) == 0;

    LinearForm<Unknown> factor = separation.named(leftIsWhole ? left : right);
    LinearForm<Unknown> other = leftIsWhole ? right : left;
    Unknown x = factor.variable(0);
    LinearForm<Unknown> scaled =
        result
            .minus(other.times(factor.constant()))
            .times(Rational.ONE.divide(factor.coefficient(0)));
    if (RealRow.countReals(other) == 0) {
      LinearForm<Unknown> second = separation.named(other);
      Unknown whole =
          separation.name(Exprs.apply(Operation.TIMES, Sort.INT, x, second.variable(0)));
      separation.require(
          scaled
              .minus(LinearForm.of(whole).times(second.coefficient(0)))
              .minus(LinearForm.of(x).times(second.constant())),
          Relation.EQ);
    } else {
      expandByCases(x, other, scaled);
    }
  }

  /** {@code result = x * other}, for each value of x, and within McCormick's planes for the LP. */
  private void expandByCases(Unknown x, LinearForm<Unknown> other, LinearForm<Unknown> result) {
    IntVariable variable = separation.integers.integer(x);
    if (!variable.isSmall() || variable.size() > MAX_CASES) {
      throw new Separation.Unsupported();
    }
    Interval range = bounds.implied(other);
    for (int corner = 0; corner < 4 && range.isFinite(); corner++) {
      Rational a = Rational.of(corner % 2 == 0 ? variable.min() : variable.max());
      Rational b =
          corner / 2 == 0
              ? MixedModel.shortBelow(range.low())
              : MixedModel.shortBelow(-range.high()).negate();
      separation.require(
          LinearForm.of(x).times(b).plus(other, a).plus(a.multiply(b).negate()).minus(result),
          corner == 0 || corner == 3 ? Relation.LE : Relation.GE);
    }
    // At the two ends of x the planes are exact.
    for (long value :
        variable.domain().members().stream().mapToLong(Endpoint::saturated).toArray()) {
      if (!range.isFinite() || (value > variable.min() && value < variable.max())) {
        separation.post(
            Formulas.implies(
                Formulas.compare(Sort.INT, x, Relation.EQ, Numeral.of(value)),
                separation.compare(result.minus(other.times(Rational.of(value))), Relation.EQ)));
      }
    }
  }
}
