package dev.trestle.model.expr;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.real.interval.Interval;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An operation that is not linear. Its sort is that of its result. */
public final class Apply extends Expr {
  private final Operation operation;
  private final TermNode condition;

  Apply(
      Operation operation,
      Sort sort,
      List<TermNode> operands,
      TermNode condition,
      @Nullable Interval enclosure) {
    super(sort, operands, condition == Compound.TRUE, enclosure);
    this.operation = operation;
    this.condition = condition;
  }

  public Operation operation() {
    return operation;
  }

  /** The formula under which the operation is defined on its operands. */
  public TermNode condition() {
    return condition;
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return Exprs.apply(operation, sort(), newOperands);
  }
}
