package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;

/**
 * What the consumer of a Boolean will accept. Evaluation may then skip the choices that lead only
 * to the other value, and post a constraint instead of branching on it.
 */
public enum Want {
  ANY,
  TRUE,
  FALSE;

  Want opposite() {
    return this == ANY ? ANY : this == TRUE ? FALSE : TRUE;
  }

  /** Whether a value is certain to be rejected. */
  boolean rejects(TermNode value) {
    return (this == TRUE && value == Compound.FALSE) || (this == FALSE && value == Compound.TRUE);
  }
}
