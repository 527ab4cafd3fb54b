package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The clause database, with unit propagation by two watched literals (Moskewicz et al., 2001).
 * Backtracking leaves the watches as they are.
 *
 * <p>The problem's binary clauses and at-most-one groups need no watches: they are lists of what
 * each literal implies. The payload of an event is the offset of its clause in the arena, or {@code
 * ~premise} if it came from such a list.
 */
final class Clauses extends LogReader {
  // In the arena, a clause is a header of four words and then its literals. The first two literals
  // are watched.
  static final int SIZE = 0;

  /** The LBD of a learned clause, or zero for a clause of the problem. */
  static final int LBD = 1;

  /** The {@link #clock} when the clause was last used in a reason. */
  static final int USED = 2;

  /** Where the last search for a new watch ended (Gent, 2013). */
  static final int CURSOR = 3;

  static final int HEADER = 4;

  private static final int[] EMPTY = {1};

  int[] arena = new int[1024];

  /** The end of the used part of the arena. */
  int top;

  /** How many clauses have been learned. */
  int clock;

  // Both are indexed by the literal that has become true. The first word of a list is its end.
  /**
   * Pairs of a clause and its blocker: another of its literals. If that is true, the clause need
   * not be read.
   */
  private int[][] watches = {};

  /** The implied literals, and {@code ~index} for each at-most-one group. */
  private int[][] implied = {};

  private final List<int[]> groups = new ArrayList<>();

  /** When an implication fails, the true literal that contradicts its conclusion. */
  private int clash;

  Clauses(EventLog log) {
    super(log, Priority.VALUES);
  }

  private static int[][] withRoom(int[][] lists, int literal) {
    int[][] grown = Arrays.copyOf(lists, 2 * literal + 2);
    Arrays.fill(grown, lists.length, grown.length, EMPTY);
    return grown;
  }

  private void watch(int literal, int clause, int blocker) {
    int trigger = negate(literal);
    if (trigger >= watches.length) {
      watches = withRoom(watches, trigger);
    }
    int[] list = watches[trigger];
    int end = list[0];
    if (end == list.length) {
      list = Arrays.copyOf(list, 2 * end + 3);
      watches[trigger] = list;
    }
    list[end] = clause;
    list[end + 1] = blocker;
    list[0] = end + 2;
  }

  private void imply(int premise, int entry) {
    if (premise >= implied.length) {
      implied = withRoom(implied, premise);
    }
    int[] list = implied[premise];
    if (list[0] == list.length) {
      list = Arrays.copyOf(list, 2 * list.length + 1);
      implied[premise] = list;
    }
    list[list[0]++] = entry;
  }

  /** Adds a clause of the problem, of two open literals. */
  void addBinary(int first, int second) {
    start();
    imply(negate(first), second);
    imply(negate(second), first);
  }

  /** Adds that at most one of some distinct open literals holds. */
  void addAtMostOne(int[] group) {
    start();
    for (int literal : group) {
      imply(literal, ~groups.size());
    }
    groups.add(group);
  }

  /** Adds a clause that will watch its first two literals, and returns its offset in the arena. */
  int add(IntList clause, int lbd) {
    start();
    int start = top;
    top += HEADER + clause.size();
    if (top > arena.length) {
      arena = Arrays.copyOf(arena, top + top / 2);
    }
    arena[start + SIZE] = clause.size();
    arena[start + LBD] = lbd;
    arena[start + USED] = clock;
    arena[start + CURSOR] = 2;
    for (int i = 0; i < clause.size(); i++) {
      arena[start + HEADER + i] = clause.get(i);
    }
    attach(start);
    return start;
  }

  private void attach(int clause) {
    watch(arena[clause + HEADER], clause, arena[clause + HEADER + 1]);
    watch(arena[clause + HEADER + 1], clause, arena[clause + HEADER]);
  }

