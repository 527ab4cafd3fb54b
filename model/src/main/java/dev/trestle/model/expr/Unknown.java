package dev.trestle.model.expr;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import java.util.List;

/** A numeric variable, named by its position in a mediator's table. */
public final class Unknown extends Expr implements Indexed {
  private final int index;

  public Unknown(Sort sort, int index) {
    super(sort, List.of(), true, null);
    this.index = index;
  }

  @Override
  public int index() {
    return index;
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return this;
  }
}
