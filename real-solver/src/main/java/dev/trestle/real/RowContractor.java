package dev.trestle.real;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.real.interval.Interval;
import java.util.Arrays;

/**
 * Interval propagation for one linear row, {@code slack = sum}. It carries bounds between
 * non-linear constraints and bridges.
 */
final class RowContractor extends Propagator {
  private final RealVariable[] variables;
  private final Interval[] coefficients;
  private final Interval[] terms;
  private final Interval[] sumsAfter;

  RowContractor(RealVariable slack, LinearForm<RealVariable> sum) {
    super(Priority.INTERVAL);
    LinearForm<RealVariable> zero = sum.minus(LinearForm.of(slack));
    variables = zero.variables().toArray(new RealVariable[0]);
    coefficients = new Interval[zero.size()];
    Arrays.setAll(coefficients, i -> Interval.enclosing(zero.coefficient(i)));
    terms = new Interval[zero.size()];
    sumsAfter = new Interval[zero.size() + 1];
    sumsAfter[zero.size()] = Interval.ZERO;
  }

  @Override
  protected void subscribe() {
    for (RealVariable variable : variables) {
      variable.watchInterval(this);
    }
  }

  @Override
  protected Outcome propagate() {
    Nonlinear cause = null;
    int free = 0;
    for (RealVariable variable : variables) {
      free += variable.isFixed() ? 0 : 1;
    }
    if (free == 0) {
      return Outcome.ENTAILED;
    }
    for (int i = variables.length - 1; i >= 0; i--) {
      terms[i] = coefficients[i].times(variables[i].interval);
      sumsAfter[i] = sumsAfter[i + 1].plus(terms[i]);
      cause = variables[i].narrowedBy != null ? variables[i].narrowedBy : cause;
    }
    Interval before = Interval.ZERO;
    for (int i = 0; i < variables.length; i++) {
      RealVariable variable = variables[i];
      Interval room = before.plus(sumsAfter[i + 1]).negate();
      if (!room.contains(terms[i])
          && !variable
              .store()
              .intervals()
              .narrow(variable, room.factorsWithin(coefficients[i], variable.interval), cause)) {
        return Outcome.FAILED;
      }
      before = before.plus(terms[i]);
    }
    return Outcome.FIXPOINT;
  }
}
