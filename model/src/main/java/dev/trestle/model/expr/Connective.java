package dev.trestle.model.expr;

import dev.trestle.herbrand.TermNode;
import java.util.List;

/** Combines formulas. */
public final class Connective extends Formula {
  /** AND and OR take any number of operands, NOT one, and IFF two. */
  public enum Kind {
    AND,
    OR,
    NOT,
    IFF
  }

  private final Kind kind;

  Connective(Kind kind, List<TermNode> operands) {
    super(operands);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return switch (kind) {
      case AND -> Formulas.all(newOperands);
      case OR -> Formulas.any(newOperands);
      case NOT -> Formulas.not(newOperands.get(0));
      case IFF -> Formulas.iff(newOperands.get(0), newOperands.get(1));
    };
  }
}
