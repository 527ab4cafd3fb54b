package dev.trestle.fd.learning;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Relation;

/** A statement about one variable, such as {@code x >= 5}. The relation is GE, LE, EQ or NE. */
public record Atom(IntVariable variable, Relation relation, long value) {
  /** The same statement about {@code other}, which is this variable plus an offset. */
  public Atom shiftedTo(IntVariable other, long offset) {
    return new Atom(other, relation, value + offset);
  }

  public boolean holdsAt(long candidate) {
    return relation.holds(Long.compare(candidate, value));
  }
}
