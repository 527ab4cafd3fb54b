package dev.trestle.real.nonlinear;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** {@code result = x * y}. A quotient is a product read backwards. */
public final class Multiplication extends Nonlinear {
  private final RealVariable x;
  private final RealVariable y;
  private final TrailedLong shared;

  public Multiplication(RealVariable x, RealVariable y, RealVariable result) {
    super(result, List.of(x, y));
    this.x = x;
    this.y = y;
    this.shared = new TrailedLong(store.engine().trail(), 0);
  }

  @Override
  public Interval image(List<Interval> box) {
    return box.get(0).times(box.get(1));
  }

  @Override
  public List<Interval> gradient(List<Interval> box) {
    return List.of(box.get(1), box.get(0));
  }

  @Override
  protected @Nullable Outcome simplify() {
    Rational left = x.fixedValue();
    Rational right = y.fixedValue();
    if (left != null && store.affords(left, 1)) {
      return become(result, LinearForm.of(y).times(left));
    }
    return right != null && store.affords(right, 1)
        ? become(result, LinearForm.of(x).times(right))
        : null;
  }

  @Override
  protected boolean contractOperands() {
    return narrow(x, result.interval().factorsWithin(y.interval(), x.interval()))
        && narrow(y, result.interval().factorsWithin(x.interval(), y.interval()));
  }

  @Override
  public boolean isLinearInEffect() {
    return x.interval().isTight() || y.interval().isTight();
  }

  /** One bound on the other factor is enough to hem the product in from both sides. */
  @Override
  protected boolean shareConstants() {
    RealVariable constant = x.interval().isTight() ? x : y;
    RealVariable other = constant == x ? y : x;
    Interval range = other.interval();
    int side = range.low() >= 0 || (range.high() > 0 && Double.isFinite(range.low())) ? -1 : 1;
    double anchor = side < 0 ? Math.min(0, range.low()) : Math.max(0, range.high());
    if (shared.get() == 1 || Double.isInfinite(anchor)) {
      return true;
    }
    shared.set(1);
    return envelope(constant, other, anchor, side, store::assume);
  }

  /** {@code (a - p) * (b - q)}, which is linear given a variable for {@code a * b}. */
  private static LinearForm<RealVariable> shifted(
      RealVariable product, RealVariable a, Rational p, RealVariable b, Rational q) {
    return new LinearForm.Builder<RealVariable>()
        .add(product, Rational.ONE)
        .add(a, q.negate())
        .add(b, p.negate())
        .add(p.multiply(q))
        .build();
  }

  /** The four inequalities of McCormick (1976). */
  @Override
  public boolean relax(BiPredicate<LinearForm<RealVariable>, Relation> reader) {
    return envelope(x, y, y.interval().low(), -1, reader)
        && envelope(x, y, y.interval().high(), 1, reader);
  }

  /** For each end {@code e} of {@code a}, the sign of {@code (a - e) * (b - anchor)} is known. */
  private boolean envelope(
      RealVariable a,
      RealVariable b,
      double anchor,
      int anchorSide,
      BiPredicate<LinearForm<RealVariable>, Relation> reader) {
    Interval range = a.interval();
    for (int side = -1; side <= 1; side += 2) {
      double end = side < 0 ? range.low() : range.high();
      if (Double.isFinite(end) && Double.isFinite(anchor)) {
        LinearForm<RealVariable> product =
            shifted(result, a, Rounding.exactly(end), b, Rounding.exactly(anchor));
        if (!reader.test(product, Relation.GE.scaledBy(side * anchorSide))) {
          return false;
        }
      }
    }
    return true;
  }
}