  /** Watches the clauses afresh, after they have moved. */
  void reattach() {
    for (int literal = 0; literal < watches.length; literal++) {
      int[] list = watches[literal];
      if (list.length > 4 * list[0] + 16) {
        watches[literal] = EMPTY;
      } else if (list[0] > 1) {
        list[0] = 1;
      }
    }
    for (int clause = 0; clause < top; clause += HEADER + arena[clause + SIZE]) {
      attach(clause);
    }
  }

  @Override
  protected Outcome propagate() {
    for (; head < log.size; head++) {
      for (int literal = log.literal[head];
          literal != Literals.END;
          literal = literals.next[idOf(literal)]) {
        if ((literal < implied.length && !followImplications(literal))
            || (literal < watches.length && !visitWatches(literal))) {
          return Outcome.FAILED;
        }
      }
    }
    return Outcome.FIXPOINT;
  }

  private boolean followImplications(int premise) {
    int[] list = implied[premise];
    store.setPayload(~premise);
    for (int i = 1; i < list[0]; i++) {
      int entry = list[i];
      if (entry >= 0 ? !conclude(entry) : !excludeOthers(groups.get(~entry), premise)) {
        return false;
      }
    }
    return true;
  }

  private boolean excludeOthers(int[] group, int premise) {
    for (int other : group) {
      if (other != premise && !conclude(negate(other))) {
        return false;
      }
    }
    return true;
  }

  private boolean conclude(int literal) {
    byte truth = literals.truth[literal];
    if (truth == 0) {
      literals.assign(literal);
    } else if (truth < 0) {
      clash = negate(literal);
    }
    return truth >= 0;
  }

  private boolean visitWatches(int trigger) {
    int[] list = watches[trigger];
    int end = list[0];
    if (end == 1) {
      return true;
    }
    log.charge(end >> 3);
    int[] words = arena;
    byte[] truth = literals.truth;
    int kept = 1;
    for (int i = 1; i < end; i += 2) {
      int clause = list[i];
      int blocker = list[i + 1];
      if (truth[blocker] <= 0) {
        int first = clause + HEADER;
        // One watched literal has just become false. Exclusive or cancels it, and leaves the other.
        blocker = words[first] ^ words[first + 1] ^ negate(trigger);
        if (truth[blocker] <= 0) {
          int found = findWatch(words, truth, clause);
          words[first] = blocker;
          if (found >= 0) {
            words[first + 1] = words[found];
            words[found] = negate(trigger);
            watch(words[first + 1], clause, blocker);
            continue;
          }
          words[first + 1] = negate(trigger);
          store.setPayload(clause);
          if (truth[blocker] < 0) {
            System.arraycopy(list, i, list, kept, end - i);
            list[0] = kept + end - i;
            return false;
          }
          literals.assign(blocker);
          truth = literals.truth;
        }
      }
      list[kept++] = clause;
      list[kept++] = blocker;
    }
    list[0] = kept;
    return true;
  }

  /** The position of a literal that is neither watched nor false, or -1. */
  private static int findWatch(int[] words, byte[] truth, int clause) {
    int first = clause + HEADER;
    int cursor = first + words[clause + CURSOR];
    int end = first + words[clause + SIZE];
    for (int k = cursor; k < end; k++) {
      if (truth[words[k]] >= 0) {
        words[clause + CURSOR] = k - first;
        return k;
      }
    }
    for (int k = first + 2; k < cursor; k++) {
      if (truth[words[k]] >= 0) {
        words[clause + CURSOR] = k - first;
        return k;
      }
    }
    return -1;
  }

  @Override
  void explain(int event, long needed, Reason reason) {
    int payload = log.payloadOf[event];
    if (payload < 0) {
      reason.literal(~payload);
    } else {
      addFalseLiterals(payload, 1, reason);
    }
  }

  @Override
  void explainFailure(int payload, Reason reason) {
    if (payload < 0) {
      reason.literal(~payload);
      reason.literal(clash);
    } else {
      addFalseLiterals(payload, 0, reason);
    }
  }

  private void addFalseLiterals(int clause, int from, Reason reason) {
    arena[clause + USED] = clock;
    for (int k = from; k < arena[clause + SIZE]; k++) {
      reason.literal(negate(arena[clause + HEADER + k]));
    }
  }
}
