package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.CdclOptions.OPTIONS;
import static dev.trestle.fd.learning.Literals.idOf;

import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Clause database reduction, which keeps the learned clauses within a fixed amount of memory. From
 * time to time it deletes half of the candidates: those with the greatest product of LBD and time
 * since last use.
 */
final class ClauseDeletion {

  private static final int DELETED = -1;

  private final Clauses clauses;
  private final EventLog log;
  private int interval = OPTIONS.firstReduction();
  private int learnedSince;
  private long learnedWords;

  ClauseDeletion(Clauses clauses) {
    this.clauses = clauses;
    log = clauses.log;
  }

  /** Counts a new clause. */
  void learned(int size) {
    clauses.clock++;
    learnedSince++;
    learnedWords += Clauses.HEADER + size;
  }

  /** The stores must be at a fixpoint. */
  void reduceIfDue() {
    if (learnedSince < interval && learnedWords < OPTIONS.maxClauseWords()) {
      return;
    }
    int[] arena = clauses.arena;
    IntList candidates = new IntList();
    boolean full = learnedWords >= OPTIONS.maxClauseWords() * 3L / 4;
    for (int clause = 0; clause < clauses.top; clause = next(clause)) {
      int lbd = arena[clause + Clauses.LBD];
      boolean valued =
          lbd <= OPTIONS.glueLbd() || (lbd <= OPTIONS.tierTwoLbd() && age(clause) < 2 * interval);
      if (lbd > 0 && (full || !valued) && reasonFor(clause) < 0) {
        candidates.add(clause);
      }
    }
    long[] keys = new long[candidates.size()];
    for (int i = 0; i < keys.length; i++) {
      int clause = candidates.get(i);
      long badness =
          Math.min(
              Integer.MAX_VALUE, (age(clause) + 1L) * Math.min(32, arena[clause + Clauses.LBD]));
      keys[i] = badness << Integer.SIZE | clause;
    }
    Arrays.sort(keys);
    for (int i = keys.length / 2; i < keys.length; i++) {
      arena[(int) keys[i] + Clauses.LBD] = DELETED;
    }
    log.store().engine().statistics().add(Counter.DELETED_CLAUSES, keys.length - keys.length / 2);
    compact();
    learnedSince = 0;
    interval = Math.min(OPTIONS.longestReduction(), interval + OPTIONS.reductionGrowth());
  }

  private int next(int clause) {
    return clause + Clauses.HEADER + clauses.arena[clause + Clauses.SIZE];
  }

  /**
   * The clauses learned since this one was last used. The mask keeps that right if the clock
   * overflows.
   */
  private int age(int clause) {
    return (clauses.clock - clauses.arena[clause + Clauses.USED]) & Integer.MAX_VALUE;
  }

  /** The event below the root that a clause is the reason for, or -1. */
  private int reasonFor(int clause) {
    int first = clauses.arena[clause + Clauses.HEADER];
    int event = log.literals.isTrue(first) ? log.literals.event[idOf(first)] : -1;
    return event >= log.rootSize
            && log.causeOf[event] == clauses.id()
            && log.payloadOf[event] == clause
        ? event
        : -1;
  }

  /**
   * Moves the surviving clauses together. It also drops clauses that are satisfied at the root, and
   * literals that are false there.
   */
  private void compact() {
    int[] arena = clauses.arena;
    Literals literals = log.literals;
    int kept = 0;
    learnedWords = 0;
    for (int clause = 0, end; clause < clauses.top; clause = end) {
      end = next(clause);
      int event = reasonFor(clause);
      if (event < 0 && (arena[clause + Clauses.LBD] == DELETED || holdsAtRoot(clause))) {
        continue;
      }
      int length = Clauses.HEADER + 2;
      System.arraycopy(arena, clause, arena, kept, length);
      for (int k = clause + length; k < end; k++) {
        if (!literals.isFalse(arena[k]) || literals.event[idOf(arena[k])] >= log.rootSize) {
          arena[kept + length++] = arena[k];
        }
      }
      arena[kept + Clauses.SIZE] = length - Clauses.HEADER;
      arena[kept + Clauses.CURSOR] = 2;
      if (event >= 0) {
        log.payloadOf[event] = kept;
      }
      learnedWords += arena[kept + Clauses.LBD] > 0 ? length : 0;
      kept += length;
    }
    clauses.top = kept;
    clauses.reattach();
  }

  private boolean holdsAtRoot(int clause) {
    for (int k = clause + Clauses.HEADER; k < next(clause); k++) {
      int literal = clauses.arena[k];
      if (log.literals.isTrue(literal) && log.literals.event[idOf(literal)] < log.rootSize) {
        return true;
      }
    }
    return false;
  }

  /** The ids of the literals that clauses mention. */
  BitSet literalsInUse() {
    BitSet used = new BitSet();
    for (int clause = 0; clause < clauses.top; clause = next(clause)) {
      for (int k = clause + Clauses.HEADER; k < next(clause); k++) {
        used.set(idOf(clauses.arena[k]));
      }
    }
    return used;
  }
}
