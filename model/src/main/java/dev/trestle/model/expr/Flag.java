package dev.trestle.model.expr;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import java.util.List;

/** A Boolean variable: true if its integer unknown, which is 0 or 1, is 1. */
public final class Flag extends Formula {
  public Flag(Unknown bit) {
    super(List.of(bit));
  }

  public Unknown bit() {
    return (Unknown) operand(0);
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return newOperands.get(0) instanceof Unknown bit
        ? new Flag(bit)
        : Compound.of(newOperands.get(0).equals(Numeral.of(1)));
  }
}
