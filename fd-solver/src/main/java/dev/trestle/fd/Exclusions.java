package dev.trestle.fd;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.kernel.Trail;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * Forward checking for the disequalities and all-different groups of one variable: once it is
 * fixed, the values that it forbids are removed from the others.
 *
 * <p>Disequalities with the same other variable are fused into a bit pattern. When the owner takes
 * the value {@code v}, bit {@code i} forbids {@code v + origin + i}, so the three constraints
 * between two queens cost one shift and one mask.
 */
final class Exclusions {
  /** How far back a new disequality looks for one to fuse with. Keeps posting linear. */
  private static final int FUSION_WINDOW = 256;

  private final IntVariable owner;
  private final Trail trail;

  private IntVariable[] others = {};
  private long[] origins = {};
  private long[] patterns = {};
  private int size;

  private IntVariable[][] groups = {};

  /** Set once it holds something that was posted below the root of a search that learns. */
  private boolean conditional;

  Exclusions(IntVariable owner, Trail trail) {
    this.owner = owner;
    this.trail = trail;
  }

  /** Records {@code other != owner + offset}. */
  void add(IntVariable other, long offset) {
    noteLevel();
    for (int i = size - 1; i >= Math.max(0, size - FUSION_WINDOW); i--) {
      if (others[i] == other && fuse(i, offset)) {
        return;
      }
    }
    if (size == others.length) {
      others = Arrays.copyOf(others, 2 * size + 4);
      origins = Arrays.copyOf(origins, others.length);
      patterns = Arrays.copyOf(patterns, others.length);
    }
    others[size] = other;
    origins[size] = offset;
    patterns[size++] = 1;
    trail.onUndo(() -> size--);
  }

  private boolean fuse(int entry, long offset) {
    long origin = origins[entry];
    long pattern = patterns[entry];
    long shift = offset - origin;
    if (shift >= Long.SIZE || -shift > Long.numberOfLeadingZeros(pattern)) {
      return false;
    }
    origins[entry] = Math.min(origin, offset);
    patterns[entry] = shift >= 0 ? pattern | 1L << shift : pattern << -shift | 1;
    trail.onUndo(
        () -> {
          origins[entry] = origin;
          patterns[entry] = pattern;
        });
    return true;
  }

  private void noteLevel() {
    EventLog log = owner.store().log();
    if (log != null && log.level() > 0 && !conditional) {
      conditional = true;
      trail.onUndo(() -> conditional = false);
    }
  }

  boolean isEmpty() {
    return size == 0 && groups.length == 0;
  }

  List<IntVariable[]> groupsLed() {
    List<IntVariable[]> led = new ArrayList<>();
    for (IntVariable[] group : groups) {
      if (group[0] == owner) {
        led.add(group);
      }
    }
    return led;
  }

  void join(IntVariable[] group) {
    noteLevel();
    IntVariable[][] before = groups;
    groups = Arrays.copyOf(before, before.length + 1);
    groups[before.length] = group;
    trail.onUndo(() -> groups = before);
  }

  /** Removes what the owner's value forbids. */
  boolean fire() {
    owner.store().setPayload(conditional ? FixedValues.UNEXPLAINED : owner.index());
    if (!owner.isSmall()) {
      return fireWide();
    }
    long value = owner.min();
    for (int from = 0; from < size; from += Long.SIZE) {
      if (!firePatterns(value, from, Math.min(size, from + Long.SIZE))) {
        return false;
      }
    }
    for (IntVariable[] group : groups) {
      for (int from = 0; from < group.length; from += Long.SIZE) {
        if (!fireGroup(value, group, from, Math.min(group.length, from + Long.SIZE))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * The processor cannot predict whether a domain holds a value. So the hits are first collected as
   * bits, without any branch.
   */
  private boolean firePatterns(long value, int from, int to) {
    long hits = 0;
    for (int i = from; i < to; i++) {
      hits |= others[i].mayMeet(value + origins[i], patterns[i]) << i;
    }
    for (; hits != 0; hits &= hits - 1) {
      int i = from + Long.numberOfTrailingZeros(hits);
      if (!others[i].removePattern(value + origins[i], patterns[i])) {
        return false;
      }
    }
    return true;
  }

  private boolean fireGroup(long value, IntVariable[] group, int from, int to) {
    long hits = 0;
    for (int i = from; i < to; i++) {
      hits |= group[i].mayMeet(value, 1) << i;
    }
    for (; hits != 0; hits &= hits - 1) {
      IntVariable other = group[from + Long.numberOfTrailingZeros(hits)];
      if (other != owner && !other.remove(value)) {
        return false;
      }
    }
    return true;
  }

  private boolean fireWide() {
    Endpoint value = owner.span().low();
    return holdsForAll(
        (other, offset) ->
            other.restrict(IntegerSet.of(Span.point(value.plus(offset))).complement()));
  }

  /** Whether the owner must differ from a variable that has this representative. */
  boolean separatesFrom(IntVariable representative) {
    return !holdsForAll((other, offset) -> offset != 0 || other.representative() != representative);
  }

  /** Counts the entries that can still remove a value. */
  int degree() {
    int degree = 0;
    for (int i = 0; i < size; i++) {
      degree += others[i].isFixed() ? 0 : Long.bitCount(patterns[i]);
    }
    for (IntVariable[] group : groups) {
      for (IntVariable other : group) {
        if (other != owner && !other.isFixed()) {
          degree++;
          break;
        }
      }
    }
    return degree;
  }

  private boolean holdsForAll(BiPredicate<IntVariable, Long> test) {
    for (int i = 0; i < size; i++) {
      for (long rest = patterns[i]; rest != 0; rest &= rest - 1) {
        if (!test.test(others[i], origins[i] + Long.numberOfTrailingZeros(rest))) {
          return false;
        }
      }
    }
    for (IntVariable[] group : groups) {
      for (IntVariable other : group) {
        if (other != owner && !test.test(other, 0L)) {
          return false;
        }
      }
    }
    return true;
  }
}
