package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.Arrays;

/** A sum is not zero. Nothing follows until at most one of its variables is free. */
final class Disequation extends Propagator implements Explainer {
  private final IntVariable[] variables;
  private final long[] coefficients;
  private final long constant;

  Disequation(LinearForm<IntVariable> form) {
    super(Priority.CHEAP);
    variables = form.variables().toArray(new IntVariable[0]);
    coefficients = new long[form.size()];
    Arrays.setAll(coefficients, i -> form.coefficient(i).longValueExact());
    constant = form.constant().longValueExact();
  }

  @Override
  protected void subscribe() {
    for (IntVariable variable : variables) {
      variable.watch(Event.FIXED, this);
    }
  }

  @Override
  protected Outcome propagate() {
    int free = -1;
    long sum = constant;
    for (int i = variables.length - 1; i >= 0; i--) {
      if (variables[i].isFixed()) {
        sum += coefficients[i] * variables[i].min();
      } else if (free >= 0) {
        return Outcome.FIXPOINT;
      } else {
        free = i;
      }
    }
    if (free < 0) {
      return Outcome.fixpointIf(sum != 0);
    }
    long factor = coefficients[free];
    return Outcome.entailedIf(
        Math.abs(factor) == 1
            ? variables[free].remove(-sum * factor)
            : sum % factor != 0 || variables[free].remove(-sum / factor));
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    for (IntVariable variable : variables) {
      if (variable != atom.variable()) {
        reason.value(variable);
      }
    }
  }

  @Override
  public void explainFailure(int payload, Reason reason) {
    for (IntVariable variable : variables) {
      reason.value(variable);
    }
  }
}
