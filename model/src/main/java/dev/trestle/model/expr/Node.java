package dev.trestle.model.expr;

import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.TermNode;
import java.util.List;

/**
 * An immutable expression or formula that is not a constant. Nodes refer to no solver, so one graph
 * can be posted to many. Graphs may be deep and may share nodes: nothing walks them by recursion.
 */
public abstract class Node extends Foreign {
  private final List<TermNode> operands;
  private final int height;
  private final boolean hasRealOperand;

  protected Node(List<TermNode> operands) {
    this.operands = operands;
    int tallest = 0;
    boolean anyReal = false;
    for (TermNode operand : operands) {
      tallest = Math.max(tallest, operand instanceof Node node ? node.height : 0);
      anyReal |= operand instanceof Node node && node.mentionsReals();
    }
    this.height = tallest + 1;
    this.hasRealOperand = anyReal;
  }

  public final List<TermNode> operands() {
    return operands;
  }

  public final TermNode operand(int position) {
    return operands.get(position);
  }

  /** Whether it, or anything below it, is a real that is not a fraction. */
  public final boolean mentionsReals() {
    return hasRealOperand || (this instanceof Expr expr && expr.sort() == Sort.REAL);
  }

  final int height() {
    return height;
  }

  /** The same operation on other operands, folded if they allow it. */
  public abstract TermNode rebuild(List<TermNode> newOperands);
}
