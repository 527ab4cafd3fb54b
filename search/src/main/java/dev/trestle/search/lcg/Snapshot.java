package dev.trestle.search.lcg;

import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Literals;
import java.io.Serializable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A solution as the learner sees it: the values of its variables and literals. It guides phases and
 * neighbourhoods. It is immutable, so threads may share it.
 */
public final class Snapshot implements Serializable {
  private static final long serialVersionUID = 1;

  private final long[] values;
  private final BitSet trueLiterals = new BitSet();

  /** What a better solution had to reach, when this one was found. */
  final long objective;

  /** Keeps the array, which has a value for the index of each variable. */
  Snapshot(long[] values, Literals literals, int[] booleans, long objective) {
    this.values = values;
    this.objective = objective;
    for (int literal : booleans) {
      trueLiterals.set(literals.isTrue(literal) ? literal : negate(literal));
    }
  }

  /** The one with the lower objective, or the first if they tie. */
  static @Nullable Snapshot better(@Nullable Snapshot first, @Nullable Snapshot second) {
    return first == null || (second != null && second.objective < first.objective) ? second : first;
  }

  /** A variable that was made later counts as being as low as it can. */
  long value(IntVariable x) {
    return x.index() < values.length ? values[x.index()] : x.min();
  }

  /** The literal or its negation, whichever holds here. */
  int agreeing(int literal, Literals literals) {
    IntVariable x = literals.variable(literal);
    boolean holds =
        x == null ? !trueLiterals.get(negate(literal)) : literals.holdsAt(literal, value(x));
    return holds ? literal : negate(literal);
  }
}
