package dev.trestle.fd;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Bits;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.kernel.Watchers;
import org.jspecify.annotations.Nullable;

/**
 * Watches on single values, for up to 64 consecutive values of one variable. It wakes a propagator
 * only when its value is removed or the variable is fixed. In threshold mode, it wakes one when the
 * domain falls wholly to one side of the value. A change costs the same however many values are
 * watched.
 */
final class ValueWatchers extends Propagator implements Restatable {
  /** A small variable, the first of the values, and whether they are watched as thresholds. */
  record Block(IntVariable variable, long start, boolean thresholds) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Block block
          && block.variable == variable
          && block.start == start
          && block.thresholds == thresholds;
    }

    @Override
    public int hashCode() {
      return 31 * variable.index() + Long.hashCode(start >> 6);
    }
  }

  private final IntVariable variable;
  private final long start;
  private final boolean thresholds;
  private final @Nullable Watchers[] byValue = new Watchers[Long.SIZE];

  /** The watched values that were not settled when the domain was last looked at. */
  private final TrailedLong open;

  ValueWatchers(Block block) {
    super(Priority.VALUES);
    variable = block.variable;
    start = block.start;
    thresholds = block.thresholds;
    open = new TrailedLong(variable.store().engine.trail(), 0);
  }

  void add(long value, Propagator propagator) {
    Engine engine = variable.store().engine;
    int bit = (int) (value - start);
    Watchers watchers = byValue[bit];
    watchers = watchers == null ? new Watchers(engine) : watchers;
    byValue[bit] = watchers;
    watchers.add(engine.trail(), Watchers.ANY, propagator);
    open.set(open.get() | 1L << bit);
  }

  @Override
  protected void subscribe() {
    variable.watch(thresholds ? Event.BOUNDS : Event.DOMAIN, this);
  }

  @Override
  protected Outcome propagate() {
    long left =
        variable.isFixed()
            ? 0
            : open.get() & (thresholds ? between(variable.min(), variable.max() - 1) : members());
    for (long settled = open.get() & ~left; settled != 0; settled &= settled - 1) {
      requireNonNull(byValue[Long.numberOfTrailingZeros(settled)]).wake(Watchers.ANY);
    }
    open.set(left);
    return Outcome.FIXPOINT;
  }

  private long members() {
    if (variable.isWord()) {
      return variable.window(start);
    }
    long members = 0;
    long last = start + Long.SIZE - 1;
    for (long from = variable.next(start - 1);
        from <= last;
        from = variable.next(variable.runEnd(from))) {
      members |= between(from, variable.runEnd(from));
    }
    return members;
  }

  private long between(long from, long to) {
    long first = Math.max(0, from - start);
    long last = Math.min(Long.SIZE - 1, to - start);
    return first > last ? 0 : Bits.between(first, last);
  }

  @Override
  public boolean restate(FlatModel model) {
    // The propagators that it wakes are restated too. Any that is posted later gets new watches.
    variable.store().forgetWatchers(new Block(variable, start, thresholds));
    return true;
  }
}
