package dev.trestle.mediator.projection;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.expr.Operation;
import java.util.List;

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
    @Override
    public List<V> variables() {
      return List.of(x, y, result);
    }
  }
}
