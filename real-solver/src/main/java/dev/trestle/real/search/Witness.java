package dev.trestle.real.search;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Total;
import dev.trestle.kernel.Verdict;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * What a search for a real solution found.
 *
 * @param values for a proved verdict, one for each variable in the order of their indices
 */
public record Witness(Verdict verdict, List<Value> values) {
  public static final Witness UNDECIDED = new Witness(Verdict.UNDECIDED, List.of());
  public static final Witness REFUTED = new Witness(Verdict.REFUTED, List.of());

  /** A coordinate of the solution: it lies between two fractions, equal if it is known exactly. */
  public record Value(Rational low, Rational high) implements Serializable {
    public static Value exactly(Rational value) {
      return new Value(value, value);
    }

    /** For a finite interval. */
    public static Value within(Interval range) {
      return new Value(Rounding.exactly(range.low()), Rounding.exactly(range.high()));
    }

    /** The value of a form, given those of its variables. */
    public static <V extends Indexed> Value of(LinearForm<V> form, Function<V, Value> valueOf) {
      Total atLowEnds = new Total(form.constant());
      Rational below = Rational.ZERO;
      Rational above = Rational.ZERO;
      for (LinearForm.Addend<V> addend : form.addends()) {
        Value value = valueOf.apply(addend.variable());
        atLowEnds.add(addend.coefficient(), value.low);
        if (!value.isExact()) {
          Rational change = addend.coefficient().multiply(value.high.subtract(value.low));
          below = change.signum() < 0 ? below.add(change) : below;
          above = change.signum() > 0 ? above.add(change) : above;
        }
      }
      Rational base = atLowEnds.value();
      return below.equals(above) ? exactly(base) : new Value(base.add(below), base.add(above));
    }

    public boolean isExact() {
      return low.equals(high);
    }

    /** The least interval of doubles that holds this. */
    public Interval enclosure() {
      return Interval.enclosing(low).hull(Interval.enclosing(high));
    }

    public Rational middle() {
      return isExact() ? low : low.add(high).divide(Rational.of(2));
    }

    Value including(Rational value) {
      return new Value(
          value.compareTo(low) < 0 ? value : low, value.compareTo(high) > 0 ? value : high);
    }
  }

  public boolean isProved() {
    return verdict == Verdict.PROVED;
  }

  /** The value of a form at the solution. */
  public Value valueOf(LinearForm<RealVariable> form) {
    return Value.of(form, variable -> values.get(variable.index()));
  }
}
