package dev.trestle.model.constraint;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@code element} over reals: the value stands in the list at the index, which counts from 0 or
 * from 1.
 */
public final class RealElement {
  private RealElement() {}

  /** The index counts from 1. */
  public static TermNode of(TermNode index, List<TermNode> entries, TermNode value) {
    return of(index, 1, entries, value);
  }

  /**
   * Known entries make a sum over the cases of the index, which a search takes for a table of
   * prices.
   */
  public static TermNode of(TermNode index, long first, List<TermNode> entries, TermNode value) {
    TermNode inRange = Ints.between(index, first, first + entries.size() - 1);
    if (!entries.stream().allMatch(Numeral.class::isInstance)) {
      return Formulas.and(
          inRange,
          Ints.forAll(
              entries.size(),
              i ->
                  Formulas.implies(
                      Ints.eq(index, first + i),
                      Formulas.compare(Sort.REAL, entries.get(i), Relation.EQ, value))));
    }
    List<TermNode> cases =
        IntStream.range(0, entries.size())
            .mapToObj(i -> Exprs.toReal(Exprs.indicator(Ints.eq(index, first + i))))
            .toList();
    TermNode price =
        Exprs.sum(
            Sort.REAL, cases, entries.stream().map(entry -> ((Numeral) entry).value()).toList());
    return Formulas.and(inRange, Formulas.compare(Sort.REAL, price, Relation.EQ, value));
  }
}
