package dev.trestle.kernel;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The trail: the undo log by which all stores backtrack. A mark is a plain number, so dropping one
 * costs nothing.
 *
 * <p>There are two logs, one of words and one of objects. Each field is saved in only one of them,
 * so their relative order does not matter.
 */
public final class Trail {
  private static final int WORDS = 3;
  private static final int INITIAL_CAPACITY = 64;

  private @Nullable Restorable[] wordOwners = new Restorable[INITIAL_CAPACITY];
  private long[] words = new long[WORDS * INITIAL_CAPACITY];
  private int wordCount;

  private @Nullable Undoable[] objectOwners = new Undoable[INITIAL_CAPACITY];
  private @Nullable Object[] objects = new Object[INITIAL_CAPACITY];
  private int objectCount;

  private long epoch;
  private long barrier;

  /** Changes at every mark and every undo. State needs saving only once in an epoch. */
  public long epoch() {
    return epoch;
  }

  /**
   * The epoch of the newest mark. An object that was created since is unreachable after an undo, so
   * its changes need no trailing.
   */
  public long barrier() {
    return barrier;
  }

  public long mark() {
    barrier = ++epoch;
    return (long) wordCount << Integer.SIZE | objectCount;
  }

  /** Takes back every change since the mark, which stays valid. */
  public void undoTo(long mark) {
    int wordFloor = (int) (mark >>> Integer.SIZE);
    for (int i = wordCount - 1; i >= wordFloor; i--) {
      requireNonNull(wordOwners[i])
          .restore(words[WORDS * i], words[WORDS * i + 1], words[WORDS * i + 2]);
    }
    wordCount = wordFloor;
    int objectFloor = (int) mark;
    while (objectCount > objectFloor) {
      int top = --objectCount;
      requireNonNull(objectOwners[top]).undo(objects[top]);
      objectOwners[top] = null;
      objects[top] = null;
    }
    barrier = ++epoch;
  }

  /**
   * Gives up the newest mark without undoing, and forgets the entries that only it needed.
   *
   * @param olderBarrier the {@link #barrier()} of the mark that is now the newest
   */
  public void release(long mark, long olderBarrier) {
    barrier = olderBarrier;
    int kept = (int) mark;
    for (int i = kept; i < objectCount; i++) {
      Undoable owner = requireNonNull(objectOwners[i]);
      Object saved = objects[i];
      objectOwners[i] = null;
      objects[i] = null;
      if (owner.birth() < olderBarrier) {
        objectOwners[kept] = owner;
        objects[kept++] = saved;
      }
    }
    objectCount = kept;
  }

  public void save(Restorable owner, long first, long second, long third) {
    int top = wordCount;
    if (top == wordOwners.length) {
      words = Arrays.copyOf(words, 2 * WORDS * top);
      wordOwners = Arrays.copyOf(wordOwners, 2 * top);
    }
    wordOwners[top] = owner;
    words[WORDS * top] = first;
    words[WORDS * top + 1] = second;
    words[WORDS * top + 2] = third;
    wordCount = top + 1;
  }

  public void save(Undoable owner, @Nullable Object saved) {
    if (objectCount == objectOwners.length) {
      objects = Arrays.copyOf(objects, 2 * objectCount);
      objectOwners = Arrays.copyOf(objectOwners, 2 * objectCount);
    }
    objectOwners[objectCount] = owner;
    objects[objectCount++] = saved;
  }

  /** Makes all changes final, and frees what was saved. No mark may be in use. */
  public void commit() {
    Arrays.fill(objectOwners, 0, objectCount, null);
    Arrays.fill(objects, 0, objectCount, null);
    objectCount = 0;
    wordCount = 0;
  }

  /** Runs the action when the present state is undone. For changes off the hot path. */
  public void onUndo(Runnable action) {
    save(saved -> action.run(), null);
  }

  /** Puts an entry in a map until the present state is undone. */
  public <K, V> void put(Map<K, V> map, K key, V value) {
    V previous = map.put(key, value);
    onUndo(
        () -> {
          if (previous == null) {
            map.remove(key);
          } else {
            map.put(key, previous);
          }
        });
  }
}
