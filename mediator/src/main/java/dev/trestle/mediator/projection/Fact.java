package dev.trestle.mediator.projection;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Operation;
import java.util.List;
import java.util.Set;

/** A primitive constraint that one solver was given, and that a rule may give to the other. */
public sealed interface Fact<V extends Indexed> {
  List<V> variables();

  /** {@code form relation 0}. */
  record Linear<V extends Indexed>(LinearForm<V> form, Relation relation) implements Fact<V> {
    @Override
    public List<V> variables() {
      return form.variables();
    }
  }

  /** {@code result = x operation y}. A unary operation has its operand twice. */
  record Equation<V extends Indexed>(Operation operation, V x, V y, V result) implements Fact<V> {
    /** The operations that both solvers have, with the same meaning on integers. */
    static final Set<Operation> SHARED =
        Set.of(Operation.TIMES, Operation.ABS, Operation.MIN, Operation.MAX);

    @Override
    public List<V> variables() {
      return List.of(x, y, result);
    }
  }
}
