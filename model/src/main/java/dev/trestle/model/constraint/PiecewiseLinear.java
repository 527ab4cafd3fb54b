package dev.trestle.model.constraint;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;

/**
 * A piecewise-linear function as its first line plus a hinge {@code max(0, x - b)} at each bend.
 * The search branches on a hinge only if something gains by its being greater, so a convex cost
 * stays a linear programme.
 */
public final class PiecewiseLinear {
  private PiecewiseLinear() {}

  public static TermNode of(TermNode x, List<Rational> xs, List<Rational> ys) {
    validate(xs, ys);
    List<TermNode> terms = new ArrayList<>(List.of(Numeral.of(ys.get(0))));
    List<Rational> factors = new ArrayList<>(List.of(Rational.ONE));
    Rational slope = Rational.ZERO;
    for (int i = 0; i + 1 < xs.size(); i++) {
      Numeral from = Numeral.of(xs.get(i));
      Rational run = xs.get(i + 1).subtract(xs.get(i));
      Rational rise = ys.get(i + 1).subtract(ys.get(i));
      Rational change = run.signum() == 0 ? rise : rise.divide(run).subtract(slope);
      if (change.signum() == 0) {
        continue;
      }
      if (run.signum() == 0) {
        Relation past = rise.signum() > 0 ? Relation.GT : Relation.GE;
        terms.add(Exprs.toReal(Exprs.indicator(Formulas.compare(Sort.REAL, x, past, from))));
      } else {
        TermNode beyond = Exprs.subtract(Sort.REAL, x, from);
        terms.add(i == 0 ? beyond : Exprs.apply(Operation.MAX, Sort.REAL, beyond, Numeral.of(0)));
        slope = slope.add(change);
      }
      factors.add(change);
    }
    if (terms.size() == 1) {
      // A constant function is still undefined where its argument is.
      terms.add(x);
      factors.add(Rational.ZERO);
    }
    return Exprs.sum(Sort.REAL, terms, factors);
  }

  private static void validate(List<Rational> xs, List<Rational> ys) {
    if (xs.size() != ys.size() || xs.size() < 2) {
      throw new IllegalArgumentException(
          "a piecewise-linear function needs two points or more, but has "
              + xs.size()
              + " x and "
              + ys.size()
              + " y");
    }
    for (int i = 1; i < xs.size(); i++) {
      if (xs.get(i).compareTo(xs.get(i - 1)) < 0) {
        throw new IllegalArgumentException(
            "the points must be in the order of their x, but "
                + xs.get(i)
                + " follows "
                + xs.get(i - 1));
      }
      if (i > 1 && xs.get(i).equals(xs.get(i - 2))) {
        throw new IllegalArgumentException("three points have the x " + xs.get(i));
      }
    }
  }
}
