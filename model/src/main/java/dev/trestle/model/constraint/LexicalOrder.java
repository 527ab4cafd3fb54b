package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.Lexicographic;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import java.util.List;

/** One list comes before another of the same length, as in a dictionary. */
public final class LexicalOrder extends GlobalDefinition {
  private final boolean strict;

  public LexicalOrder(boolean strict) {
    super(strict ? "lex_less" : "lex_leq", "ll");
    this.strict = strict;
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows, rows.get(0).size());
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    store.engine().post(new Lexicographic(rows.get(0), rows.get(1), strict));
    return true;
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    TermNode rest = Compound.of(!strict);
    for (int i = rows.get(0).size() - 1; i >= 0; i--) {
      TermNode x = rows.get(0).get(i);
      TermNode y = rows.get(1).get(i);
      rest = Formulas.and(Ints.le(x, y), Formulas.or(Ints.lt(x, y), rest));
    }
    return rest;
  }
}
