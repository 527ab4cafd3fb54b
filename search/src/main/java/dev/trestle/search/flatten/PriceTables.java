package dev.trestle.search.flatten;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.model.constraint.ElementOf;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.LinearTerms;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds lookups of prices in real sums. A sum that weighs the cases {@code x = v} of one variable
 * gets one {@code element} for them all. That has the bounds of the table, whereas the sum of the
 * cases would start from zero.
 */
final class PriceTables {
  private static final int LEAST_CASES = 3;

  /** The table has an entry for each value, which may be so many times more than the cases. */
  private static final int MAX_SPARSITY = 4;

  private static final int MAX_PRICE_BITS = 40;

  private PriceTables() {}

  /** The same sum, with a variable for each price that it looks up. */
  static LinearForm<Unknown> lookUp(LinearForm<Unknown> form, Encoder encoder) {
    if (form.size() < LEAST_CASES || !encoder.logic.hasTests() || LinearTerms.isWhole(form)) {
      return form;
    }
    Map<Integer, LinearForm.Builder<Unknown>> cases = new LinkedHashMap<>();
    for (LinearForm.Addend<Unknown> addend : form.addends()) {
      LogicEncoder.Test test = encoder.logic.testOf(addend.variable().index());
      if (test != null) {
        cases
            .computeIfAbsent(test.integer(), unused -> new LinearForm.Builder<>())
            .add(addend.variable(), addend.coefficient());
      }
    }
    LinearForm.Builder<Unknown> sum = new LinearForm.Builder<Unknown>().add(form, Rational.ONE);
    cases.forEach((index, prices) -> replace(index, prices.build(), sum, encoder));
    return sum.build();
  }

  private static void replace(
      int index, LinearForm<Unknown> prices, LinearForm.Builder<Unknown> sum, Encoder encoder) {
    Range range = encoder.problem.range(index);
    if (prices.size() < LEAST_CASES
        || range.isEmpty()
        || !(range.width() < (double) MAX_SPARSITY * prices.size())
        || !(range.enclosure().magnitude() < Integer.MAX_VALUE)) {
      return;
    }
    long first = requireNonNull(range.lower()).longValueExact();
    LinearForm<Unknown> whole = prices.primitive();
    Rational[] table = new Rational[(int) range.width() + 1];
    Arrays.fill(table, Rational.ZERO);
    for (LinearForm.Addend<Unknown> addend : whole.addends()) {
      long value = requireNonNull(encoder.logic.testOf(addend.variable().index())).value();
      if (Powers.bits(addend.coefficient()) > MAX_PRICE_BITS) {
        return;
      }
      if (range.contains(Rational.of(value))) {
        table[(int) (value - first)] = addend.coefficient();
      }
    }
    List<Rational> entries = List.of(table);
    Unknown price =
        encoder.problem.newVariable(
            Sort.INT, new Range(Collections.min(entries), Collections.max(entries)));
    LinearForm<Unknown> position =
        LinearForm.of(encoder.problem.unknown(index)).plus(Rational.of(1 - first));
    encoder.demands.pushBothWays(position);
    encoder.problem.addFormula(
        Global.of(
            new ElementOf(),
            List.of(
                List.of(LinearTerms.term(Sort.INT, position)),
                entries.stream().<TermNode>map(Numeral::of).toList(),
                List.of(price))));
    sum.add(prices, Rational.of(-1)).add(price, prices.coefficient(0).divide(whole.coefficient(0)));
  }
}
