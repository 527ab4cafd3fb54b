package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Reason;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Explains the pruning of a {@link ValueFlow} by Hall sets: sets of variables that use up a set of
 * values. They are found by reachability in the residual graph (Downing, Feydy and Stuckey, 2012).
 */
final class HallSets {
  private final EventLog log;
  private final ValueFlow flow;
  private final Numbering numbering;
  private final IntFunction<IntVariable> variables;

  /** By the number of a value. Empty if the bounds of the values are constants. */
  private final IntVariable[] counts;

  /** The reason that was kept for each component. */
  private final Map<Integer, Integer> kept = new HashMap<>();

  HallSets(
      EventLog log,
      ValueFlow flow,
      Numbering numbering,
      IntFunction<IntVariable> variables,
      IntVariable[] counts) {
    this.log = log;
    this.flow = flow;
    this.numbering = numbering;
    this.variables = variables;
    this.counts = counts;
  }

  /**
   * Keeps the reason for removing a value from the variables that it cannot reach in the residual
   * graph.
   */
  void keepFor(int value) {
    int component = flow.residual.componentOf(flow.variables + value);
    Integer known = kept.get(component);
    if (known != null) {
      log.store().setPayload(known);
      return;
    }
    keepClosed(flow.residual.reachableFrom(flow.variables + value));
    kept.put(component, log.store().payload());
  }

  /**
   * Keeps the reason for a set of nodes that no residual edge leaves: its variables can take only
   * its values. If the sink is outside, those values are at their upper bounds. If it is inside,
   * the other values are at their lower bounds.
   */
  private void keepClosed(BitSet nodes) {
    Reason reason = log.newReason();
    boolean hasSink = nodes.get(flow.variables + flow.values);
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    for (int value = 0; value < flow.values; value++) {
      boolean inside = nodes.get(flow.variables + value);
      low = inside ? Math.min(low, numbering.values[value]) : low;
      high = inside ? Math.max(high, numbering.values[value]) : high;
      if (counts.length > 0 && inside && !hasSink) {
        reason.atMost(counts[value], flow.most[value]);
      } else if (counts.length > 0 && !inside && hasSink) {
        reason.atLeast(counts[value], flow.least[value]);
      }
    }
    for (int x = nodes.nextSetBit(0); x >= 0 && x < flow.variables; x = nodes.nextSetBit(x + 1)) {
      reason.within(
          variables.apply(x),
          low,
          high,
          value -> numbering.find(value) >= 0 && nodes.get(flow.variables + numbering.find(value)));
    }
    reason.keep();
  }

  /** Why there is no flow. */
  void keepFailure() {
    if (flow.isShort) {
      keepShortage();
      return;
    }
    BitSet nodes = new BitSet();
    int unplaced = 0;
    while (flow.assigned[unplaced] >= 0) {
      unplaced++;
    }
    for (boolean grown = true; grown; ) {
      grown = false;
      for (int x = 0; x < flow.variables; x++) {
        if (!nodes.get(x)
            && (x == unplaced
                || (flow.assigned[x] >= 0 && nodes.get(flow.variables + flow.assigned[x])))) {
          grown = true;
          nodes.set(x);
          for (int edge = flow.domains.firstEdge(x); edge < flow.domains.firstEdge(x + 1); edge++) {
            nodes.set(flow.variables + flow.domains.target(edge));
          }
        }
      }
    }
    keepClosed(nodes);
  }

  /** Some values need more variables than can take any of them. */
  private void keepShortage() {
    BitSet wanting = new BitSet();
    BitSet takers = new BitSet();
    int first = 0;
    while (flow.load[first] >= flow.least[first]) {
      first++;
    }
    wanting.set(first);
    for (boolean grown = true; grown; ) {
      grown = false;
      for (int x = takers.nextClearBit(0); x < flow.variables; x = takers.nextClearBit(x + 1)) {
        for (int edge = flow.domains.firstEdge(x);
            edge < flow.domains.firstEdge(x + 1) && !takers.get(x);
            edge++) {
          if (wanting.get(flow.domains.target(edge))) {
            // It has a value, or it could have been moved to the one that is short.
            grown = true;
            takers.set(x);
            wanting.set(flow.assigned[x]);
          }
        }
      }
    }
    Reason reason = log.newReason();
    for (int value = wanting.nextSetBit(0); value >= 0; value = wanting.nextSetBit(value + 1)) {
      reason.atLeast(counts[value], flow.least[value]);
      for (int x = takers.nextClearBit(0); x < flow.variables; x = takers.nextClearBit(x + 1)) {
        reason.differs(variables.apply(x), numbering.values[value]);
      }
    }
    reason.keep();
  }
}
