package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.Arrays;
import java.util.List;

/**
 * All different, domain consistent (Régin, 1994). A variable with more values than there are
 * variables is in no Hall set, so it stays out of the graph however wide it is.
 */
public final class Distinct extends ListPropagator {
  private final ValueFlow flow;
  private final Numbering numbering = new Numbering();
  private final long[] matched;

  /** The positions of the variables in the graph, and after them those of the others. */
  private final int[] members;

  public Distinct(List<IntVariable> variables) {
    super(Priority.COSTLY, Event.DOMAIN, variables, List.of());
    flow = new ValueFlow(variables.size());
    matched = new long[variables.size()];
    members = new int[variables.size()];
  }

  @Override
  protected Outcome propagate() {
    int count = buildGraph();
    if (!flow.solve()) {
      return Outcome.FAILED;
    }
    for (int x = 0; x < count; x++) {
      matched[members[x]] = numbering.values[flow.assigned[x]];
      if (!flow.prune(x, variables[members[x]], numbering.values)) {
        return Outcome.FAILED;
      }
    }
    for (int value = 0; count < members.length && value < numbering.size; value++) {
      for (int x = flow.isVital(value) ? count : members.length; x < members.length; x++) {
        if (!variables[members[x]].remove(numbering.values[value])) {
          return Outcome.FAILED;
        }
      }
    }
    return Outcome.FIXPOINT;
  }

  private int buildGraph() {
    numbering.clear();
    flow.domains.clear();
    int count = 0;
    int outside = members.length;
    for (int i = 0; i < variables.length; i++) {
      IntVariable variable = variables[i];
      if (variable.size() > variables.length) {
        members[--outside] = i;
        continue;
      }
      flow.domains.addNode();
      for (long value = variable.min(); value <= variable.max(); value = variable.next(value)) {
        flow.domains.addEdge(numbering.numberOf(value));
      }
      flow.assigned[count] = variable.contains(matched[i]) ? numbering.numberOf(matched[i]) : -1;
      members[count++] = i;
    }
    flow.resize(count, numbering.size);
    Arrays.fill(flow.most, 0, numbering.size, 1);
    return count;
  }
}
