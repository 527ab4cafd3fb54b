package dev.trestle.real.sensitivity;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.exact.FractionVector;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.program.Range;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An optimal basis of the rows as they were written, recovered from an optimal point. So it does
 * not matter what presolve has made of them, nor which search found the point.
 *
 * <p>Whatever lies strictly between its bounds must be basic. At a vertex that is not degenerate,
 * that is the whole basis, and one factoring gives the duals. Otherwise the dual simplex chooses
 * among the bounds that are tight. It works on the cone of feasible directions, cut off at a unit
 * step, in which the origin is optimal. So the point stays where it is.
 *
 * @param basic the basic columns and slacks
 * @param reducedCosts of the columns and the scaled slacks
 */
record OptimalBasis(BitSet basic, List<Rational> reducedCosts) {
  /**
   * Null if the point is not optimal.
   *
   * @param cone for each column and slack, an end at zero where it is at that bound
   */
  static @Nullable OptimalBasis recover(SlackForm form, Range[] cone, Limits limits) {
    BitSet inside = new BitSet();
    for (int j = 0; j < cone.length; j++) {
      inside.set(j, cone[j].equals(Range.ALL));
    }
    FloatSimplex simplex = form.simplex(inside, limits);
    if (simplex != null && setCosts(form, simplex)) {
      Range[] box = setBox(cone, simplex);
      Certifier certifier = form.certifier(simplex, limits);
      Certifier.Proof proof =
          certifier.certify(box, simplex.solve(Double.POSITIVE_INFINITY), Rational.ZERO);
      if (proof == Certifier.Plain.BOUNDED) {
        // A bound of zero uses no far side of the box, so it holds in the whole cone.
        return new OptimalBasis(
            form.basic(simplex), fractions(certifier.reducedCosts(), cone.length, limits));
      }
      if (proof != Certifier.Plain.NOTHING) {
        return null;
      }
    }
    RationalTableau tableau = new RationalTableau(form, inside, limits);
    return tableau.minimize(cone)
        ? new OptimalBasis(tableau.basic(), tableau.reducedCosts())
        : null;
  }

  /** Returns false if a cost is too large for floating point. */
  private static boolean setCosts(SlackForm form, FloatSimplex simplex) {
    double[] costs = new double[form.program.size()];
    for (var term : form.program.objective().addends()) {
      if (!FloatSimplex.isOrdinary(term.coefficient().abs().add(Rational.ONE))) {
        return false;
      }
      costs[term.variable().index()] = term.coefficient().doubleValue();
    }
    simplex.setCosts(costs);
    return true;
  }

  /** What is inside its bounds stays free, and so the dual simplex never takes it out. */
  private static Range[] setBox(Range[] cone, FloatSimplex simplex) {
    Range[] box = new Range[cone.length];
    for (int j = 0; j < cone.length; j++) {
      if (cone[j].equals(Range.ALL)) {
        box[j] = Range.ALL;
        simplex.setBounds(j, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      } else {
        double low = cone[j].lower() == null ? -simplex.unit(j) : 0;
        double high = cone[j].upper() == null ? simplex.unit(j) : 0;
        box[j] = new Range(Rational.of(new BigDecimal(low)), Rational.of(new BigDecimal(high)));
        simplex.setBounds(j, low, high);
      }
    }
    return box;
  }

  private static List<Rational> fractions(FractionVector vector, int size, Limits limits) {
    List<Rational> values = new ArrayList<>(size);
    for (int j = 0; j < size; j++) {
      limits.check();
      values.add(vector.get(j));
    }
    return values;
  }
}
