package dev.trestle.fd.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Indexed;

/** D-way branching: one branch for each value of a small variable. */
final class EachValue implements Choice {
  private final IntVariable variable;
  private final boolean descending;
  private final long last;
  private long value;
  private boolean started;

  EachValue(IntVariable variable, boolean descending) {
    this.variable = variable;
    this.descending = descending;
    this.last = descending ? variable.min() : variable.max();
  }

  @Override
  public boolean enterNext() {
    boolean consistent =
        !started || (descending ? variable.atMost(value - 1) : variable.atLeast(value + 1));
    started = true;
    value = descending ? variable.max() : variable.min();
    return consistent && variable.fix(value);
  }

  @Override
  public boolean hasNext() {
    return value != last;
  }

  @Override
  public Indexed subject() {
    return variable;
  }
}
