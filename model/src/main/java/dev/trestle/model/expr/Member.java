package dev.trestle.model.expr;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.TermNode;
import java.util.List;

/** An integer lies in a set. */
public final class Member extends Formula {
  private final IntegerSet set;

  Member(TermNode integer, IntegerSet set) {
    super(List.of(integer));
    this.set = set;
  }

  public IntegerSet set() {
    return set;
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return Formulas.member(newOperands.get(0), set);
  }
}
