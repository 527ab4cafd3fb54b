package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All-different by bipartite matching, domain consistent (Régin, 1994). A variable with more values
 * than there are variables is in no Hall set, so it stays out of the graph however wide it is.
 */
public final class Distinct extends EagerPropagator implements Restatable {
  private static final IntVariable[] NO_COUNTS = {};

  /** A value that any number of the variables may take, or {@link Long#MIN_VALUE} for none. */
  private final long exempt;

  private final ValueFlow flow;
  private final Numbering numbering = new Numbering();
  private final long[] matched;

  /** The positions of the variables in the graph, and after them those of the others. */
  private final int[] members;

  /** Must be posted together with {@link FdStore#allDifferent}, which does the forward checking. */
  public Distinct(FdStore store, List<IntVariable> variables) {
    this(store, variables, Long.MIN_VALUE);
  }

  public Distinct(FdStore store, List<IntVariable> variables, long exempt) {
    super(store, Event.DOMAIN, variables, List.of());
    this.exempt = exempt;
    flow = new ValueFlow(variables.size());
    matched = new long[variables.size()];
    members = new int[variables.size()];
  }

  @Override
  Outcome prune(@Nullable EventLog log) {
    int count = buildGraph();
    HallSets reasons =
        log == null
            ? null
            : new HallSets(log, flow, numbering, x -> variables[members[x]], NO_COUNTS);
    if (!flow.solve()) {
      if (reasons != null) {
        reasons.keepFailure();
      }
      return Outcome.FAILED;
    }
    for (int x = 0; x < count; x++) {
      matched[members[x]] = numbering.values[flow.assigned[x]];
      if (!flow.prune(x, variables[members[x]], numbering.values, reasons)) {
        return Outcome.FAILED;
      }
    }
    for (int value = 0; count < members.length && value < numbering.size; value++) {
      for (int x = flow.isVital(value) ? count : members.length; x < members.length; x++) {
        if (reasons != null && variables[members[x]].contains(numbering.values[value])) {
          reasons.keepFor(value);
        }
        if (!variables[members[x]].remove(numbering.values[value])) {
          return Outcome.FAILED;
        }
      }
    }
    // Only with an exempt value can a variable stand here twice.
    return exempt == Long.MIN_VALUE ? Outcome.FIXPOINT : Outcome.NO_FIXPOINT;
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
    if (numbering.find(exempt) >= 0) {
      flow.most[numbering.find(exempt)] = variables.length + 1;
    }
    return count;
  }

  @Override
  public boolean restate(FlatModel model) {
    if (exempt != Long.MIN_VALUE) {
      if (!model.affords(Arrays.stream(variables).mapToDouble(x -> (double) x.size()).sum())) {
        return false;
      }
      Map<Long, Terms> takers = new TreeMap<>();
      for (IntVariable x : variables) {
        for (long value = x.min(); value <= x.max(); value = x.next(value)) {
          takers
              .computeIfAbsent(value, unused -> model.terms().plus(-1))
              .plusLiteral(1, model.equal(x, value));
        }
      }
      takers.remove(exempt);
      takers.values().forEach(count -> model.atMostZero(Literals.TRUE, count));
    }
    markRedundant();
    return false;
  }
}
