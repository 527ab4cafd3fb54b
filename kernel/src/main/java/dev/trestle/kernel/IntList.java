package dev.trestle.kernel;

import java.util.Arrays;

/** A growing list of {@code int}s that boxes nothing. */
public final class IntList {
  private static final int[] NONE = {};

  private int[] elements = NONE;
  private int size;

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public int get(int index) {
    assert index < size;
    return elements[index];
  }

  public void set(int index, int element) {
    assert index < size;
    elements[index] = element;
  }

  public void add(int element) {
    if (size == elements.length) {
      elements = Arrays.copyOf(elements, 2 * size + 4);
    }
    elements[size++] = element;
  }

  public int last() {
    return elements[size - 1];
  }

  public int removeLast() {
    return elements[--size];
  }

  /** Keeps the first so many. */
  public void truncate(int newSize) {
    assert newSize <= size;
    size = newSize;
  }

  public void clear() {
    size = 0;
  }

  public int[] toArray() {
    return Arrays.copyOf(elements, size);
  }
}
