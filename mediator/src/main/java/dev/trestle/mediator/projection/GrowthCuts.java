package dev.trestle.mediator.projection;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Operation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Exact linear inequalities that say how fast a product or a power of unbounded integers grows.
 * Where bounds chase each other to infinity, as in {@code X > 1, X ^ 2 < X}, these let the simplex
 * refute the cycle.
 */
final class GrowthCuts {
  /**
   * Bounds are capped at this, to keep coefficients short. A weaker bound still gives a valid cut.
   */
  private static final Endpoint FAR = Endpoint.of(Rational.of(2).pow(128));

  private static final int MAX_DEGREE = 4;

  /** Without a limit, a long path of a search would pile up rows. */
  private static final int MAX_ROUNDS = 4;

  /** {@code sign * variable >= least}. */
  private record Ray(IntVariable variable, int sign, Rational least) {
    /** The form that is at least 0. */
    LinearForm<IntVariable> slack() {
      return LinearForm.of(variable).times(Rational.of(sign)).minus(LinearForm.constant(least));
    }
  }

  /** The bounds that an equation was last cut at, and how often it has been on this path. */
  private record Round(Span x, Span y, int count) {}

  private final RealStore reals;
  private final Bridges bridges;
  private final Map<Backlog.Entry<IntVariable>, Round> rounds = new HashMap<>();

  GrowthCuts(RealStore reals, Bridges bridges) {
    this.reals = reals;
    this.bridges = bridges;
  }

  /** Gives the simplex the cuts at the present bounds. Returns false on a conflict. */
  boolean add(List<Backlog.Entry<IntVariable>> entries) {
    for (Backlog.Entry<IntVariable> entry : entries) {
      if (entry.fact instanceof Fact.Equation<IntVariable> equation
          && beginRound(entry, equation)) {
        for (LinearForm<IntVariable> cut : cuts(equation)) {
          if (!reals.assume(cut.substitute(x -> LinearForm.of(bridges.twin(x))), Relation.GE)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private boolean beginRound(
      Backlog.Entry<IntVariable> entry, Fact.Equation<IntVariable> equation) {
    Span x = equation.x().span();
    Span y = equation.y().span();
    Round last = rounds.getOrDefault(entry, new Round(Span.ALL, Span.ALL, 0));
    if ((x.isFinite() && y.isFinite())
        || last.count == MAX_ROUNDS
        || (x.equals(last.x) && y.equals(last.y))) {
      return false;
    }
    reals.engine().trail().put(rounds, entry, new Round(x, y, last.count + 1));
    return true;
  }

  /** Forms that are at least 0 at every solution of the equation within the present bounds. */
  private static List<LinearForm<IntVariable>> cuts(Fact.Equation<IntVariable> equation) {
    List<LinearForm<IntVariable>> cuts = new ArrayList<>();
    for (Ray x : rays(equation.x())) {
      if (equation.operation() == Operation.TIMES) {
        rays(equation.y()).forEach(y -> cuts.add(mcCormick(x, y, equation.result())));
      } else if (equation.operation() == Operation.INT_POWER && x.least.signum() > 0) {
        addPowerCuts(x, equation.y(), equation.result(), cuts);
      }
    }
    return cuts;
  }

  private static List<Ray> rays(IntVariable variable) {
    List<Ray> rays = new ArrayList<>();
    for (int sign : new int[] {1, -1}) {
      Span span = sign > 0 ? variable.span() : variable.span().negate();
      if (!span.low().isBelow(FAR.negate())) {
        rays.add(new Ray(variable, sign, span.low().min(FAR).toRational()));
      }
    }
    return rays;
  }

  /** The product of two slacks, {@code (u - a) (v - b) = u v - b (u - a) - a (v - b) - a b}. */
  private static LinearForm<IntVariable> mcCormick(Ray x, Ray y, IntVariable product) {
    return new Ray(product, x.sign * y.sign, x.least.multiply(y.least))
        .slack()
        .minus(x.slack().times(y.least))
        .minus(y.slack().times(x.least));
  }

  private static void addPowerCuts(
      Ray base, IntVariable exponent, IntVariable power, List<LinearForm<IntVariable>> cuts) {
    long lowest = exponent.span().low().saturated();
    if (lowest < 1 || (base.sign < 0 && !exponent.isFixed())) {
      return;
    }
    // For u >= 1 and y >= n, u ^ y >= u ^ n, which is convex and so lies above its tangents.
    int degree = (int) Math.min(lowest, MAX_DEGREE);
    int sign = base.sign < 0 && exponent.value().numerator().testBit(0) ? -1 : 1;
    Rational slope = Rational.of(degree).multiply(base.least.pow(degree - 1));
    cuts.add(new Ray(power, sign, base.least.pow(degree)).slack().minus(base.slack().times(slope)));
    if (!exponent.isFixed() && base.least.compareTo(Rational.ONE) > 0) {
      // For u >= 2 and y >= n, u ^ y >= 2 ^ n * (1 + y - n), by Bernoulli's inequality.
      int start = (int) Math.min(lowest, FAR.bitLength());
      Rational height = Rational.of(2).pow(start);
      LinearForm<IntVariable> rise = new Ray(exponent, 1, Rational.of(start)).slack().times(height);
      cuts.add(new Ray(power, 1, height).slack().minus(rise));
    }
  }
}
