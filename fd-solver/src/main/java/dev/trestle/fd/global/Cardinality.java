package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.Arrays;
import java.util.List;

/**
 * Each variable takes one of some distinct values, and each value is taken as often as its count
 * says. Domain consistent on the variables, for the bounds of the counts (Régin, 1996).
 */
public final class Cardinality extends ListPropagator {
  private final long[] values;
  private final IntVariable[] counts;
  private final Numbering numbering = new Numbering();
  private final ValueFlow flow;
  private final int[] possible;
  private final int[] certain;

  /** The variables must already be restricted to the values, and the counts to 0 and up. */
  public Cardinality(List<IntVariable> variables, long[] values, List<IntVariable> counts) {
    super(Priority.COSTLY, Event.DOMAIN, variables, counts);
    this.values = values;
    this.counts = counts.toArray(new IntVariable[0]);
    Arrays.stream(values).forEach(numbering::numberOf);
    flow = new ValueFlow(variables.size());
    flow.resize(variables.size(), values.length);
    possible = new int[values.length];
    certain = new int[values.length];
  }

  @Override
  protected Outcome propagate() {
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
      if (!counts[value].between(certain[value], possible[value])) {
        return Outcome.FAILED;
      }
      flow.least[value] = (int) counts[value].min();
      flow.most[value] = (int) counts[value].max();
    }
    boolean consistent = flow.solve();
    for (int x = 0; consistent && x < variables.length; x++) {
      consistent = flow.prune(x, variables[x], values);
    }
    return Outcome.repeatIf(consistent);
  }
}
