package dev.trestle.fd.learning;

import java.util.function.IntToLongFunction;

/**
 * A guarded linear inequality, {@code guard -> sum of weights times terms <= limit}, with positive
 * weights.
 *
 * <p>A <em>term</em> is a {@linkplain Views view}, or a literal that counts 1 if it holds. Views
 * are numbered from 0 up, and {@link #asTerm} gives literals the negative numbers.
 */
@SuppressWarnings("ArrayRecordComponent") // They are never changed, and never compared.
public record Inequality(int guard, int[] terms, long[] weights, long limit) {
  public static boolean isLiteral(int term) {
    return term < 0;
  }

  /** The negation of a view, or the term of the opposite literal. */
  public static int opposite(int term) {
    return term ^ 1;
  }

  /** The term that counts 1 if a literal holds, and otherwise 0. */
  public static int asTerm(int literal) {
    return ~literal;
  }

  /** The literal of a term for which {@link #isLiteral} holds. */
  public static int literalOf(int term) {
    return ~term;
  }

  public static long least(EventLog log, int term) {
    return isLiteral(term) ? (log.literals.isTrue(literalOf(term)) ? 1 : 0) : log.bound[term];
  }

  public static long greatest(EventLog log, int term) {
    return isLiteral(term)
        ? (log.literals.isFalse(literalOf(term)) ? 0 : 1)
        : -log.bound[opposite(term)];
  }

  public int size() {
    return terms.length;
  }

  public Inequality guardedBy(int newGuard) {
    return new Inequality(newGuard, terms, weights, limit);
  }

  /** The inequality which says that the sum is above the limit, under another guard. */
  public Inequality negation(int newGuard) {
    int[] opposites = new int[terms.length];
    long newLimit = -1 - limit;
    for (int i = 0; i < terms.length; i++) {
      opposites[i] = opposite(terms[i]);
      newLimit = Math.addExact(newLimit, isLiteral(terms[i]) ? weights[i] : 0);
    }
    return new Inequality(newGuard, opposites, weights, newLimit);
  }

  /** Whether the present bounds alone keep the sum within its limit. */
  public boolean isEntailed(EventLog log) {
    return excess(term -> greatest(log, term)) <= 0;
  }

  /** How far the sum is over its limit at some values of its terms. It throws on overflow. */
  public long excess(IntToLongFunction valueOf) {
    long excess = Math.negateExact(limit);
    for (int i = 0; i < terms.length; i++) {
      excess = Math.addExact(excess, Math.multiplyExact(weights[i], valueOf.applyAsLong(terms[i])));
    }
    return excess;
  }

  /**
   * Throws unless the limit plus the greatest size of each weighted term fits in 64 bits. No slack
   * and no partial sum exceeds that while the bounds only narrow.
   */
  public void checkMagnitude(EventLog log) {
    long total = Math.absExact(limit);
    for (int i = 0; i < terms.length; i++) {
      long size = Math.max(-least(log, terms[i]), greatest(log, terms[i]));
      total = Math.addExact(total, Math.multiplyExact(weights[i], size));
    }
  }
}
