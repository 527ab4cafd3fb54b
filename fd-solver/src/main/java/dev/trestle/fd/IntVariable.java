package dev.trestle.fd;

import dev.trestle.fd.domain.Bits;
import dev.trestle.fd.domain.BitsetHoles;
import dev.trestle.fd.domain.ChunkHoles;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Holes;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.learning.History;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.Watchers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An integer variable. Its methods narrow the domain, save it on the trail, and wake the
 * propagators that watch it. Each returns false if the domain would become empty.
 */
public final class IntVariable extends IntDomain implements Indexed {
  /** The greatest magnitude of a small value. Three of them add up without overflow. */
  public static final long LIMIT = 1L << 61;

  private final FdStore store;
  private final Trail trail;
  private final int index;
  final Watchers watchers;

  /** The disequalities on the variable, which fire when it is fixed and need no queue. */
  @Nullable Exclusions exclusions;

  /** Is told of each change before it is made, while a search that learns follows the variable. */
  private @Nullable History history;

  private long savedIn = -1;

  private @Nullable StallDetector stallDetector;

  @Nullable IntVariable mergedInto;
  long conflicts;

  IntVariable(FdStore store, int index) {
    this.store = store;
    this.trail = store.engine.trail();
    this.index = index;
    this.watchers = new Watchers(store.engine);
  }

  @Override
  public int index() {
    return index;
  }

  public FdStore store() {
    return store;
  }

  /** The variable that stands for all those that were merged with this one. */
  public IntVariable representative() {
    IntVariable root = this;
    while (root.mergedInto != null) {
      root = root.mergedInto;
    }
    return root;
  }

  /** Wakes the propagator on any of these {@link Event} bits. */
  public void watch(int events, Propagator propagator) {
    watchers.add(trail, events, propagator);
  }

  public @Nullable History history() {
    return history;
  }

  /** Sets the history that logs each change. Backtracking does not undo this. */
  public void setHistory(@Nullable History newHistory) {
    history = newHistory;
  }

  Exclusions exclusions() {
    exclusions = exclusions == null ? new Exclusions(this, trail) : exclusions;
    return exclusions;
  }

  public boolean atLeast(long bound) {
    if (wide != null) {
      return restrict(Span.atLeast(Endpoint.of(bound)));
    }
    if (bound <= min) {
      return true;
    }
    if (bound > max) {
      return store.conflict(this, Relation.GE, bound);
    }
    if (history != null) {
      history.raised(bound);
    }
    return raise(bound);
  }

  private boolean raise(long bound) {
    return bits != 0
        ? commitWord(bits & Bits.from(bound - base))
        : commitInterval(ceiling(bound), max);
  }

  public boolean atMost(long bound) {
    if (wide != null) {
      return restrict(Span.atMost(Endpoint.of(bound)));
    }
    if (bound >= max) {
      return true;
    }
    if (bound < min) {
      return store.conflict(this, Relation.LE, bound);
    }
    if (history != null) {
      history.lowered(bound);
    }
    return lower(bound);
  }

  private boolean lower(long bound) {
    return bits != 0
        ? commitWord(bits & Bits.upTo(bound - base))
        : commitInterval(min, holes == null ? bound : holes.floor(bound));
  }

  public boolean between(long low, long high) {
    return atLeast(low) && atMost(high);
  }

  public boolean fix(long value) {
    if (wide != null) {
      return restrict(Span.of(value, value));
    }
    if (!contains(value)) {
      return store.conflict(this, Relation.EQ, value);
    }
    if (min == max) {
      return true;
    }
    if (history != null) {
      history.fixed(value);
    }
    return bits != 0 ? commit(value, value, 1L << (value - base)) : commitInterval(value, value);
  }

  public boolean remove(long value) {
    if (bits == 0) {
      return !contains(value) || removeRange(value, value);
    }
    long bit = value - base;
    return bit >>> 6 != 0 || removeBits(1L << bit);
  }

  /** Removes {@code start + i} for each bit {@code i} of the pattern. */
  public boolean removePattern(long start, long pattern) {
    if (bits != 0) {
      return removeBits(shifted(pattern, start - base));
    }
    for (long rest = pattern; rest != 0; rest &= rest - 1) {
      if (!remove(start + Long.numberOfTrailingZeros(rest))) {
        return false;
      }
    }
    return true;
  }

  /** 1 if {@link #removePattern} may remove something, and 0 if it cannot. */
  long mayMeet(long start, long pattern) {
    long common = bits & Long.rotateLeft(pattern, (int) (start - base));
    // The top bit of (w | -w) is set unless w is 0. So this is common != 0 || bits == 0,
    // unbranched.
    return (common | -common | ~(bits | -bits)) >>> TOP_BIT;
  }

  /** Keeps only the values of a word domain that are in a {@link #window}. */
  public boolean keepWindow(long start, long window) {
    return removeBits(~shifted(window, start - base));
  }

  private boolean removeBits(long mask) {
    if ((bits & mask) == 0) {
      return true;
    }
    long kept = bits & ~mask;
    if (history != null) {
      return removeLogged(history, mask);
    }
    return kept == 0 ? store.conflict(this, Relation.NE, min) : commitWord(kept);
  }

  /**
   * Removes values and logs each. If all must go, the least is left to last, and the conflict is
   * about that one.
   */
  private boolean removeLogged(History log, long mask) {
    long kept = (bits & ~mask) == 0 ? Long.lowestOneBit(bits) : bits & ~mask;
    for (long gone = bits & ~kept; gone != 0; gone &= gone - 1) {
      log.removed(base + Long.numberOfTrailingZeros(gone));
    }
    return (kept == bits || commitWord(kept))
        && ((kept & mask) == 0 || store.conflict(this, Relation.NE, min));
  }

