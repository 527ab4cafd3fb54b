package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Span;
import java.util.List;

/** {@code z = max(x, y)}, or mirrored the minimum, on integers of any size. */
final class WideExtremum extends WidePropagator {
  private final IntVariable x;
  private final IntVariable y;
  private final IntVariable z;
  private final boolean mirrored;

  WideExtremum(IntVariable x, IntVariable y, IntVariable z, boolean mirrored) {
    super(List.of(x, y, z));
    this.x = x;
    this.y = y;
    this.z = z;
    this.mirrored = mirrored;
  }

  @Override
  boolean canHandOver() {
    return allSmall();
  }

  @Override
  boolean handOver() {
    return post(new Extremum(List.of(x, y), z, mirrored));
  }

  @Override
  boolean narrow() {
    Span a = view(x.span());
    Span b = view(y.span());
    return z.restrict(view(new Span(a.low().max(b.low()), a.high().max(b.high()))))
        && narrowOperand(x, b)
        && narrowOperand(y, a);
  }

  private boolean narrowOperand(IntVariable operand, Span other) {
    Span result = view(z.span());
    return operand.restrict(
        view(other.high().isBelow(result.low()) ? result : Span.atMost(result.high())));
  }

  private Span view(Span span) {
    return mirrored ? span.negate() : span;
  }
}
