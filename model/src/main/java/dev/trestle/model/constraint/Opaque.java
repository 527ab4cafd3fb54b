package dev.trestle.model.constraint;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Trigger;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Propagator;
import dev.trestle.model.expr.Formula;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.stream.Stream;

/**
 * A user's own constraint, which is known only by its propagator. It is decided when its integers
 * are fixed.
 */
public final class Opaque extends Formula {
  /** What a user's propagator offers. */
  public interface Definition {
    /** The variables are small. */
    Propagator propagator(List<IntVariable> variables);

    boolean holds(long[] values);
  }

  private final Definition definition;

  private Opaque(Definition definition, List<TermNode> operands) {
    super(operands);
    this.definition = definition;
  }

  public static TermNode of(Definition definition, List<TermNode> operands) {
    if (!operands.stream().allMatch(Numeral.class::isInstance)) {
      return new Opaque(definition, operands);
    }
    return Compound.of(
        holds(definition, operands.stream().map(operand -> ((Numeral) operand).value())));
  }

  private static boolean holds(Definition definition, Stream<Rational> values) {
    return definition.holds(
        values
            .mapToLong(
                value -> {
                  if (value.abs().compareTo(Rational.of(IntVariable.LIMIT)) > 0) {
                    throw new ArithmeticException(
                        "a Java propagator cannot be given " + value + ": the limit is 2^61");
                  }
                  return value.longValueExact();
                })
            .toArray());
  }

  /**
   * Ties the constraint to a 0/1 variable. It prunes once that is 1 and the variables are small.
   */
  public void reify(List<IntVariable> variables, IntVariable truth) {
    Engine engine = truth.store().engine();
    List<IntVariable> all = Stream.concat(variables.stream(), Stream.of(truth)).toList();
    if (truth.min() == 0 || !variables.stream().allMatch(IntVariable::isSmall)) {
      engine.post(
          Trigger.whenFixed(
              variables,
              () ->
                  truth.fix(
                      holds(definition, variables.stream().map(IntVariable::value)) ? 1 : 0)));
    }
    engine.post(
        Trigger.when(
            all,
            () -> truth.min() == 1 && variables.stream().allMatch(IntVariable::isSmall),
            () -> {
              engine.post(definition.propagator(variables));
              return true;
            }));
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return of(definition, newOperands);
  }
}
