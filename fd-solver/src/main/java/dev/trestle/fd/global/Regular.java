package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The variables spell a word that a finite automaton accepts. Domain consistent, by a pass forward
 * and a pass back over the unrolled automaton (Pesant, 2004).
 */
public final class Regular extends ListPropagator {
  /** States are numbered from 0. */
  public record Transition(int from, long symbol, int to) {}

  private final long[] symbols;
  private final Transition[][] bySymbol;
  private final int start;
  private final BitSet accepting;
  private final BitSet[] reached;
  private final BitSet useful = new BitSet();

  /** The variables must already be restricted to the symbols of the transitions. */
  public Regular(
      List<IntVariable> variables, int start, BitSet accepting, List<Transition> transitions) {
    super(Priority.COSTLY, Event.DOMAIN, variables, List.of());
    this.start = start;
    this.accepting = accepting;
    Map<Long, List<Transition>> grouped =
        transitions.stream()
            .collect(Collectors.groupingBy(Transition::symbol, TreeMap::new, Collectors.toList()));
    symbols = grouped.keySet().stream().mapToLong(Long::longValue).toArray();
    bySymbol =
        grouped.values().stream()
            .map(group -> group.toArray(new Transition[0]))
            .toArray(Transition[][]::new);
    reached = Stream.generate(BitSet::new).limit(variables.size() + 1L).toArray(BitSet[]::new);
  }

  @Override
  protected Outcome propagate() {
    reached[0].set(start);
    for (int i = 0; i < variables.length; i++) {
      reached[i + 1].clear();
      for (long symbol = variables[i].min();
          symbol <= variables[i].max();
          symbol = variables[i].next(symbol)) {
        for (Transition transition : on(symbol)) {
          if (reached[i].get(transition.from)) {
            reached[i + 1].set(transition.to);
          }
        }
      }
    }
    reached[variables.length].and(accepting);
    boolean consistent = !reached[variables.length].isEmpty();
    for (int i = variables.length - 1; consistent && i >= 0; i--) {
      consistent = pruneLayer(i);
    }
    return Outcome.repeatIf(consistent);
  }

  private Transition[] on(long symbol) {
    return bySymbol[Arrays.binarySearch(symbols, symbol)];
  }

  /** Keeps the states and the symbols that lead to a state that is kept in the next layer. */
  private boolean pruneLayer(int i) {
    useful.clear();
    for (long symbol = variables[i].min();
        symbol <= variables[i].max();
        symbol = variables[i].next(symbol)) {
      boolean supported = false;
      for (Transition transition : on(symbol)) {
        if (reached[i].get(transition.from) && reached[i + 1].get(transition.to)) {
          useful.set(transition.from);
          supported = true;
        }
      }
      if (!supported && !variables[i].remove(symbol)) {
        return false;
      }
    }
    reached[i].and(useful);
    return true;
  }
}
