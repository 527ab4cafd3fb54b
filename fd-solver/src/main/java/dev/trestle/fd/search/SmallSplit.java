package dev.trestle.fd.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Choice;

/** The branches on a small variable. Each is entered from the domain as it was at the node. */
final class SmallSplit implements Choice {
  private final IntVariable variable;
  private final Strategy strategy;
  private long value;
  private boolean started;
  private boolean more;

  SmallSplit(IntVariable variable, Strategy strategy) {
    this.variable = variable;
    this.strategy = strategy;
  }

  @Override
  public boolean enterNext() {
    boolean first = !started;
    started = true;
    more = first;
    boolean descending = strategy.descending();
    long end = descending ? variable.max() : variable.min();
    if (strategy.split() == Strategy.Split.STEP) {
      return first ? variable.fix(end) : variable.remove(end);
    }
    if (strategy.split() == Strategy.Split.BISECT) {
      long middle = (variable.min() + variable.max()) >> 1;
      return first == descending ? variable.atLeast(middle + 1) : variable.atMost(middle);
    }
    long last = descending ? variable.min() : variable.max();
    boolean consistent =
        first || (descending ? variable.atMost(value - 1) : variable.atLeast(value + 1));
    value = descending ? variable.max() : variable.min();
    more = value != last;
    return consistent && variable.fix(value);
  }

  @Override
  public boolean hasNext() {
    return more;
  }
}
