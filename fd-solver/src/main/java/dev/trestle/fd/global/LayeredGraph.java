package dev.trestle.fd.global;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.IntList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * An unrolled automaton as clauses, with a literal for each state of each layer and for each pair
 * of states that a symbol joins. Unit propagation on them is domain consistent (Quimper and Walsh,
 * 2007), and clauses can be learned about the states.
 */
final class LayeredGraph {
  private LayeredGraph() {}

  /** Every transition of a layer lies on some accepting path. */
  static void restate(FlatModel model, IntVariable[] word, List<List<Regular.Transition>> layers) {
    Map<Integer, Integer> before = new TreeMap<>();
    if (word.length > 0) {
      before.put(layers.get(0).get(0).from(), Literals.TRUE);
    }
    for (int i = 0; i < word.length; i++) {
      before = restateLayer(model, word[i], layers.get(i), before);
    }
  }

  private static Map<Integer, Integer> restateLayer(
      FlatModel model,
      IntVariable symbol,
      List<Regular.Transition> layer,
      Map<Integer, Integer> before) {
    Map<Integer, Integer> after = new TreeMap<>();
    Map<Long, IntList> symbolsOfArc = new TreeMap<>();

    for (Regular.Transition transition : layer) {
      after.computeIfAbsent(transition.to(), unused -> model.literals().fresh());
      int spelled = model.equal(symbol, transition.symbol());
      symbolsOfArc
          .computeIfAbsent(
              (long) transition.from() << Integer.SIZE | transition.to(), unused -> new IntList())
          .add(spelled);
    }
    Map<Integer, IntList> spelling = new TreeMap<>();
    Map<Integer, IntList> entering = new TreeMap<>();
    Map<Integer, IntList> leaving = new TreeMap<>();
    symbolsOfArc.forEach(
        (ends, spelled) -> {
          int from = requireNonNull(before.get((int) (ends >> Integer.SIZE)));
          int to = requireNonNull(after.get(ends.intValue()));
          int arc = model.literals().fresh();

          model.requireSupport(arc, spelled);
          leaving.computeIfAbsent(from, unused -> new IntList()).add(arc);
          entering.computeIfAbsent(to, unused -> new IntList()).add(arc);
          for (int k = 0; k < spelled.size(); k++) {
            spelling.computeIfAbsent(spelled.get(k), unused -> new IntList()).add(arc);
          }
        });
    spelling.forEach(model::requireSupport);
    entering.forEach(model::partition);
    leaving.forEach(model::partition);
    // A word needs only one path, so this holds even if the automaton has a choice.
    Terms visited = model.terms().plus(-1);
    after.values().forEach(state -> visited.plusLiteral(1, state));
    model.zero(Literals.TRUE, visited);
    return after;
  }
}
