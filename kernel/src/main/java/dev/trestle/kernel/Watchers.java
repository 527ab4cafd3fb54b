package dev.trestle.kernel;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The propagators that listen to one variable, and the events that each wants.
 *
 * <p>Events are bits, ordered from the commonest to the rarest, and each implies the commonest. The
 * subscriptions are sorted into three parts by that order, so that an event reads only a prefix.
 */
public final class Watchers extends Restorable {
  /** Every change. */
  public static final int ANY = 1;

  /** The last change that a variable can have. The two bits between are the store's to define. */
  public static final int FINAL = 8;

  static final int EVENT_BITS = 4;
  private static final int ID_SHIFT = EVENT_BITS + PropagationQueue.RANK_BITS;
  private static final int[] NONE = {};

  private final PropagationQueue queue;

  /** Each has a propagator's number, its rank and its events. */
  private int[] entries = NONE;

  private int anyEnd;
  private int middleEnd;
  private int size;

  public Watchers(Engine engine) {
    queue = engine.queue;
  }

  /** Subscribes a propagator that has been posted, until the present state is undone. */
  public void add(Trail trail, int events, Propagator propagator) {
    if (size == entries.length) {
      entries = Arrays.copyOf(entries, Math.max(4, 2 * size));
    }
    trail.save(this, anyEnd, middleEnd, size);
    // Each later part makes room by moving its first entry to its end.
    int free = size++;
    if (events != FINAL) {
      entries[free] = entries[middleEnd];
      free = middleEnd++;
    }
    if ((events & ANY) != 0) {
      entries[free] = entries[anyEnd];
      free = anyEnd++;
    }
    entries[free] = propagator.id << ID_SHIFT | propagator.rank << EVENT_BITS | events;
  }

  @Override
  public void restore(long oldAnyEnd, long oldMiddleEnd, long oldSize) {
    if (anyEnd != oldAnyEnd) {
      entries[--anyEnd] = entries[middleEnd - 1];
    }
    if (middleEnd != oldMiddleEnd) {
      entries[--middleEnd] = entries[size - 1];
    }
    size--;
  }

  public void wake(int events) {
    int end = events >= FINAL ? size : events > ANY ? middleEnd : anyEnd;
    for (int i = 0; i < end; i++) {
      int entry = entries[i];
      if ((entry & events) != 0) {
        queue.wake(entry >>> ID_SHIFT, entry >> EVENT_BITS & (1 << PropagationQueue.RANK_BITS) - 1);
      }
    }
  }

  /** Forgets the retired propagators until the present state is undone, so no event reads them. */
  public void dropRetired(Trail trail) {
    int[] all = entries;
    int oldAnyEnd = anyEnd;
    int oldMiddleEnd = middleEnd;
    int oldSize = size;
    if (size == 0) {
      return;
    }
    // Saved among the words, since the order matters: later subscriptions are undone first.
    trail.save(
        new Restorable() {
          @Override
          public void restore(long first, long second, long third) {
            entries = all;
            anyEnd = oldAnyEnd;
            middleEnd = oldMiddleEnd;
            size = oldSize;
          }
        },
        0,
        0,
        0);
    entries = new int[oldSize];
    anyEnd = 0;
    middleEnd = 0;
    size = 0;
    for (int i = 0; i < oldSize; i++) {
      if (!queue.isRetired(all[i] >>> ID_SHIFT)) {
        entries[size++] = all[i];
        anyEnd = i < oldAnyEnd ? size : anyEnd;
        middleEnd = i < oldMiddleEnd ? size : middleEnd;
      }
    }
  }

  public boolean isEmpty() {
    return size == 0;
  }

  /**
   * Whether some propagator wants every change, or only the last, and so is likely to look at
   * single values.
   */
  public boolean heedsValues() {
    return anyEnd > 0 || size > middleEnd;
  }

  /** The distinct propagators that are not yet entailed. */
  public Set<Propagator> active() {
    Set<Propagator> active = new LinkedHashSet<>();
    for (int i = 0; i < size; i++) {
      if (!queue.isRetired(entries[i] >>> ID_SHIFT)) {
        active.add(queue.get(entries[i] >>> ID_SHIFT));
      }
    }
    return active;
  }

  /**
   * The weighted degree: 1 for each active subscription, plus {@code perFailure} for each failure
   * of its propagator.
   */
  public long weight(int perFailure) {
    long weight = 0;
    for (int i = 0; i < size; i++) {
      int id = entries[i] >>> ID_SHIFT;
      weight += queue.isRetired(id) ? 0 : 1 + perFailure * queue.get(id).failures;
    }
    return weight;
  }
}