  public boolean removeRange(long from, long to) {
    if (wide != null) {
      return restrict(IntegerSet.range(from, to).complement());
    }
    if (from > to || to < min || from > max) {
      return true;
    }
    if (from <= min && to >= max) {
      return (history == null || removeRange(min + 1, max))
          && store.conflict(this, Relation.NE, min);
    }
    if (history != null && bits == 0 && !history.removedRange(from, to)) {
      store.engine.post(new Gap(this, from, to));
      return true;
    }
    if (history != null && bits != 0) {
      return removeBits(Bits.between(Math.max(from, min) - base, Math.min(to, max) - base));
    }
    if (from <= min) {
      return raise(to + 1);
    }
    if (to >= max) {
      return lower(from - 1);
    }
    if (bits != 0) {
      return removeBits(Bits.between(from - base, to - base));
    }
    if (ceiling(from) > to) {
      return true;
    }
    Holes changed = (holes == null ? defaultHoles() : holes).without(from, to);
    if (changed != holes) {
      represent(changed, null);
    }
    return commitInterval(min, max);
  }

  private Holes defaultHoles() {
    return max - min < BitsetHoles.DEFAULT_MAX_SPAN
        ? new BitsetHoles(trail, min, max, true)
        : new ChunkHoles(min, max);
  }

  public boolean restrict(Span span) {
    return wide != null
        ? restrict(IntegerSet.of(span))
        : between(span.low().saturated(), span.high().saturated());
  }

  public boolean restrict(IntegerSet allowed) {
    if (wide != null) {
      return restrictWide(wide, wide.intersect(allowed));
    }
    if (!restrict(allowed.hull())) {
      return false;
    }
    List<Span> chunks = allowed.chunks();
    for (int i = 1; i < chunks.size(); i++) {
      if (!removeRange(
          chunks.get(i - 1).high().plus(1).saturated(), chunks.get(i).low().plus(-1).saturated())) {
        return false;
      }
    }
    return true;
  }

  private boolean restrictWide(IntegerSet before, IntegerSet kept) {
    if (kept.isEmpty()) {
      return store.conflict(this, Relation.NE, before.hull().low().saturated());
    }
    if (kept.equals(before)) {
      return true;
    }
    Span hull = kept.hull();
    long low = hull.low().saturated();
    long high = hull.high().saturated();
    if (low >= -LIMIT && high <= LIMIT) {
      boolean chunked = kept.chunks().size() > 1 && high - low >= BitsetHoles.DEFAULT_MAX_SPAN;
      represent(chunked ? ChunkHoles.of(kept) : null, null);
      return commitInterval(low, high) && (chunked || restrict(kept));
    }
    represent(null, kept);
    if (hull.isPoint()) {
      return commit(LIMIT + 1, LIMIT + 1, 0);
    }
    if (!isStalled()) {
      watchers.wake(hull.equals(before.hull()) ? Event.DOMAIN : Event.DOMAIN | Event.BOUNDS);
    }
    return true;
  }

  /**
   * Switches a small domain to another representation, which must start with every value between
   * the bounds.
   */
  void useHoles(Holes full) {
    Holes filled = full;
    for (long end = runEnd(min); end < max; end = runEnd(next(end))) {
      filled = filled.without(end + 1, next(end) - 1);
    }
    represent(filled, null);
    store(min, max, 0);
  }

  private void represent(@Nullable Holes newHoles, @Nullable IntegerSet newWide) {
    Holes oldHoles = holes;
    IntegerSet oldWide = wide;
    trail.onUndo(
        () -> {
          holes = oldHoles;
          wide = oldWide;
        });
    holes = newHoles;
    wide = newWide;
  }

  private boolean commitWord(long kept) {
    return commit(
        base + Long.numberOfTrailingZeros(kept),
        base + TOP_BIT - Long.numberOfLeadingZeros(kept),
        kept);
  }

  private boolean commitInterval(long low, long high) {
    long word =
        high - low > TOP_BIT ? 0 : holes == null ? Bits.upTo(high - low) : holes.asWord(low, high);
    if (word != 0) {
      // The base needs no trailing: undoing this step clears the bits that give it meaning.
      base = low;
      return commit(low, high, word);
    }
    if (high - low >= BitsetHoles.DEFAULT_MAX_SPAN && isStalled()) {
      store(low, high, 0);
      return true;
    }
    return commit(low, high, 0);
  }

  /** Every change ends here: it is saved for backtracking, and then the watchers are woken. */
  private boolean commit(long newMin, long newMax, long newBits) {
    int events =
        Event.DOMAIN
            | (newMin != min ? Event.MIN : 0)
            | (newMax != max ? Event.MAX : 0)
            | (newMin == newMax ? Event.FIXED : 0);
    store(newMin, newMax, newBits);
    if (newMin == newMax && exclusions != null) {
      store.fixedValues.push(exclusions);
    }
    watchers.wake(events);
    return true;
  }

  private void store(long newMin, long newMax, long newBits) {
    long epoch = trail.epoch();
    if (savedIn != epoch) {
      savedIn = epoch;
      trail.save(this, min, max, bits);
    }
    min = newMin;
    max = newMax;
    bits = newBits;
    if (history != null) {
      history.settled(newMin, newMax);
    }
  }

  private boolean isStalled() {
    if (store.engine.cause() == null) {
      return false;
    }
    if (stallDetector == null) {
      stallDetector = new StallDetector();
    }
    return store.reportIf(stallDetector.isStalled(store.engine, store.variables().size()));
  }

  @Override
  public String toString() {
    return "x" + index + " in " + domain();
  }
}
