package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.CdclOptions.OPTIONS;
import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.Arrays;

/**
 * Bounds propagation of guarded linear inequalities, including pseudo-Boolean ones. Each row keeps
 * its slack up to date event by event, and is examined only when the slack falls below the range of
 * its widest term.
 *
 * <p>The payload of an event is the position of the term that was narrowed, or {@code ~row} if the
 * row cannot hold.
 */
final class Inequalities extends LogReader {

  // By row. Its terms are those from its start up to the next row's, the widest first.
  private int[] starts = {0};
  private int[] guards = {};
  private long[] limits = {};
  private long[] slacks = {};
  private long[] widest = {};
  private boolean[] queued = {};
  private int rows;

  // By position. A range is the weight times the span that the term had at first.
  private int[] terms = {};
  private long[] weights = {};
  private long[] ranges = {};
  private int[] rowOf = {};

  private final Occurrences byView = new Occurrences();
  private final Occurrences byLiteral = new Occurrences();
  private final RoundCounter narrowings;
  private final IntList queue = new IntList();
  private int queueHead;

  Inequalities(EventLog log) {
    super(log, Priority.CHEAP);
    narrowings = new RoundCounter(log.store().engine());
  }

  /**
   * Adds a row at the root. Its magnitude and the range of each term are checked here to fit in a
   * {@code long}. Bounds only narrow from the root, so the search needs no checks.
   */
  void add(Inequality inequality) {
    inequality.checkMagnitude(log);
    start();
    catchUp();
    int size = inequality.size();
    int start = starts[rows];
    reserve(start + size);
    long[] spans = new long[size];
    Integer[] order = new Integer[size];
    for (int i = 0; i < size; i++) {
      int term = inequality.terms()[i];
      spans[i] = Math.multiplyExact(inequality.weights()[i], span(term));
      order[i] = i;
    }
    Arrays.sort(order, (a, b) -> Long.compare(spans[b], spans[a]));
    slacks[rows] = inequality.limit();
    for (int i = 0; i < size; i++) {
      int term = inequality.terms()[order[i]];
      long weight = inequality.weights()[order[i]];
      terms[start + i] = term;
      weights[start + i] = weight;
      ranges[start + i] = spans[order[i]];
      rowOf[start + i] = rows;
      slacks[rows] -= weight * least(term);
      (isLiteral(term) ? byLiteral : byView)
          .add(isLiteral(term) ? literalOf(term) : term, rows, weight);
    }
    guards[rows] = inequality.guard();
    limits[rows] = inequality.limit();
    widest[rows] = ranges[start];
    if (inequality.guard() != Literals.TRUE) {
      byLiteral.add(inequality.guard(), rows, 0);
    }
    starts[rows + 1] = start + size;
    enqueue(rows++);
  }

  private long least(int term) {
    return isLiteral(term) ? Inequality.least(log, term) : log.bound[term] & log.mask[term];
  }

  private long span(int term) {
    return Inequality.greatest(log, term) - least(term);
  }

  private long rise(int event) {
    long mask = log.mask[log.view[event]];
    return (log.value[event] & mask) - (log.old[event] & mask);
  }

  private void reserve(int positions) {
    if (rows == guards.length) {
      guards = Arrays.copyOf(guards, 2 * rows + 4);
      starts = Arrays.copyOf(starts, guards.length + 1);
      limits = Arrays.copyOf(limits, guards.length);
      slacks = Arrays.copyOf(slacks, guards.length);
      widest = Arrays.copyOf(widest, guards.length);
      queued = Arrays.copyOf(queued, guards.length);
    }
    if (positions > terms.length) {
      terms = Arrays.copyOf(terms, 2 * positions);
      weights = Arrays.copyOf(weights, terms.length);
      ranges = Arrays.copyOf(ranges, terms.length);
      rowOf = Arrays.copyOf(rowOf, terms.length);
    }
  }

  private void enqueue(int row) {
    if (!queued[row]) {
      queued[row] = true;
      queue.add(row);
    }
  }

  private void catchUp() {
    for (; head < log.size; head++) {
      if (log.isBound(head)) {
        consume(byView.of(log.view[head]), rise(head));
      }
      for (int literal = log.literal[head];
          literal != Literals.END;
          literal = literals.next[idOf(literal)]) {
        consume(byLiteral.of(literal), 1);
      }
    }
  }

  private void consume(long[] occurrences, long rise) {
    for (int i = 1, end = (int) occurrences[0]; i < end; i += 2) {
      int row = (int) occurrences[i];
      long slack = slacks[row] - occurrences[i + 1] * rise;
      slacks[row] = slack;
      if (slack < widest[row]) {
        byte guard = literals.truth[guards[row]];
        if (guard > 0 || (guard == 0 && slack < 0)) {
          enqueue(row);
        }
      }
    }
  }

