package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Inequality.asTerm;
import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.isPositive;
import static dev.trestle.fd.learning.Views.isPositiveView;
import static dev.trestle.fd.learning.Views.viewOf;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.History;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.IntList;
import java.util.Arrays;

/**
 * Collects a sum of variables and literals, and compares it with zero. Callers keep its magnitude
 * within a {@code long}. The arithmetic is checked, so one that does not gets an exception, and
 * never a wrong row.
 */
public final class Terms {
  private final EventLog log;
  private final IntList terms = new IntList();
  private long[] weights = new long[4];
  private long constant;

  public Terms(EventLog log) {
    this.log = log;
  }

  public Terms plus(long value) {
    constant = Math.addExact(constant, value);
    return this;
  }

  public Terms plus(long weight, IntVariable x) {
    if (x.isFixed()) {
      return plus(Math.multiplyExact(weight, x.min()));
    }
    History history = x.history();
    if (history == null || history.isBinary()) {
      return plus(Math.multiplyExact(weight, x.min()))
          .plusLiteral(weight, log.literals().atLeast(x, x.max()));
    }
    return plusTerm(weight, viewOf(x));
  }

  public Terms plusLiteral(long weight, int literal) {
    return plusTerm(weight, asTerm(literal));
  }

  /** Adds a term of an {@link Inequality}. */
  public Terms plusTerm(long weight, int term) {
    long least = Inequality.least(log, term);
    if (least == Inequality.greatest(log, term)) {
      return plus(Math.multiplyExact(weight, least));
    }
    if (terms.size() == weights.length) {
      weights = Arrays.copyOf(weights, 2 * weights.length);
    }
    // It is kept as the variable or the unnegated literal, so that equal terms meet.
    boolean negated = isLiteral(term) ? !isPositive(literalOf(term)) : !isPositiveView(term);
    plus(negated && isLiteral(term) ? weight : 0);
    weights[terms.size()] = negated ? Math.negateExact(weight) : weight;
    terms.add(negated ? opposite(term) : term);
    return this;
  }

  /** Its terms are in a fixed order, and each comes once. */
  public Inequality atMostZero() {
    return compare(1);
  }

  public Inequality atLeastZero() {
    return compare(-1);
  }

  private Inequality compare(int sign) {
    long[] keys = new long[terms.size()];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (long) terms.get(i) << Integer.SIZE | i;
    }
    Arrays.sort(keys);
    int[] merged = new int[keys.length];
    long[] sizes = new long[keys.length];
    long limit = Math.multiplyExact(constant, -sign);
    int count = 0;
    for (int k = 0; k < keys.length; ) {
      int term = terms.get((int) keys[k]);
      long weight = 0;
      for (; k < keys.length && terms.get((int) keys[k]) == term; k++) {
        weight = Math.addExact(weight, Math.multiplyExact(weights[(int) keys[k]], sign));
      }
      if (weight != 0) {
        limit = Math.subtractExact(limit, weight < 0 && isLiteral(term) ? weight : 0);
        merged[count] = weight < 0 ? opposite(term) : term;
        sizes[count++] = Math.absExact(weight);
      }
    }
    return count == keys.length
        ? new Inequality(Literals.TRUE, merged, sizes, limit)
        : new Inequality(
            Literals.TRUE, Arrays.copyOf(merged, count), Arrays.copyOf(sizes, count), limit);
  }
}
