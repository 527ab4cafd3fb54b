package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.List;

/**
 * The base of propagators for domains that may overflow a {@code long}. It computes with {@link
 * Span}s of any size, and replaces itself by a fast propagator as soon as the bounds allow one.
 */
abstract class WidePropagator extends Propagator implements Explainer {
  /** An unbounded domain is given no bound of more bits than this. */
  static final int MAX_BOUND_BITS = 1 << 16;

  /**
   * A product or a power gives an unbounded domain no bound of more bits than this. Otherwise
   * repeated squaring would never end.
   */
  static final int MAX_GROWN_BITS = 1 << 10;

  /** A product or a power that is longer than this is not computed, and stays a constraint. */
  static final int MAX_RESULT_BITS = 1 << 22;

  /** A propagator that runs more often than this for one fixpoint is probably in a cycle. */
  private static final int MAX_RUNS = 16;

  private final List<IntVariable> variables;
  private long round = -1;
  private int runs;

  WidePropagator(List<IntVariable> variables) {
    this(Priority.LINEAR, variables);
  }

  WidePropagator(Priority priority, List<IntVariable> variables) {
    super(priority);
    this.variables = variables;
  }

  /** Returns false on a conflict. Exact when all variables are fixed. */
  abstract boolean narrow();

  /** Whether the bounds now allow the faster form. */
  abstract boolean canHandOver();

  /** Posts the same constraint in a faster form. */
  abstract boolean handOver();

  /**
   * Posts the constraint. It narrows once first, which often bounds the result, so that the faster
   * form can be posted at once.
   */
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
    Engine engine = variables.get(0).store().engine();
    engine.limits().check();
    runs = round == engine.round() ? runs + 1 : 1;
    round = engine.round();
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

  /**
   * Applies a bound that follows linearly from others. In a cycle such bounds can grow
   * geometrically, so after many runs only short ones are taken.
   */
  final boolean narrow(IntVariable variable, Span allowed) {
    return narrow(variable, IntegerSet.of(allowed), runs > MAX_RUNS ? Long.SIZE : MAX_BOUND_BITS);
  }

  /** Applies a bound that follows from a product or a power of other bounds. */
  static boolean narrowNonlinear(IntVariable variable, IntegerSet allowed) {
    return narrow(variable, allowed, MAX_GROWN_BITS);
  }

  static boolean narrowNonlinear(IntVariable variable, Span allowed) {
    return narrowNonlinear(variable, IntegerSet.of(allowed));
  }

  /**
   * Restricts a variable, but passes over huge bounds of an unbounded one. That loses pruning and
   * no solution: a conflict is still found, and a single value is still taken.
   */
  private static boolean narrow(IntVariable variable, IntegerSet allowed, int maxGrownBits) {
    Span present = variable.span();
    if (present.isFinite() || longestEnd(allowed) <= maxGrownBits) {
      return variable.restrict(allowed);
    }
    IntegerSet kept = allowed.intersect(variable.domain());
    Span hull = kept.hull();
    int maxBits = hull.isFinite() ? MAX_BOUND_BITS : maxGrownBits;
    if (kept.isEmpty() || hull.isPoint() || longestEnd(kept) <= maxBits) {
      return variable.restrict(kept);
    }
    Span brief =
        new Span(
            hull.low().bitLength() <= maxBits ? hull.low() : present.low(),
            hull.high().bitLength() <= maxBits ? hull.high() : present.high());
    // Bounds that run away are a stall, which the simplex may be able to end.
    variable.store().reportIf(!hull.isFinite() && !brief.equals(hull));
    return variable.restrict(brief);
  }

  private static int longestEnd(IntegerSet set) {
    int bits = 0;
    for (Span chunk : set.chunks()) {
      bits = Math.max(bits, chunk.bitLength());
    }
    return bits;
  }

  @Override
  public final void explain(Atom atom, int payload, Reason reason) {
    explainFailure(payload, reason);
  }

  /** It seldom runs in a search, so its reason is just the domains of its variables. */
  @Override
  public final void explainFailure(int payload, Reason reason) {
    variables.forEach(reason::domain);
  }
}
