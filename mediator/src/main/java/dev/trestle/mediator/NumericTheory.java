package dev.trestle.mediator;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Theory;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes over the equalities and disequalities whose terms turn out to be numbers or formulas. */
final class NumericTheory implements Theory {
  private final Mediator mediator;

  NumericTheory(Mediator mediator) {
    this.mediator = mediator;
  }

  @Override
  public TermNode simplify(Foreign term) {
    return mediator.peek(term);
  }

  @Override
  public @Nullable TermNode adopt(Foreign term) {
    if (!(term instanceof Expr expr) || expr instanceof Unknown || Expr.enclosure(expr) != null) {
      return term;
    }
    // A variable of its own keeps later constraints short, however long the chain of definitions.
    Unknown unknown = mediator.newUnknown(expr.sort());
    return equate(unknown, expr) ? unknown : null;
  }

  @Override
  public boolean equate(TermNode left, TermNode right) {
    return mediator.post(relate(left, Relation.EQ, right));
  }

  @Override
  public boolean separate(List<Pair> pairs) {
    List<TermNode> differences = new ArrayList<>();
    for (Pair pair : pairs) {
      TermNode left = quantify(pair.left(), pair.right());
      TermNode right = quantify(pair.right(), pair.left());
      if (left == null || right == null) {
        return false;
      }
      differences.add(relate(left, Relation.NE, right));
    }
    return mediator.post(Formulas.any(differences));
  }

  private @Nullable TermNode quantify(TermNode term, TermNode partner) {
    TermNode resolved = TermNode.resolve(term);
    if (!(resolved instanceof Variable variable)) {
      return resolved;
    }
    return partner instanceof Expr expr
        ? mediator.quantify(variable, expr.sort())
        : mediator.quantifyBoolean(variable);
  }

  static TermNode relate(TermNode left, Relation relation, TermNode right) {
    if (isNumeric(left) && isNumeric(right)) {
      boolean integral = isInteger(left) && isInteger(right);
      return integral
          ? Formulas.compare(Sort.INT, left, relation, right)
          : Formulas.compare(Sort.REAL, asReal(left), relation, asReal(right));
    }
    TermNode same = isTruth(left) && isTruth(right) ? Formulas.iff(left, right) : Compound.FALSE;
    return relation == Relation.EQ ? same : Formulas.not(same);
  }

  private static boolean isNumeric(TermNode term) {
    return term instanceof Expr || term instanceof Numeral;
  }

  private static boolean isTruth(TermNode term) {
    return term instanceof Formula || term == Compound.TRUE || term == Compound.FALSE;
  }

  private static boolean isInteger(TermNode term) {
    return term instanceof Expr expr
        ? expr.sort() == Sort.INT
        : ((Numeral) term).value().isInteger();
  }

  private static TermNode asReal(TermNode term) {
    return term instanceof Expr expr && expr.sort() == Sort.INT ? Exprs.toReal(term) : term;
  }
}
