package dev.trestle.search.nonlinear;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Posted;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** What is left of the formulas of a mediator, now that some unknowns are fixed. */
public final class Remainder {
  private final Mediator mediator;
  private final List<TermNode> formulas = new ArrayList<>();

  /** The first unknown of each solver variable. Several may share one. */
  private final Map<Indexed, Unknown> firsts = new HashMap<>();

  private final List<Unknown> open;

  public Remainder(Mediator mediator) {
    this.mediator = mediator;
    open = mediator.unknowns().stream().filter(unknown -> canonical(unknown) == unknown).toList();
    for (Posted posted : mediator.log()) {
      mediator.engine().limits().check();
      formulas.addAll(Formulas.split(simplify(posted.formula()), Connective.Kind.AND));
    }
    // Labeling narrows the domains without a formula.
    open.stream()
        .filter(unknown -> unknown.sort() == Sort.INT)
        .forEach(
            unknown -> formulas.add(Formulas.member(unknown, mediator.integer(unknown).domain())));
    formulas.removeIf(formula -> formula == Compound.TRUE);
  }

  /** The value of an unknown, or the first unknown that is the same. */
  public TermNode canonical(Unknown unknown) {
    TermNode value = mediator.peek(unknown);
    return value != unknown
        ? value
        : firsts.computeIfAbsent(
            unknown.sort() == Sort.INT ? mediator.integer(unknown) : mediator.real(unknown),
            unused -> unknown);
  }

  public TermNode simplify(TermNode term) {
    return Graphs.rewrite(
        term,
        node ->
            node instanceof Unknown unknown
                ? canonical(unknown)
                : node instanceof Flag ? mediator.peek(node) : node);
  }

  /** All of it, with a cost. */
  public ProgramReader.Source whole(TermNode cost) {
    return new ProgramReader.Source(open, formulas, simplify(cost));
  }

  /** The part that bears on some terms, with a cost among them. */
  public ProgramReader.Source around(List<? extends TermNode> terms, TermNode cost) {
    Set<Unknown> reached =
        Graphs.reachable(
            terms.stream().flatMap(term -> Graphs.unknowns(simplify(term)).stream()).toList(),
            formulas,
            unknown -> true);
    return new ProgramReader.Source(
        open.stream().filter(reached::contains).toList(),
        formulas.stream().filter(formula -> reached.containsAll(Graphs.unknowns(formula))).toList(),
        simplify(cost));
  }

  public List<TermNode> formulas() {
    return formulas;
  }

  /** The value of any unknown of the mediator, given those of the canonical ones. */
  public Witness.Value valueOf(Unknown unknown, Function<Unknown, Witness.Value> values) {
    TermNode canonical = canonical(unknown);
    return canonical instanceof Numeral known
        ? Witness.Value.exactly(known.value())
        : values.apply((Unknown) canonical);
  }

  /** A witness in which only the variables of the real unknowns have their values. */
  public Witness witness(Function<Unknown, Witness.Value> values) {
    List<Witness.Value> all =
        new ArrayList<>(
            Collections.nCopies(
                mediator.reals().variables().size(), Witness.Value.exactly(Rational.ZERO)));
    mediator.unknowns().stream()
        .filter(unknown -> unknown.sort() == Sort.REAL)
        .forEach(unknown -> all.set(mediator.real(unknown).index(), valueOf(unknown, values)));
    return new Witness(Verdict.PROVED, all);
  }
}