  @Override
  void rewind(int size) {
    while (head > size) {
      head--;
      if (log.isBound(head)) {
        giveBack(byView.of(log.view[head]), rise(head));
      }
      for (int literal = log.literal[head];
          literal != Literals.END;
          literal = literals.next[idOf(literal)]) {
        giveBack(byLiteral.of(literal), 1);
      }
    }
    while (queueHead < queue.size()) {
      queued[queue.get(queueHead++)] = false;
    }
  }

  private void giveBack(long[] occurrences, long rise) {
    for (int i = 1, end = (int) occurrences[0]; i < end; i += 2) {
      slacks[(int) occurrences[i]] += occurrences[i + 1] * rise;
    }
  }

  /** Stops after a row that has narrowed something, so that clauses can go first. */
  @Override
  protected Outcome propagate() {
    catchUp();
    while (queueHead < queue.size()) {
      int row = queue.get(queueHead++);
      queued[row] = false;
      if (!enforce(row)) {
        return Outcome.FAILED;
      }
      if (head < log.size) {
        return Outcome.NO_FIXPOINT;
      }
    }
    queue.clear();
    queueHead = 0;
    return Outcome.FIXPOINT;
  }

  private boolean enforce(int row) {
    long slack = slacks[row];
    int guard = guards[row];
    if (slack < 0) {
      store.setPayload(~row);
      if (literals.isOpen(guard)) {
        literals.assign(negate(guard));
      }
      return literals.isFalse(guard);
    }
    for (int k = starts[row], end = literals.isTrue(guard) ? starts[row + 1] : k;
        k < end && ranges[k] > slack;
        k++) {
      int term = terms[k];
      if (isLiteral(term)) {
        if (literals.isOpen(literalOf(term))) {
          store.setPayload(k);
          literals.assign(negate(literalOf(term)));
        }
      } else if (weights[k] * span(term) > slack && !narrow(k, slack)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Lowers the upper bound of a view to what the slack allows. That can fail only on a cell whose
   * lower bound is strict.
   */
  private boolean narrow(int position, long slack) {
    int view = terms[position];
    long weight = weights[position];
    long greatest = least(view) + (weight == 1 ? slack : slack / weight);
    // A bound that falls between two points of a grid keeps the whole cell there.
    greatest |= log.isCell(view) && slack % weight != 0 ? 1 : 0;
    store.setPayload(position);
    long gain = -log.bound[opposite(view)] - greatest;
    if (gain <= 0) {
      return true;
    }
    int count = narrowings.count(view);
    boolean creeps =
        count > OPTIONS.freeCellNarrowings()
            && log.isCell(view)
            && gain < span(view) / OPTIONS.cellGainDivisor();
    return creeps || count >= OPTIONS.maxNarrowings() || log.raise(opposite(view), -greatest);
  }

  @Override
  void explain(int event, long needed, Reason reason) {
    int position = log.payloadOf[event];
    if (position < 0) {
      explainExcess(~position, -1, 0, reason);
    } else {
      explainBound(position, needed, reason);
    }
  }

  private void explainBound(int position, long needed, Reason reason) {
    int term = terms[position];
    long weight = weights[position];
    // The reason refutes the negation of the bound. For a cell, that may put the real only just
    // above a grid point, so the term grows by 1 and not by its weight.
    long supposed =
        isLiteral(term)
            ? weight
            : log.isCell(term) && (needed & 1) == 0 ? weight * -needed + 1 : weight * (1 - needed);
    reason.literal(guards[rowOf[position]]);
    explainExcess(rowOf[position], position, supposed, reason);
  }

  @Override
  void explainFailure(int payload, Reason reason) {
    if (payload >= 0) {
      long least = log.bound[terms[payload]];
      reason.viewAtLeast(terms[payload], least);
      explainBound(payload, 1 - least, reason);
      return;
    }
    reason.literal(guards[~payload]);
    explainExcess(~payload, -1, 0, reason);
  }

  /**
   * Explains why a row would exceed its limit if the term at {@code position} contributed {@code
   * supposed}.
   */
  private void explainExcess(int row, int position, long supposed, Reason reason) {
    SumReason sum = reason.sum();
    long total = supposed;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      if (k != position) {
        total += weights[k] * sum.term(terms[k], weights[k]);
      }
    }
    sum.finish(total - limits[row] - 1);
    log.charge((starts[row + 1] - starts[row]) / 8);
  }
}
