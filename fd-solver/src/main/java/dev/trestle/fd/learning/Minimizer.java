package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.CdclOptions.OPTIONS;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Views.variableIndex;

import dev.trestle.kernel.IntList;
import java.util.Arrays;

/**
 * Learned clause minimisation. It drops an atom of the nogood if the others imply it through their
 * reasons (recursive minimisation; Sörensson and Biere, 2009), or by their meaning, as {@code x >=
 * 5} implies {@code x >= 3} (semantic minimisation; Feydy, Schutt and Stuckey, 2013).
 *
 * <p>The first kind uses only earlier events, and the second only atoms that stay. So two atoms are
 * never dropped because of each other.
 */
final class Minimizer {

  private static final byte REDUNDANT = 1;
  private static final byte NEEDED = 2;

  private final EventLog log;
  private final Marks marks;
  private final Explanations explanations;
  private final Reason[] reasons = new Reason[OPTIONS.minimizationDepth()];

  // By event: whether it is redundant or needed, and the bound for which that was shown.
  private byte[] status = {};
  private long[] shownFor = {};
  private final IntList visited = new IntList();
  private int costly;

  /** By view: one more than its latest event in the nogood, or 0 if it has none. */
  private int[] strongest = {};

  /** By variable: whether the nogood says that it has a value. */
  private boolean[] isEqual = {};

  /** By level: whether the nogood has an event of it. */
  private boolean[] hasLevel = {};

  Minimizer(EventLog log, Explanations explanations) {
    this.log = log;
    this.explanations = explanations;
    marks = log.marks;
    Arrays.setAll(reasons, depth -> new Reason(log));
  }

  /** Removes what it can from the events of earlier levels, which are marked. */
  void minimize(int implicationPoint, IntList earlier) {
    reserve();
    costly = 0;
    int[] all = earlier.toArray();
    for (int event : all) {
      hasLevel[log.levelOf[event]] = true;
      note(event);
    }
    earlier.clear();
    for (int event : all) {
      if (!followsFromNogood(event, marks.need(event), 0)) {
        earlier.add(event);
      }
    }
    for (int event : all) {
      hasLevel[log.levelOf[event]] = false;
      forget(event);
    }
    while (!visited.isEmpty()) {
      status[visited.removeLast()] = 0;
    }
    dropSubsumed(implicationPoint, earlier);
  }

  private void reserve() {
    if (status.length < log.size) {
      status = new byte[2 * log.size];
      shownFor = new long[2 * log.size];
    }
    if (strongest.length < log.bound.length) {
      strongest = new int[log.bound.length];
      isEqual = new boolean[log.bound.length / 2];
    }
    if (hasLevel.length <= log.level()) {
      hasLevel = new boolean[2 * log.level() + 1];
    }
  }

  private void note(int event) {
    if (log.isBound(event)) {
      strongest[log.view[event]] = Math.max(strongest[log.view[event]], event + 1);
    } else if (log.kind[event] == EventLog.EQUAL) {
      isEqual[variableIndex(log.view[event])] = true;
    }
  }

  private void forget(int event) {
    if (log.kind[event] != EventLog.LITERAL) {
      strongest[log.view[event]] = 0;
      isEqual[variableIndex(log.view[event])] = false;
    }
  }

  private boolean followsFromNogood(int event, long need, int depth) {
    if (status[event] == NEEDED || (status[event] == REDUNDANT && shownFor[event] >= need)) {
      return status[event] == REDUNDANT;
    }
    if (depth == OPTIONS.minimizationDepth()
        || costly == OPTIONS.maxCostlyReasons()
        || log.causeOf[event] == EventLog.DECISION
        || !hasLevel[log.levelOf[event]]) {
      return false;
    }
    Reason reason = reasons[depth];
    long start = log.work();
    explanations.explain(event, need, reason);
    costly += log.work() - start > OPTIONS.costlyReasonWork() ? 1 : 0;
    boolean follows = true;
    log.charge(1 + reason.size / 4);
    for (int i = 0; follows && i < reason.size; i++) {
      int premise = reason.events[i];
      follows =
          isInNogood(premise, reason.needs[i], event)
              || followsFromNogood(premise, reason.needs[i], depth + 1);
    }
    visited.add(event);
    status[event] = follows ? REDUNDANT : NEEDED;
    shownFor[event] = need;
    return follows;
  }

  /** Whether the nogood implies this bound by an event before {@code moment}. */
  private boolean isInNogood(int event, long need, int moment) {
    if (marks.holds(event, need)) {
      return true;
    }
    int later = log.isBound(event) ? strongest[log.view[event]] - 1 : -1;
    return event < later && later < moment;
  }

  private void dropSubsumed(int implicationPoint, IntList earlier) {
    int[] all = earlier.toArray();
    note(implicationPoint);
    for (int event : all) {
      note(event);
    }
    earlier.clear();
    for (int event : all) {
      if (!isSubsumed(event)) {
        earlier.add(event);
      }
    }
    forget(implicationPoint);
    for (int event : all) {
      forget(event);
    }
  }

  private boolean isSubsumed(int event) {
    int view = log.view[event];
    if (log.isBound(event)) {
      return isEqual[variableIndex(view)] || strongest[view] > event + 1;
    }
    return log.kind[event] == EventLog.DIFFERENT
        && (isEqual[variableIndex(view)]
            || exceeds(view, log.value[event])
            || exceeds(opposite(view), -log.value[event]));
  }

  private boolean exceeds(int view, long value) {
    return strongest[view] > 0 && marks.need(strongest[view] - 1) > value;
  }
}
