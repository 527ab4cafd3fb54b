package dev.trestle.mediator.expr;

import dev.trestle.herbrand.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Evaluates terms at given values of the unknowns, by their definitions and without any solver. */
public final class Evaluation {
  /** Up to this height a term is walked as a tree, which needs no table of its shared nodes. */
  private static final int SHALLOW = 6;

  private final Function<Unknown, Term> values;

  public Evaluation(Function<Unknown, Term> values) {
    this.values = values;
  }

  /** The value, or what is left of the term if that is undefined or only enclosed. */
  public Term of(Term term) {
    if (term instanceof Unknown unknown) {
      return values.apply(unknown);
    }
    if (!(term instanceof Node node)) {
      return term;
    }
    if (node.height() > SHALLOW) {
      return Graphs.rewrite(
          node, inner -> inner instanceof Unknown unknown ? values.apply(unknown) : inner);
    }
    List<Term> operands = new ArrayList<>(node.operands().size());
    for (Term operand : node.operands()) {
      operands.add(of(operand));
    }
    return node.rebuild(operands);
  }
}
