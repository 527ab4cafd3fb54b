package dev.trestle.fd.logic;

import static dev.trestle.fd.learning.Literals.negateIf;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Propagator;
import dev.trestle.number.Rational;
import org.jspecify.annotations.Nullable;

/** A 0/1 variable or its negation: the statement that the variable has this value. */
public record Literal(IntVariable variable, int value) {
  public static Literal of(IntVariable variable) {
    return new Literal(variable, 1);
  }

  public Literal negate() {
    return new Literal(variable, 1 - value);
  }

  public boolean isTrue() {
    return variable.min() + variable.max() == 2L * value;
  }

  public boolean isFalse() {
    return variable.min() + variable.max() == 2L - 2L * value;
  }

  public boolean makeTrue() {
    return variable.fix(value);
  }

  /** The literal as a number: 1 if it holds, and 0 if it does not. */
  public LinearForm<IntVariable> form() {
    return value == 1
        ? LinearForm.of(variable)
        : LinearForm.of(variable).negate().plus(Rational.ONE);
  }

  void whenFalse(Propagator propagator) {
    variable.watch(value == 1 ? Event.MAX : Event.MIN, propagator);
  }

  int number(FlatModel model) {
    return negateIf(value == 0, model.truth(variable));
  }

  static int[] numbers(Literal[] literals, FlatModel model) {
    int[] numbers = new int[literals.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = literals[i].number(model);
    }
    return numbers;
  }

  // Written out, since the generated methods of a record slow down start-up.
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Literal other && variable == other.variable && value == other.value;
  }

  @Override
  public int hashCode() {
    return 2 * variable.index() + value;
  }
}
