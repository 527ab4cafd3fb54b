package dev.trestle.fd.learning;

/**
 * {@code guard -> sum of weights times terms <= limit}, with positive weights and no overflow. A
 * term is a view, or the complement of a literal that counts 1 if it holds.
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

  public static long least(EventLog log, int term) {
    return isLiteral(term) ? (log.literals.isTrue(~term) ? 1 : 0) : log.bound[term];
  }

  public static long greatest(EventLog log, int term) {
    return isLiteral(term) ? (log.literals.isFalse(~term) ? 0 : 1) : -log.bound[term ^ 1];
  }

  public int size() {
    return terms.length;
  }

  public Inequality guardedBy(int newGuard) {
    return new Inequality(newGuard, terms, weights, limit);
  }

  /** That the sum is above the limit, under another guard. */
  public Inequality negation(int newGuard) {
    int[] opposites = new int[terms.length];
    long newLimit = -limit - 1;
    for (int i = 0; i < terms.length; i++) {
      opposites[i] = opposite(terms[i]);
      newLimit += isLiteral(terms[i]) ? weights[i] : 0;
    }
    return new Inequality(newGuard, opposites, weights, newLimit);
  }

  /** Whether the present bounds alone keep the sum within its limit. */
  public boolean isEntailed(EventLog log) {
    long greatest = 0;
    for (int i = 0; i < terms.length; i++) {
      greatest += weights[i] * greatest(log, terms[i]);
    }
    return greatest <= limit;
  }
}
