package dev.trestle.real.program;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.search.Witness.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** The way back from a solution of a presolved programme to one of the programme as it was. */
public final class Postsolve {
  /** Each is in terms of the variables that were left when it was added. */
  private final List<Consumer<Value[]>> steps = new ArrayList<>();

  Postsolve() {}

  void define(int variable, LinearForm<Variable> form) {
    steps.add(values -> values[variable] = Value.of(form, x -> values[x.index()]));
  }

  /**
   * Notes that {@code kept} now stands for {@code kept + factor * merged}. Going back, {@code
   * merged} gets the value nearest to zero that leaves both within the bounds that they had.
   */
  void merge(int kept, Range ofKept, int merged, Range ofMerged, Rational factor) {
    UnaryOperator<Rational> share =
        total ->
            ofKept
                .plus(total.negate())
                .times(Rational.of(-1).divide(factor))
                .intersect(ofMerged)
                .simplest();
    UnaryOperator<Rational> rest = total -> total.subtract(factor.multiply(share.apply(total)));
    steps.add(
        values -> {
          Value total = values[kept];
          values[merged] = image(total, share);
          values[kept] = image(total, rest);
        });
  }

  /** For a monotone function. */
  private static Value image(Value value, UnaryOperator<Rational> function) {
    Rational first = function.apply(value.low());
    Rational second = value.isExact() ? first : function.apply(value.high());
    return first.compareTo(second) <= 0 ? new Value(first, second) : new Value(second, first);
  }

  /** Takes the values of the variables that are left, by index, and fills in all the others. */
  public void restore(Value[] values) {
    for (int k = steps.size() - 1; k >= 0; k--) {
      steps.get(k).accept(values);
    }
  }
}
