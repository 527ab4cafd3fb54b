package dev.trestle.model.constraint;

import dev.trestle.fd.indexical.IndexicalRange;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** An indexical: an integer lies in a range that depends on other integers. */
public final class InRange extends Formula {
  private final IndexicalRange<TermNode> range;

  private InRange(TermNode integer, IndexicalRange<TermNode> range) {
    super(Stream.concat(Stream.of(integer), range.allTerms().stream()).toList());
    this.range = range;
  }

  public static TermNode of(TermNode integer, IndexicalRange<TermNode> range) {
    InRange formula = new InRange(integer, range);
    return formula.operands().stream().allMatch(Numeral.class::isInstance)
        ? formula.decomposition()
        : formula;
  }

  public IndexicalRange<TermNode> range() {
    return range;
  }

  /** The same condition in plain arithmetic. */
  public TermNode decomposition() {
    return Formulas.and(
        contains(range, operand(0)),
        Formulas.all(operands().stream().map(Formulas::defined).toList()));
  }

  private static TermNode contains(IndexicalRange<TermNode> range, TermNode x) {
    Numeral zero = Numeral.of(0);
    return switch (range.kind()) {
      case AT_LEAST -> Ints.le(range.term(), x);
      case AT_MOST -> Ints.le(x, range.term());
      case ONE_OF -> Formulas.any(range.terms().stream().map(term -> Ints.eq(x, term)).toList());
      case UNION -> Formulas.or(contains(range.part(0), x), contains(range.part(1), x));
      case INTERSECTION -> Formulas.and(contains(range.part(0), x), contains(range.part(1), x));
      case COMPLEMENT -> Formulas.not(contains(range.part(0), x));
      case PLUS -> contains(range.part(0), Exprs.subtract(Sort.INT, x, range.term()));
      case TIMES ->
          Formulas.and(
              Ints.eq(Exprs.apply(Operation.MOD, Sort.INT, x, range.term()), zero),
              contains(range.part(0), Exprs.apply(Operation.DIV, Sort.INT, x, range.term())));
      case DIVIDED -> contains(range.part(0), Ints.times(x, range.term()));
      case IF ->
          Formulas.and(
              Formulas.or(Ints.eq(range.term(), zero), contains(range.part(0), x)),
              Formulas.implies(Ints.eq(range.term(), zero), contains(range.part(1), x)));
    };
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    Iterator<TermNode> terms = newOperands.listIterator(1);
    return of(newOperands.get(0), range.map(unused -> terms.next()));
  }
}
