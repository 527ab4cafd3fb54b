package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Span;
import java.util.List;

/** {@code z = |x|} on integers of any size. */
final class WideAbsolute extends WidePropagator {
  private final IntVariable x;
  private final IntVariable z;

  WideAbsolute(IntVariable x, IntVariable z) {
    super(List.of(x, z));
    this.x = x;
    this.z = z;
  }

  @Override
  boolean canHandOver() {
    return allSmall();
  }

  @Override
  boolean handOver() {
    return post(new Absolute(x, z));
  }

  @Override
  boolean narrow() {
    return z.restrict(x.domain().mapChunks(Span::abs))
        && x.restrict(z.domain().union(z.domain().negate()));
  }
}
