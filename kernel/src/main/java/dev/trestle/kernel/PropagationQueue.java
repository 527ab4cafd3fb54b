package dev.trestle.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The propagators of an engine by number, and a first-in, first-out list of those that wait at each
 * priority. Waking one touches only these arrays, and never the propagator itself.
 */
final class PropagationQueue extends Restorable {
  static final int RANK_BITS = 3;
  private static final int MAX_PROPAGATORS = 1 << (Integer.SIZE - RANK_BITS - Watchers.EVENT_BITS);

  // Waking sets the lowest bit of a state, whatever the state is.
  private static final byte IDLE = 0;
  private static final byte WOKEN = 1;
  private static final byte RUNNING = 2;
  private static final byte RETIRED = 4;

  private static final int RANKS = Priority.values().length;

  private final Trail trail;
  private @Nullable Propagator[] propagators = new Propagator[64];
  private byte[] states = new byte[64];

  // The lists are linked by number. The first numbers stand for their heads, one for each rank.
  private int[] next = new int[64];
  private final int[] tails = IntStream.range(0, RANKS).toArray();
  private int count = RANKS;

  /** Bit {@code r} is set while the list of rank {@code r} holds something. */
  private int occupied;

  private int[] retired = new int[64];
  private int retiredCount;
  private long savedIn = -1;

  PropagationQueue(Trail trail) {
    this.trail = trail;
  }

  /** Gives a propagator a number until the present state is undone, unless it has one. */
  void enrol(Propagator propagator) {
    if (propagator.id < count && propagators[propagator.id] == propagator) {
      return;
    }
    if (count == states.length) {
      if (count == MAX_PROPAGATORS) {
        throw new Refusal("a problem may have at most " + MAX_PROPAGATORS + " propagators");
      }
      propagators = Arrays.copyOf(propagators, 2 * count);
      states = Arrays.copyOf(states, 2 * count);
      next = Arrays.copyOf(next, 2 * count);
      retired = Arrays.copyOf(retired, 2 * count);
    }
    save();
    propagator.queue = this;
    propagator.id = count;
    states[count] = IDLE;
    propagators[count++] = propagator;
  }

  Propagator get(int id) {
    return requireNonNull(propagators[id]);
  }

  int count() {
    return count;
  }

  List<Propagator> active() {
    List<Propagator> active = new ArrayList<>();
    for (int id = RANKS; id < count; id++) {
      if (!isRetired(id)) {
        active.add(get(id));
      }
    }
    return active;
  }

  boolean isEmpty() {
    return occupied == 0;
  }

  /** Whether a propagator waits at one of the ranks that have a bit in a mask. */
  boolean hasAny(int ranks) {
    return (occupied & ranks) != 0;
  }

  boolean isRetired(int id) {
    return states[id] >= RETIRED;
  }

  void wake(int id, int rank) {
    byte state = states[id];
    states[id] = (byte) (state | WOKEN);
    if (state == IDLE) {
      append(id, rank);
    }
  }

  private void append(int id, int rank) {
    next[tails[rank]] = id;
    tails[rank] = id;
    occupied |= 1 << rank;
  }

  /** Takes out the propagator that is to run next, and returns its number. */
  int start() {
    int rank = Integer.numberOfTrailingZeros(occupied);
    int id = next[rank];
    next[rank] = next[id];
    if (id == tails[rank]) {
      tails[rank] = rank;
      occupied &= occupied - 1;
    }
    states[id] = RUNNING;
    return id;
  }

  void finish(int id, Outcome outcome) {
    if (outcome == Outcome.ENTAILED) {
      save();
      states[id] = RETIRED;
      retired[retiredCount++] = id;
    } else if (outcome == Outcome.NO_FIXPOINT && states[id] != RUNNING) {
      states[id] = WOKEN;
      append(id, get(id).rank);
    } else {
      states[id] = IDLE;
    }
  }

  void clear() {
    while (!isEmpty()) {
      states[start()] = IDLE;
    }
  }

  private void save() {
    if (savedIn != trail.epoch()) {
      savedIn = trail.epoch();
      trail.save(this, count, retiredCount, 0);
    }
  }

  @Override
  public void restore(long oldCount, long oldRetiredCount, long unused) {
    for (int k = (int) oldRetiredCount; k < retiredCount; k++) {
      states[retired[k]] = IDLE;
    }
    retiredCount = (int) oldRetiredCount;
    while (count > oldCount) {
      propagators[--count] = null;
    }
  }
}
