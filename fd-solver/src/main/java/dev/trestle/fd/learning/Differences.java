package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.CdclOptions.OPTIONS;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.Arrays;

/**
 * Propagates difference constraints, {@code guard -> from + gap <= to} on views, of which most
 * schedules and packings are made. It detects a cycle of positive length and explains it by its
 * guards alone. Plain propagation would go round the cycle until a domain was empty.
 *
 * <p>Each constraint is two edges: one raises the lower bound of {@code to}, and its mirror lowers
 * the upper bound of {@code from}. The payload of an event is the edge that raised a bound, or
 * {@code ~edge} if its guard was made false.
 */
final class Differences extends LogReader {

  /** The payload of a failure on a positive cycle. */
  private static final int CYCLE = Integer.MIN_VALUE;

  private final IntList sources = new IntList();
  private final IntList guards = new IntList();
  private long[] gaps = {};

  /** By source view: for each edge, its target and guard packed into one word, and its gap. */
  private final Occurrences outgoing = new Occurrences();

  /** By source view, in the same order: the number of each edge. */
  private final Occurrences numbers = new Occurrences();

  private final Occurrences guarded = new Occurrences();
  private final RoundCounter raises;
  private final IntList cycle = new IntList();

  Differences(EventLog log) {
    super(log, Priority.CHEAP);
    raises = new RoundCounter(log.store().engine());
  }

  /** Adds a constraint at the root. Returns false on a conflict. */
  boolean add(int guard, int from, long gap, int to) {
    start();
    int edge = sources.size();
    addEdge(guard, from, gap, to);
    addEdge(guard, opposite(to), gap, opposite(from));
    if (literals.isOpen(guard)) {
      guarded.add(guard, edge, gap);
      if (log.bound[from] + gap > -log.bound[opposite(to)]) {
        literals.assign(negate(guard));
      }
    }
    return !literals.isTrue(guard) || (push(edge) && push(mirror(edge)));
  }

  private void addEdge(int guard, int from, long gap, int to) {
    int edge = sources.size();
    gaps = edge < gaps.length ? gaps : Arrays.copyOf(gaps, 2 * edge + 2);
    gaps[edge] = gap;
    sources.add(from);
    guards.add(guard);
    outgoing.add(from, (long) to << Integer.SIZE | guard, gap);
    numbers.add(from, edge, 0);
  }

  /** The other edge of the same constraint. */
  private static int mirror(int edge) {
    return edge ^ 1;
  }

  private int target(int edge) {
    return opposite(sources.get(mirror(edge)));
  }

  @Override
  protected Outcome propagate() {
    for (; head < log.size; head++) {
      int view = log.view[head];
      if (log.isBound(head) && log.latest[view] == head && !followEdges(view)) {
        return Outcome.FAILED;
      }
      for (int literal = log.literal[head];
          literal != Literals.END;
          literal = literals.next[idOf(literal)]) {
        long[] edges = guarded.of(literal);
        for (int i = 1; i < edges[0]; i += 2) {
          if (!push((int) edges[i]) || !push(mirror((int) edges[i]))) {
            return Outcome.FAILED;
          }
        }
      }
    }
    return Outcome.FIXPOINT;
  }

  private boolean followEdges(int view) {
    long[] edges = outgoing.of(view);
    log.charge(edges[0] >> 4);
    long[] bounds = log.bound;
    long bound = bounds[view];
    for (int i = 1, end = (int) edges[0]; i < end; i += 2) {
      int target = (int) (edges[i] >> Integer.SIZE);
      long reached = bound + edges[i + 1];
      if (reached <= bounds[target]) {
        continue;
      }
      int guard = (int) edges[i];
      byte truth = literals.truth[guard];
      if (truth > 0) {
        if (!push((int) numbers.of(view)[i])) {
          return false;
        }
      } else if (truth == 0 && reached > -bounds[opposite(target)]) {
        store.setPayload(~(int) numbers.of(view)[i]);
        literals.assign(negate(guard));
      }
    }
    return true;
  }

  private boolean push(int edge) {
    int target = target(edge);
    long reached = log.bound[sources.get(edge)] + gaps[edge];
    if (reached <= log.bound[target]) {
      return true;
    }
    int count = raises.count(target);
    if (count >= OPTIONS.raisesBeforeCycleCheck()
        && Integer.bitCount(count) == 1
        && closesCycle(edge)) {
      store.setPayload(CYCLE);
      return false;
    }
    store.setPayload(edge);
    return log.raise(target, reached);
  }

  /** Follows the edges that set each bound back from this one, in search of its own target. */
  private boolean closesCycle(int last) {
    cycle.clear();
    double length = 0;
    long exactLength = 0;
    for (int edge = last; cycle.size() < log.bound.length; ) {
      cycle.add(edge);
      length += (double) gaps[edge];
      exactLength += gaps[edge];
      if (sources.get(edge) == target(last)) {
        // The exact sum is right unless it overflows, which the rough one rules out.
        return exactLength > 0 && Math.abs(length) < (double) IntVariable.LIMIT;
      }
      int event = log.latest[sources.get(edge)];
      if (event < 0
          || log.causeOf[event] != id()
          || log.payloadOf[event] < 0
          || target(log.payloadOf[event]) != sources.get(edge)) {
        return false;
      }
      edge = log.payloadOf[event];
    }
    return false;
  }

  @Override
  void explain(int event, long needed, Reason reason) {
    int payload = log.payloadOf[event];
    if (payload < 0) {
      explainViolation(~payload, reason);
    } else {
      reason.literal(guards.get(payload));
      reason.viewAtLeast(sources.get(payload), needed - gaps[payload]);
    }
  }

  @Override
  void explainFailure(int payload, Reason reason) {
    if (payload == CYCLE) {
      for (int i = 0; i < cycle.size(); i++) {
        reason.literal(guards.get(cycle.get(i)));
      }
    } else {
      reason.literal(guards.get(payload));
      explainViolation(payload, reason);
    }
  }

  private void explainViolation(int edge, Reason reason) {
    if (log.isCell(sources.get(edge))) {
      // A sum would drop the lowest bit of a cell, which says that its bound is strict.
      long bound = reason.bound(sources.get(edge));
      reason.viewAtLeast(sources.get(edge), bound);
      reason.viewAtLeast(opposite(target(edge)), 1 - bound - gaps[edge]);
      return;
    }
    SumReason sum = reason.sum();
    sum.finish(
        sum.view(sources.get(edge), 1) + sum.view(opposite(target(edge)), 1) + gaps[edge] - 1);
  }
}
