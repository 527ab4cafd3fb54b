package dev.trestle.model.expr;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import java.util.List;

/** Compares two numbers of one sort. It is false if either is undefined. */
public final class Comparison extends Formula {
  private final Sort sort;
  private final Relation relation;

  Comparison(Sort sort, TermNode left, Relation relation, TermNode right) {
    super(List.of(left, right));
    this.sort = sort;
    this.relation = relation;
  }

  public Sort sort() {
    return sort;
  }

  public Relation relation() {
    return relation;
  }

  public boolean isTotal() {
    return Expr.isTotal(operand(0)) && Expr.isTotal(operand(1));
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return Formulas.compare(sort, newOperands.get(0), relation, newOperands.get(1));
  }
}
