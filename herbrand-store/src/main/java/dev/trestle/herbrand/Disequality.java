package dev.trestle.herbrand;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stored constraint that the terms of at least one pair differ. */
public final class Disequality {
  private final List<Pair> pairs;
  private final @Nullable Object type;
  boolean active = true;

  Disequality(List<Pair> pairs, @Nullable Object type) {
    this.pairs = List.copyOf(pairs);
    this.type = type;
  }

  /** Each pair has an unbound variable on the left, or else a foreign term on one side. */
  public List<Pair> pairs() {
    return pairs;
  }

  /** What the poster said about the types of the terms. The store only carries it along. */
  public @Nullable Object type() {
    return type;
  }
}
