package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.Regular;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.model.expr.Formulas;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * {@code regular word start accepting transitions}: some path spells the word, from the start state
 * to an accepting one. A transition is a row of state, symbol and next state.
 */
public final class Automaton extends GlobalDefinition {
  private static final int FIRST_TRANSITION = 3;

  public Automaton() {
    super("regular", "lilt");
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    if (!rows.stream().skip(1).flatMap(List::stream).allMatch(Numeral.class::isInstance)) {
      throw new Refusal("`regular` needs an automaton that is known");
    }
    if (rows.stream().skip(FIRST_TRANSITION).anyMatch(row -> row.size() != 3)) {
      throw new Refusal(
          "`regular` needs transitions of three elements: state, symbol and next state");
    }
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return Ints.restrict(
        rows.get(0), Ints.union(rows.stream().skip(FIRST_TRANSITION).map(row -> row.get(1))));
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    Map<Long, Integer> numbers = new HashMap<>();
    ToIntFunction<IntVariable> state =
        name -> numbers.computeIfAbsent(name.min(), unused -> numbers.size());
    BitSet accepting = new BitSet();
    rows.get(2).stream().mapToInt(state).forEach(accepting::set);
    List<Regular.Transition> transitions =
        rows.stream()
            .skip(FIRST_TRANSITION)
            .map(
                row ->
                    new Regular.Transition(
                        state.applyAsInt(row.get(0)),
                        row.get(1).min(),
                        state.applyAsInt(row.get(2))))
            .toList();
    store
        .engine()
        .post(
            new Regular(rows.get(0), state.applyAsInt(rows.get(1).get(0)), accepting, transitions));
    return true;
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    Map<TermNode, TermNode> reached = Map.of(rows.get(1).get(0), Compound.TRUE);
    for (TermNode symbol : rows.get(0)) {
      Map<TermNode, TermNode> next = new HashMap<>();
      for (List<TermNode> row : rows.subList(FIRST_TRANSITION, rows.size())) {
        next.merge(
            row.get(2),
            Formulas.and(
                reached.getOrDefault(row.get(0), Compound.FALSE), Ints.eq(symbol, row.get(1))),
            Formulas::or);
      }
      reached = next;
    }
    Map<TermNode, TermNode> last = reached;
    return Formulas.any(
        rows.get(2).stream().map(state -> last.getOrDefault(state, Compound.FALSE)).toList());
  }

  @Override
  protected TermNode evaluate(List<List<TermNode>> rows) {
    Set<TermNode> reached = Set.of(rows.get(1).get(0));
    for (TermNode symbol : rows.get(0)) {
      Set<TermNode> next = new HashSet<>();
      for (List<TermNode> row : rows.subList(FIRST_TRANSITION, rows.size())) {
        if (row.get(1).equals(symbol) && reached.contains(row.get(0))) {
          next.add(row.get(2));
        }
      }
      reached = next;
    }
    return Compound.of(!Collections.disjoint(reached, rows.get(2)));
  }
}
