package dev.trestle.search.presolve;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.ElementOf;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives unknowns to the integer terms in a real sum. Where the sum weighs the cases {@code x = v}
 * of one variable, it is looking a price up in a table, and gets one {@code element} for them all.
 * That has the bounds of the table, where the sum of the cases would start from zero.
 */
final class Lookups {
  private static final int LEAST_CASES = 3;

  /**
   * The table has an entry for each value of the variable, which may be so many times more than the
   * cases.
   */
  private static final int MAX_SPARSITY = 4;

  private final Separation separation;
  private final IdentityHashMap<Expr, Unknown> standIns = new IdentityHashMap<>();

  /** The terms whose unknowns are not yet tied to them. */
  private final Map<Unknown, Expr> untied = new LinkedHashMap<>();

  Lookups(Separation separation) {
    this.separation = separation;
  }

  Unknown standIn(Expr integer) {
    return standIns.computeIfAbsent(
        integer,
        unused -> {
          Unknown unknown = separation.integers.newUnknown(Sort.INT);
          untied.put(unknown, integer);
          return unknown;
        });
  }

  /** The same sum, in which every unknown has its meaning. */
  LinearForm<Unknown> resolve(LinearForm<Unknown> form) {
    if (untied.isEmpty()) {
      return form;
    }
    Map<Unknown, List<LinearForm.Addend<Unknown>>> cases = new LinkedHashMap<>();
    for (LinearForm.Addend<Unknown> addend : form.addends()) {
      Comparison test = testOf(addend.variable());
      if (test != null) {
        cases.computeIfAbsent((Unknown) test.operand(0), unused -> new ArrayList<>()).add(addend);
      }
    }
    LinearForm.Builder<Unknown> sum = new LinearForm.Builder<Unknown>().add(form, Rational.ONE);
    cases.forEach((index, addends) -> lookUp(index, addends, sum));
    LinearForm<Unknown> resolved = sum.build();
    for (Unknown unknown : resolved.variables()) {
      Expr term = untied.remove(unknown);
      if (term != null) {
        separation.post(Formulas.compare(Sort.INT, unknown, Relation.EQ, term));
      }
    }
    return resolved;
  }

  /** The test {@code x = v} that an unknown is the truth of, if it is. */
  private @Nullable Comparison testOf(Unknown unknown) {
    return untied.get(unknown) instanceof Indicator indicator
            && indicator.operand(0) instanceof Comparison test
            && test.relation() == Relation.EQ
            && test.operand(0) instanceof Unknown
            && test.operand(1) instanceof Numeral value
            && value.isLong()
        ? test
        : null;
  }

  private void lookUp(
      Unknown index, List<LinearForm.Addend<Unknown>> addends, LinearForm.Builder<Unknown> sum) {
    IntVariable x = separation.integers.integer(index);
    if (addends.size() < LEAST_CASES
        || !separation.consistent
        || !x.isSmall()
        || x.max() - x.min() >= (long) MAX_SPARSITY * addends.size()) {
      return;
    }
    LinearForm.Builder<Unknown> builder = new LinearForm.Builder<>();
    addends.forEach(addend -> builder.add(addend.variable(), addend.coefficient()));
    LinearForm<Unknown> prices = builder.build();
    LinearForm<Unknown> whole = prices.primitive();
    Rational[] table = new Rational[(int) (x.max() - x.min() + 1)];
    Arrays.fill(table, Rational.ZERO);
    for (LinearForm.Addend<Unknown> addend : whole.addends()) {
      long value = ((Numeral) requireNonNull(testOf(addend.variable())).operand(1)).longValue();
      if (Powers.bits(addend.coefficient()) > Integer.SIZE + Byte.SIZE) {
        return;
      }
      if (x.contains(value)) {
        table[(int) (value - x.min())] = table[(int) (value - x.min())].add(addend.coefficient());
      }
    }
    Unknown price = separation.integers.newUnknown(Sort.INT);
    TermNode position = Exprs.add(Sort.INT, index, Numeral.of(1 - x.min()));
    separation.post(
        Global.of(
            new ElementOf(),
            List.of(
                List.of(position),
                Arrays.stream(table).<TermNode>map(Numeral::of).toList(),
                List.of(price))));
    sum.add(prices, Rational.of(-1)).add(price, prices.coefficient(0).divide(whole.coefficient(0)));
  }

  void finish() {
    untied
        .keySet()
        .forEach(unused -> separation.post(Formulas.member(unused, IntegerSet.range(0, 0))));
  }
}
