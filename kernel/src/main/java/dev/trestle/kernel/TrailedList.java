package dev.trestle.kernel;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list that grows at its end and shrinks again on backtracking. */
public final class TrailedList<E> implements Iterable<E>, Undoable {
  private final Trail trail;
  private final List<E> elements = new ArrayList<>();

  public TrailedList(Trail trail) {
    this.trail = trail;
  }

  public void add(E element) {
    trail.save(this, null);
    elements.add(element);
  }

  public E get(int index) {
    return elements.get(index);
  }

  public int size() {
    return elements.size();
  }

  public boolean isEmpty() {
    return elements.isEmpty();
  }

  /** A copy that later changes leave alone. */
  public List<E> snapshot() {
    return new ArrayList<>(elements);
  }

  @Override
  public Iterator<E> iterator() {
    return elements.iterator();
  }

  @Override
  public void undo(@Nullable Object saved) {
    elements.remove(elements.size() - 1);
  }
}
