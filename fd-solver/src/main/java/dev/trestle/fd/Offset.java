package dev.trestle.fd;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.TrailedLong;

/** {@code x = y + offset}, domain consistent, on domains of any size. The offset is small. */
public final class Offset extends Propagator implements Restatable {
  private final IntVariable x;
  private final IntVariable y;
  private final long offset;

  /** The size of both domains at the last fixpoint, or more than that. */
  private final TrailedLong size;

  public Offset(IntVariable x, IntVariable y, long offset) {
    super(Priority.CHEAP);
    this.x = x;
    this.y = y;
    this.offset = offset;
    size = new TrailedLong(x.store().engine.trail(), 0);
  }

  @Override
  protected void subscribe() {
    x.watch(Event.DOMAIN, this);
    y.watch(Event.DOMAIN, this);
  }

  @Override
  protected Outcome propagate() {
    if ((x.isWord() && y.isWord()) || !x.isSmall() || !y.isSmall()) {
      return Outcome.fixpointIf(copy(y, x, offset) && copy(x, y, -offset));
    }
    // If one domain holds the other, equal sizes spare a walk over all the holes.
    boolean nested = x.size() == size.get() || y.size() == size.get();
    boolean consistent =
        x.between(y.min() + offset, y.max() + offset)
            && y.between(x.min() - offset, x.max() - offset)
            && ((nested && x.size() == y.size()) || (copy(y, x, offset) && copy(x, y, -offset)));
    size.set(x.size());
    return Outcome.fixpointIf(consistent);
  }

  /** Removes from the target every value that is not a value of the source plus the offset. */
  public static boolean copy(IntVariable source, IntVariable target, long offset) {
    if (source.isWord() && target.isWord()) {
      return target.keepWindow(source.min() + offset, source.window(source.min()));
    }
    if (!source.isSmall()) {
      return target.restrict(source.domain().shift(Endpoint.of(offset)));
    }
    if (!target.between(source.min() + offset, source.max() + offset)) {
      return false;
    }
    for (long end = source.runEnd(source.min()); end < source.max(); ) {
      long start = source.next(end);
      if (!target.removeRange(end + 1 + offset, start - 1 + offset)) {
        return false;
      }
      end = source.runEnd(start);
    }
    return true;
  }

  @Override
  public boolean restate(FlatModel model) {
    boolean small = model.knows(x) && model.knows(y);
    if (small) {
      model.zero(Literals.TRUE, model.terms().plus(1, y).plus(offset).plus(-1, x));
    }
    return small;
  }
}
