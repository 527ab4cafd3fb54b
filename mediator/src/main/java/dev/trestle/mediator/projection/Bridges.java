package dev.trestle.mediator.projection;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedList;
import dev.trestle.kernel.Undoable;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.simplex.Bound;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The bridges: constraints that an integer and a real are equal. The real at the end of a bridge is
 * the <em>twin</em> of the integer.
 */
public final class Bridges {
  private final FdStore fd;
  private final RealStore reals;
  private final Trail trail;
  private final Projector projector;

  private final TrailedList<Bridge> all;
  private final Map<IntVariable, RealVariable> twins = new HashMap<>();
  private final Map<RealVariable, IntVariable> integers = new HashMap<>();

  /** Reals that were stated to be equal, as a forest whose roots are the oldest. */
  private final Map<RealVariable, RealVariable> aliases = new HashMap<>();

  /** The reals that a bridge with a tolerance holds near an integer. */
  private final Map<RealVariable, Nearby> nearby = new HashMap<>();

  /** The integers that were made for a real that had to be whole. */
  private final Map<IntVariable, RealVariable> implied = new HashMap<>();

  private Flow flow = Flow.AS_NEEDED;
  private final Undoable restoreFlow = saved -> flow = (Flow) requireNonNull(saved);
  private long narrowings;

  /** What crosses the bridges. A search holds things back for a while, to save time. */
  public enum Flow {
    NOTHING,
    VALUES,
    BOUNDS,
    /** Values, and with projection on bounds too, if the real solver has any use for them. */
    AS_NEEDED
  }

  /** An integer that a real is no further from than the tolerance. */
  record Nearby(IntVariable integer, Rational tolerance) {}

  Bridges(FdStore fd, RealStore reals, Projector projector) {
    this.fd = fd;
    this.reals = reals;
    this.projector = projector;
    this.trail = fd.engine().trail();
    this.all = new TrailedList<>(trail);
  }

  public boolean isEmpty() {
    return all.isEmpty();
  }

  boolean carryValues() {
    return flow != Flow.NOTHING;
  }

  boolean carryBounds() {
    return flow == Flow.BOUNDS || (flow == Flow.AS_NEEDED && projector.needsBounds());
  }

  /** How often the real solver has narrowed an integer. */
  public long narrowings() {
    return narrowings;
  }

  /** Restricts an integer to what the real solver allows. */
  boolean narrow(IntVariable integer, Span allowed) {
    Span before = integer.span();
    narrowings += before.intersect(allowed).equals(before) ? 0 : 1;
    return integer.restrict(allowed);
  }

  public RealVariable representative(RealVariable real) {
    RealVariable root = real;
    for (RealVariable parent = aliases.get(root); parent != null; parent = aliases.get(root)) {
      root = parent;
    }
    return root;
  }

  public @Nullable RealVariable twinOf(IntVariable integer) {
    return twins.get(integer.representative());
  }

  public @Nullable IntVariable integerOf(RealVariable real) {
    return integers.get(representative(real));
  }

  @Nullable Nearby nearestOf(RealVariable real) {
    IntVariable exact = integerOf(real);
    return exact != null ? new Nearby(exact, Rational.ZERO) : nearby.get(representative(real));
  }

  /** The twin, with a new bridge if there is none yet. */
  public RealVariable twin(IntVariable integer) {
    RealVariable twin = twinOf(integer);
    if (twin == null) {
      twin = reals.newVariable();
      build(integer.representative(), twin);
    }
    return twin;
  }

  public LinearForm<RealVariable> twin(LinearForm<IntVariable> form) {
    return FdStore.simplify(form).substitute(integer -> LinearForm.of(twin(integer)));
  }

  /** The integer end, with a new bridge if there is none yet. The real must be surely integral. */
  public IntVariable integer(RealVariable real) {
    IntVariable integer = integerOf(real);
    if (integer == null) {
      integer = fd.newVariable();
      trail.put(implied, integer, real);
      build(integer, representative(real));
    }
    return integer;
  }

  private void build(IntVariable integer, RealVariable real) {
    Bridge bridge = new Bridge(this, integer, real);
    all.add(bridge);
    trail.put(twins, integer, real);
    trail.put(integers, real, integer);
    fd.engine().post(bridge);
    projector.built(integer, real);
  }

  /** Posts that the two are equal. Two bridges that share one end unify their other ends. */
  public boolean connect(IntVariable integer, RealVariable real) {
    RealVariable twin = twinOf(integer);
    IntVariable other = integerOf(real);
    if (twin != null) {
      return reals.post(LinearForm.difference(twin, real), Relation.EQ);
    }
    if (other != null) {
      return merge(integer, other);
    }
    build(integer.representative(), representative(real));
    return true;
  }

