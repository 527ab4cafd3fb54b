package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shorthand for writing decompositions, and checks that many definitions share. */
final class Ints {
  private Ints() {}

  static TermNode eq(TermNode left, TermNode right) {
    return Formulas.compare(Sort.INT, left, Relation.EQ, right);
  }

  static TermNode eq(TermNode left, long right) {
    return eq(left, Numeral.of(right));
  }

  static TermNode le(TermNode left, TermNode right) {
    return Formulas.compare(Sort.INT, left, Relation.LE, right);
  }

  static TermNode lt(TermNode left, TermNode right) {
    return Formulas.compare(Sort.INT, left, Relation.LT, right);
  }

  static TermNode plus(TermNode left, TermNode right) {
    return Exprs.add(Sort.INT, left, right);
  }

  static TermNode times(TermNode left, TermNode right) {
    return Exprs.apply(Operation.TIMES, Sort.INT, left, right);
  }

  static TermNode forAll(int count, IntFunction<TermNode> formula) {
    return Formulas.all(IntStream.range(0, count).mapToObj(formula).toList());
  }

  static TermNode exists(int count, IntFunction<TermNode> formula) {
    return Formulas.any(IntStream.range(0, count).mapToObj(formula).toList());
  }

  static TermNode sum(int count, IntFunction<TermNode> term) {
    return Exprs.sum(Sort.INT, IntStream.range(0, count).mapToObj(term).toList());
  }

  static TermNode occurrences(TermNode value, List<TermNode> terms) {
    return sum(terms.size(), i -> Exprs.indicator(eq(terms.get(i), value)));
  }

  static TermNode notNegative(List<TermNode> terms) {
    return forAll(terms.size(), i -> le(Numeral.of(0), terms.get(i)));
  }

  static boolean restrict(List<IntVariable> variables, IntegerSet values) {
    return variables.stream().allMatch(variable -> variable.restrict(values));
  }

  static IntegerSet union(Stream<IntVariable> variables) {
    return IntegerSet.of(
        variables.flatMap(variable -> variable.domain().chunks().stream()).toList());
  }

  static boolean areFixed(List<IntVariable> variables) {
    return variables.stream().allMatch(IntVariable::isFixed);
  }

  static long[] values(List<IntVariable> fixed) {
    return fixed.stream().mapToLong(IntVariable::min).toArray();
  }

  static void requireLength(String constraint, List<List<TermNode>> rows, int length) {
    for (List<TermNode> row : rows) {
      if (row.size() != length) {
        throw new Refusal(
            "`"
                + constraint
                + "` needs lists of equal length, but they have "
                + length
                + " and "
                + row.size()
                + " elements");
      }
    }
  }

  /** The element at a position from 1, or 0 off the list. */
  static TermNode at(TermNode position, List<TermNode> list) {
    return sum(
        list.size(),
        i ->
            eq(position, i + 1L) == Compound.FALSE
                ? Numeral.of(0)
                : times(Exprs.indicator(eq(position, i + 1L)), list.get(i)));
  }

  static TermNode between(TermNode term, long low, long high) {
    return Formulas.member(term, IntegerSet.range(low, high));
  }

  /** Posts that the variables add up to a total. */
  static boolean postSum(
      FdStore store, List<IntVariable> variables, LinearForm<IntVariable> total) {
    LinearForm.Builder<IntVariable> sum =
        new LinearForm.Builder<IntVariable>().add(total, Rational.of(-1));
    variables.forEach(variable -> sum.add(variable, Rational.ONE));
    return Linears.post(store, sum.build(), Relation.EQ);
  }

  /** A numeral as a position from 1 in a list of some size, or 0 if it is off the list. */
  static int position(TermNode numeral, int size) {
    Numeral known = (Numeral) numeral;
    return known.isLong() && known.longValue() >= 1 && known.longValue() <= size
        ? (int) known.longValue()
        : 0;
  }
}
