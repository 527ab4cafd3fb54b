package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code z = |x|} for small variables: bounds consistent, and domain consistent on words. */
final class Absolute extends Propagator implements Restatable {
  private final IntVariable x;
  private final IntVariable z;

  Absolute(IntVariable x, IntVariable z) {
    super(Priority.CHEAP);
    this.x = x;
    this.z = z;
  }

  @Override
  protected void subscribe() {
    x.watch(Event.DOMAIN, this);
    z.watch(Event.DOMAIN, this);
  }

  @Override
  protected Outcome propagate() {
    if (!z.between(Math.max(0, Math.max(x.min(), -x.max())), Math.max(-x.min(), x.max()))
        || !x.between(-z.max(), z.max())) {
      return Outcome.FAILED;
    }
    if (!x.isWord() || !z.isWord()) {
      return Outcome.repeatIf(x.removeRange(1 - z.min(), z.min() - 1));
    }
    return Outcome.repeatIf(keepMirrored(x, z) && keepMirrored(z, x));
  }

  /** Keeps the values of the target that the source holds with either sign. */
  private static boolean keepMirrored(IntVariable source, IntVariable target) {
    long start = target.min();
    return target.keepWindow(start, source.window(start) | source.mirroredWindow(-start));
  }

  @Override
  public boolean restate(FlatModel model) {
    if (x.isWord() && z.isWord()) {
      model.function(x, z, Math::abs);
    }
    if (x.min() >= 0 || x.max() <= 0) {
      model.zero(Literals.TRUE, model.terms().plus(x.min() >= 0 ? 1 : -1, x).plus(-1, z));
    } else {
      Extremum magnitude = Extremum.magnitude(x, z);
      x.store().engine().post(magnitude);
      magnitude.restate(model);
    }
    return true;
  }
}
