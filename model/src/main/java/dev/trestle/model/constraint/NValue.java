package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Membership;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.logic.Clause;
import dev.trestle.fd.logic.Literal;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** {@code nvalue list count}: the list holds so many different values. */
public final class NValue extends GlobalDefinition {
  /**
   * With more pairs of a variable and a value, comparing the variables with each other costs less.
   */
  private static final long MAX_PAIRS = 200_000;

  public NValue() {
    super("nvalue", "li");
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.get(1).get(0).between(Math.min(1, rows.get(0).size()), rows.get(0).size());
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return super.accepts(rows)
        && rows.get(0).stream().mapToDouble(x -> (double) x.size()).sum() <= MAX_PAIRS;
  }

  /** Each value gets a Boolean that says whether it is used. */
  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    Map<Long, List<Literal>> takers = new TreeMap<>();
    for (IntVariable x : rows.get(0)) {
      for (long value = x.min(); value <= x.max(); value = x.next(value)) {
        IntVariable takes = store.newBoolean();
        Membership.reify(x, IntegerSet.range(value, value), takes);
        takers.computeIfAbsent(value, unused -> new ArrayList<>()).add(Literal.of(takes));
      }
    }
    List<IntVariable> used = new ArrayList<>();
    for (List<Literal> options : takers.values()) {
      used.add(store.newBoolean());
      Clause.reify(options, Literal.of(used.get(used.size() - 1)));
    }
    return Ints.postSum(store, used, LinearForm.of(rows.get(1).get(0)));
  }

  /** A value is counted where it first occurs. */
  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> list = rows.get(0);
    return Ints.eq(
        rows.get(1).get(0),
        Ints.sum(
            list.size(),
            i ->
                Exprs.indicator(
                    Ints.forAll(i, j -> Formulas.not(Ints.eq(list.get(j), list.get(i)))))));
  }
}
