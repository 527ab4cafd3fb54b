package dev.trestle.search.flatten;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.Booleans;
import java.util.ArrayList;
import java.util.List;

/**
 * Ties variables to maxima, minima and absolute values. A maximum that is only wanted low needs
 * just the rows that keep it above its operands, which an LP and a local search both understand.
 */
final class Extrema {
  /** {@code sign * result} is the greatest of {@code sign * side}. */
  private record Entry(Unknown result, int sign, List<LinearForm<Unknown>> sides) {}

  private final Encoder encoder;
  private final List<Entry> entries = new ArrayList<>();

  Extrema(Encoder encoder) {
    this.encoder = encoder;
  }

  static boolean isExtremum(Apply apply) {
    Operation operation = apply.operation();
    return operation == Operation.MAX || operation == Operation.MIN || operation == Operation.ABS;
  }

  /** Says that a variable, which nothing has pushed yet, stands for an extremum. */
  void add(Unknown result, Apply apply) {
    List<LinearForm<Unknown>> operands = apply.operands().stream().map(encoder::formOf).toList();
    boolean isAbsolute = apply.operation() == Operation.ABS;
    int sign = apply.operation() == Operation.MIN ? -1 : 1;
    List<LinearForm<Unknown>> sides =
        isAbsolute ? List.of(operands.get(0), operands.get(0).negate()) : operands;
    Range implied = greatest(sides, sign);
    implied = isAbsolute ? implied.intersect(new Range(Rational.ZERO, null)) : implied;
    encoder.demands.tie(
        result.index(),
        high -> {
          if (high == sign > 0) {
            encoder.requireEquation(result, apply, operands);
          } else {
            sides.forEach(side -> encoder.demands.push(side, high));
          }
        });
    encoder.pushByDomain(result, implied);
    encoder.problem.restrict(result.index(), implied);
    entries.add(new Entry(result, sign, sides));
  }

  private Range greatest(List<LinearForm<Unknown>> sides, int sign) {
    Range first = encoder.range(sides.get(0)).times(Rational.of(sign));
    Range second = encoder.range(sides.get(1)).times(Rational.of(sign));
    Rational a = first.upper();
    Rational b = second.upper();
    Rational upper = a == null || b == null ? null : a.compareTo(b) > 0 ? a : b;
    return new Range(first.intersect(second).lower(), upper).times(Rational.of(sign));
  }

  /** Adds the rows of those that have turned out to need no more. */
  void finish() {
    for (Entry entry : entries) {
      int variable = entry.result.index();
      if (encoder.demands.isPushed(variable, entry.sign < 0)
          && !encoder.demands.isPushed(variable, entry.sign > 0)) {
        for (LinearForm<Unknown> side : entry.sides) {
          encoder.problem.addRow(
              Booleans.TRUE,
              side.minus(LinearForm.of(entry.result)),
              Relation.LE.scaledBy(entry.sign),
              false);
        }
      }
    }
  }
}
