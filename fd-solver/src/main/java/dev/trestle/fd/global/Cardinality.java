package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The global cardinality constraint (GCC): each variable takes one of some distinct values, and
 * each value is taken as often as its count says. Flow-based, and domain consistent on the
 * variables for the bounds of the counts (Régin, 1996).
 */
public final class Cardinality extends EagerPropagator implements Restatable {
  private final long[] values;
  private final IntVariable[] counts;
  private final Numbering numbering = new Numbering();
  private final ValueFlow flow;
  private final int[] possible;
  private final int[] certain;

  /** The variables must already be restricted to the values, and the counts to 0 and up. */
  public Cardinality(
      FdStore store, List<IntVariable> variables, long[] values, List<IntVariable> counts) {
    super(store, Event.DOMAIN, variables, counts);
    this.values = values;
    this.counts = counts.toArray(new IntVariable[0]);
    Arrays.stream(values).forEach(numbering::numberOf);
    flow = new ValueFlow(variables.size());
    flow.resize(variables.size(), values.length);
    possible = new int[values.length];
    certain = new int[values.length];
  }

  @Override
  Outcome prune(@Nullable EventLog log) {
    Arrays.fill(possible, 0);
    Arrays.fill(certain, 0);
    flow.domains.clear();
    for (int x = 0; x < variables.length; x++) {
      IntVariable variable = variables[x];
      flow.domains.addNode();
      for (long value = variable.min(); value <= variable.max(); value = variable.next(value)) {
        int number = numbering.numberOf(value);
        flow.domains.addEdge(number);
        possible[number]++;
        certain[number] += variable.isFixed() ? 1 : 0;
      }
      flow.assigned[x] =
          flow.assigned[x] >= 0 && variable.contains(values[flow.assigned[x]])
              ? flow.assigned[x]
              : -1;
    }
    for (int value = 0; value < values.length; value++) {
      if (log != null
          && (certain[value] > counts[value].min() || possible[value] < counts[value].max())) {
        keepOccurrences(log, values[value]);
      }
      if (!counts[value].between(certain[value], possible[value])) {
        return Outcome.FAILED;
      }
      flow.least[value] = (int) counts[value].min();
      flow.most[value] = (int) counts[value].max();
    }
    boolean consistent = flow.solve();
    HallSets reasons =
        log == null ? null : new HallSets(log, flow, numbering, x -> variables[x], counts);
    if (!consistent && reasons != null) {
      reasons.keepFailure();
    }
    for (int x = 0; consistent && x < variables.length; x++) {
      consistent = flow.prune(x, variables[x], values, reasons);
    }
    return Outcome.repeatIf(consistent);
  }

  private void keepOccurrences(EventLog log, long value) {
    Reason reason = log.newReason();
    for (IntVariable variable : variables) {
      if (!variable.contains(value)) {
        reason.differs(variable, value);
      } else if (variable.isFixed()) {
        reason.equal(variable, value);
      }
    }
    reason.keep();
  }

  @Override
  public boolean restate(FlatModel model) {
    if (model.affords((double) variables.length * values.length)) {
      for (int k = 0; k < values.length; k++) {
        Count.restate(model, variables, values[k], counts[k]);
      }
      markRedundant();
    }
    return false;
  }
}
