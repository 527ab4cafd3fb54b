package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.List;

/**
 * The slow path: reasons with {@link Span}s of any size, and gives way to a propagator on {@code
 * long}s as soon as the bounds allow one.
 */
abstract class WidePropagator extends Propagator {
  /** Bounds longer than this are not worth keeping, and repeated squaring must stop somewhere. */
  static final int MAX_BOUND_BITS = 1 << 16;

  private final List<IntVariable> variables;

  WidePropagator(List<IntVariable> variables) {
    super(Priority.LINEAR);
    this.variables = variables;
  }

  /** Returns false on a conflict. Exact when all variables are fixed. */
  abstract boolean narrow();

  /** Whether {@link #handOver} can take it from here. */
  abstract boolean canHandOver();

  /** Posts the same constraint in a faster form. */
  abstract boolean handOver();

  /** Narrows once first, which often bounds the result and so spares the slow path altogether. */
  final boolean install() {
    return ((allSmall() && canHandOver()) || narrow()) && (canHandOver() ? handOver() : post(this));
  }

  @Override
  protected final void subscribe() {
    for (IntVariable variable : variables) {
      variable.watch(Event.BOUNDS | Event.FIXED, this);
    }
  }

  @Override
  protected final Outcome propagate() {
    if (canHandOver()) {
      return Outcome.entailedIf(handOver());
    }
    boolean settled = variables.stream().allMatch(IntVariable::isFixed);
    return settled ? Outcome.entailedIf(narrow()) : Outcome.repeatIf(narrow());
  }

  final boolean allSmall() {
    for (IntVariable variable : variables) {
      if (!variable.isSmall()) {
        return false;
      }
    }
    return true;
  }

  final boolean post(Propagator successor) {
    variables.get(0).store().engine().post(successor);
    return true;
  }

  /** Restricts a variable, but passes over huge bounds that would only make it longer. */
  static boolean narrow(IntVariable variable, IntegerSet allowed) {
    Span hull = allowed.hull().intersect(variable.span());
    int bits = Math.max(hull.low().bitLength(), hull.high().bitLength());
    if (bits <= MAX_BOUND_BITS || hull.isEmpty() || variable.span().isFinite()) {
      return variable.restrict(allowed);
    }
    if (!hull.isPoint()) {
      return true;
    }
    Powers.requireHoldable(bits);
    return variable.restrict(allowed);
  }

  static boolean narrow(IntVariable variable, Span allowed) {
    return narrow(variable, IntegerSet.of(allowed));
  }
}