  /** Posts that the two differ by at most a positive tolerance. */
  public boolean connect(IntVariable integer, RealVariable real, Rational tolerance) {
    Nearby earlier = nearby.get(representative(real));
    boolean sameInteger =
        earlier != null && earlier.tolerance.add(tolerance).compareTo(Rational.ONE) < 0;
    if (earlier != null && sameInteger && !merge(integer, earlier.integer)) {
      return false;
    }
    trail.put(nearby, representative(real), new Nearby(integer, tolerance));
    projector.bridged(integer.representative(), representative(real));
    return window(integer, real, new Bound(tolerance.negate(), false), new Bound(tolerance, false));
  }

  /** Posts that {@code integer - real} lies between two bounds. */
  public boolean window(IntVariable integer, RealVariable real, Bound low, Bound high) {
    Relation above = low.strict() ? Relation.GT : Relation.GE;
    Relation below = high.strict() ? Relation.LT : Relation.LE;
    fd.engine().post(new Window(integer, real, low.value(), above, high.value(), below));
    LinearForm<RealVariable> gap = LinearForm.difference(twin(integer), real);
    return reals.post(gap.plus(low.value().negate()), above)
        && reals.post(gap.plus(high.value().negate()), below);
  }

  /** Posts that fixing the real takes its value, or those near it, from the integer. */
  public void exclude(IntVariable integer, RealVariable real, Rational tolerance) {
    fd.engine().post(new Antibridge(integer, real, tolerance));
  }

  /** Makes two integers one, and their twins too. */
  boolean merge(IntVariable first, IntVariable second) {
    IntVariable a = first.representative();
    IntVariable b = second.representative();
    RealVariable twinA = twins.get(a);
    RealVariable twinB = twins.get(b);
    if (!fd.merge(a, b)) {
      return false;
    }
    RealVariable twin = twinA != null ? twinA : twinB;
    if (a == b || twin == null) {
      return true;
    }
    trail.put(twins, a.representative(), twin);
    projector.bridged(a, twin);
    projector.bridged(b, twin);
    return twinA == null
        || twinB == null
        || reals.post(LinearForm.difference(twinA, twinB), Relation.EQ);
  }

  /** Takes note that two reals were stated to be equal. */
  boolean alias(RealVariable first, RealVariable second) {
    RealVariable a = representative(first);
    RealVariable b = representative(second);
    if (a == b) {
      return true;
    }
    RealVariable root = a.index() < b.index() ? a : b;
    IntVariable integerA = integers.get(a);
    IntVariable integerB = integers.get(b);
    trail.put(aliases, root == a ? b : a, root);
    IntVariable integer = integerA != null ? integerA : integerB;
    if (integer == null) {
      return true;
    }
    trail.put(integers, root, integer);
    projector.bridged(integer.representative(), a);
    projector.bridged(integer.representative(), b);
    return integerA == null || integerB == null || merge(integerA, integerB);
  }

  /** After a change to a fuller flow, call {@link #wakeAll} to pass on what was held back. */
  public void setFlow(Flow newFlow) {
    if (flow != newFlow) {
      trail.save(restoreFlow, flow);
      flow = newFlow;
    }
  }

  public void wakeAll() {
    for (int i = 0; i < all.size(); i++) {
      fd.engine().schedule(all.get(i));
    }
  }

  /** The two ends of each bridge. */
  public void forEach(BiConsumer<IntVariable, RealVariable> action) {
    all.snapshot().forEach(bridge -> action.accept(bridge.integer, bridge.real));
  }

  /** The integers within both the exact bounds and the interval of a real. */
  static Span integersIn(RealVariable real) {
    Span span = integersIn(real.interval());
    Bound lower = real.lower();
    Bound upper = real.upper();
    if (lower != null) {
      span =
          span.intersect(
              IntegerSet.satisfying(lower.strict() ? Relation.GT : Relation.GE, lower.value())
                  .hull());
    }
    return upper == null
        ? span
        : span.intersect(
            IntegerSet.satisfying(upper.strict() ? Relation.LT : Relation.LE, upper.value())
                .hull());
  }

  public static Span integersIn(Interval range) {
    return new Span(
        Double.isFinite(range.low())
            ? Endpoint.of(Rounding.exactly(Math.ceil(range.low())))
            : Endpoint.INF,
        Double.isFinite(range.high())
            ? Endpoint.of(Rounding.exactly(Math.floor(range.high())))
            : Endpoint.SUP);
  }
}
