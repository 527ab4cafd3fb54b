package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The regular constraint: the variables spell a word that a finite automaton accepts. Domain
 * consistent, by a forward and a backward pass over the unrolled automaton (Pesant, 2004).
 */
public final class Regular extends ListPropagator implements Restatable, Explainer {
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
      variables[i].store().setPayload(i);
      if (!supported && !variables[i].remove(symbol)) {
        return false;
      }
    }
    reached[i].and(useful);
    return true;
  }

  @Override
  public boolean restate(FlatModel model) {
    // This is a fixpoint, so running again only brings the reached states up to date.
    Outcome unchanged = propagate();
    assert unchanged != Outcome.FAILED;
    List<List<Transition>> layers = new ArrayList<>();
    double size = 0;
    for (int i = 0; i < variables.length; i++) {
      List<Transition> layer = new ArrayList<>();
      for (long symbol = variables[i].min();
          symbol <= variables[i].max();
          symbol = variables[i].next(symbol)) {
        for (Transition transition : on(symbol)) {
          if (reached[i].get(transition.from) && reached[i + 1].get(transition.to)) {
            layer.add(transition);
          }
        }
      }
      layers.add(layer);
      size += layer.size();
    }
    if (!model.affords(size)) {
      return false;
    }
    LayeredGraph.restate(model, variables, layers);
    return true;
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    explainCut(payload, atom.value(), reason);
  }

  @Override
  public void explainFailure(int payload, Reason reason) {
    explainCut(-1, 0, reason);
  }

  /**
   * Names symbols that had gone and that cut every accepting path, given that one position has one
   * symbol. A symbol is named only if it leads to a state that could still accept (Gange, Stuckey
   * and Szymanek, 2011).
   */
  private void explainCut(int position, long forced, Reason reason) {
    int length = variables.length;
    boolean[][] had = new boolean[length][symbols.length];
    BitSet[] alive = new BitSet[length + 1];
    alive[length] = accepting;
    for (int i = length - 1; i >= 0; i--) {
      alive[i] = new BitSet();
      for (int k = 0; k < symbols.length; k++) {
        had[i][k] = i == position ? symbols[k] == forced : reason.had(variables[i], symbols[k]);
        for (int t = 0; had[i][k] && t < bySymbol[k].length; t++) {
          if (alive[i + 1].get(bySymbol[k][t].to)) {
            alive[i].set(bySymbol[k][t].from);
          }
        }
      }
    }
    BitSet states = new BitSet();
    states.set(start);
    for (int i = 0; i < length; i++) {
      BitSet next = new BitSet();
      for (int k = 0; k < symbols.length; k++) {
        BitSet targets = new BitSet();
        for (Transition transition : bySymbol[k]) {
          if (states.get(transition.from)) {
            targets.set(transition.to);
          }
        }
        if (had[i][k]
            || (i != position
                && !targets.intersects(alive[i + 1])
                && !reason.lackedAtRoot(variables[i], symbols[k]))) {
          next.or(targets);
        } else if (i != position) {
          reason.differs(variables[i], symbols[k]);
        }
      }
      states = next;
    }
  }
}
