package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import java.util.Arrays;
import java.util.List;

/**
 * The result is the greatest of some small variables, bounds consistent. Any of them may be
 * negated, which gives the minimum and the magnitude too.
 */
final class Extremum extends Propagator implements Explainer, Restatable {
  /** The operands, and last the result. The payload is the position of the one that is narrowed. */
  private final IntVariable[] variables;

  private final boolean[] negated;
  private final int result;

  Extremum(List<IntVariable> operands, IntVariable z, boolean mirrored) {
    super(operands.size() <= 2 ? Priority.CHEAP : Priority.LINEAR);
    result = operands.size();
    variables = operands.toArray(new IntVariable[result + 1]);
    variables[result] = z;
    negated = new boolean[variables.length];
    Arrays.fill(negated, mirrored);
  }

  /** {@code z = max(x, -x)}. */
  static Extremum magnitude(IntVariable x, IntVariable z) {
    Extremum extremum = new Extremum(List.of(x, x), z, false);
    extremum.negated[1] = true;
    return extremum;
  }

  @Override
  protected void subscribe() {
    for (IntVariable variable : variables) {
      variable.watch(Event.BOUNDS, this);
    }
  }

  @Override
  protected Outcome propagate() {
    long least = Long.MIN_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int i = 0; i < result; i++) {
      least = Math.max(least, low(i));
      greatest = Math.max(greatest, high(i));
    }
    if (!keep(result, least, greatest)) {
      return Outcome.FAILED;
    }
    int reaching = 0;
    int last = 0;
    for (int i = 0; i < result; i++) {
      if (high(i) > high(result) && !keep(i, low(i), high(result))) {
        return Outcome.FAILED;
      }
      if (high(i) >= low(result)) {
        reaching++;
        last = i;
      }
    }
    // An operand must reach the result if no other can.
    return Outcome.repeatIf(reaching != 1 || keep(last, low(result), high(last)));
  }

  private long low(int i) {
    return negated[i] ? -variables[i].max() : variables[i].min();
  }

  private long high(int i) {
    return negated[i] ? -variables[i].min() : variables[i].max();
  }

  private boolean keep(int i, long low, long high) {
    variables[i].store().setPayload(i);
    return negated[i] ? variables[i].between(-high, -low) : variables[i].between(low, high);
  }

  @Override
  public boolean restate(FlatModel model) {
    long base = low(result);
    boolean bits = high(result) == base + 1;
    int[] options = new int[result];
    for (int i = 0; bits && i < result; i++) {

      options[i] = atLeast(model, i, base + 1);
      bits = low(i) >= base;
    }
    if (bits) {
      model.defineAny(atLeast(model, result, base + 1), options);
    }
    for (int i = 0; !bits && i < result; i++) {
      model.atMostZero(
          Literals.TRUE,
          model
              .terms()
              .plus(negated[i] ? -1 : 1, variables[i])
              .plus(negated[result] ? 1 : -1, variables[result]));
    }
    return bits;
  }

  private int atLeast(FlatModel model, int i, long bound) {
    return negated[i]
        ? model.literals().atMost(variables[i], -bound)
        : model.literals().atLeast(variables[i], bound);
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    long value = negated[payload] ? -atom.value() : atom.value();
    boolean lower = (atom.relation() == Relation.GE) != negated[payload];
    if (payload != result && !lower) {
      atMost(result, value, reason);
    } else if (payload != result) {
      for (int i = 0; i < result; i++) {
        value = i == payload ? value : Math.max(value, highWas(i, reason) + 1);
      }
      atLeast(result, value, reason);
      allAtMost(payload, value - 1, reason);
    } else if (lower) {
      int i = 0;
      while ((negated[i] ? -reason.max(variables[i]) : reason.min(variables[i])) < value) {
        i++;
      }
      atLeast(i, value, reason);
    } else {
      allAtMost(result, value, reason);
    }
  }

  private long highWas(int i, Reason reason) {
    return negated[i] ? -reason.min(variables[i]) : reason.max(variables[i]);
  }

  private void allAtMost(int except, long bound, Reason reason) {
    for (int i = 0; i < result; i++) {
      if (i != except) {
        atMost(i, bound, reason);
      }
    }
  }

  private void atLeast(int i, long bound, Reason reason) {
    if (negated[i]) {
      reason.atMost(variables[i], -bound);
    } else {
      reason.atLeast(variables[i], bound);
    }
  }

  private void atMost(int i, long bound, Reason reason) {
    if (negated[i]) {
      reason.atLeast(variables[i], -bound);
    } else {
      reason.atMost(variables[i], bound);
    }
  }
}
