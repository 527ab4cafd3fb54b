package dev.trestle.lang.machine;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.source.Place;
import dev.trestle.model.expr.Sort;
import org.jspecify.annotations.Nullable;

/** Computes on known numbers, and builds an expression on unknown ones. */
public final class Arithmetic extends NumericStep {
  final LongOp operation;

  public Arithmetic(
      LongOp operation,
      Build left,
      Build right,
      Sort sort,
      @Nullable Place place,
      int target,
      Code next) {
    super(left, right, sort, place, target, next);
    this.operation = operation;
  }

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    Code quick = quickStep(slots);
    return quick != null ? quick : slowStep(machine, slots, want);
  }

  @Override
  @Nullable Code quickStep(TermNode[] slots) {
    long value = operation.apply(small(left, slots), small(right, slots));
    if (value == LongOp.NONE) {
      return null;
    }
    slots[target] = Numeral.of(value);
    return next;
  }

  @Override
  @Nullable TermNode compute(Machine machine, TermNode x, TermNode y, Want want) {
    TermNode a = machine.number(x, sort);
    TermNode b = a == null ? null : machine.number(y, sort);
    return a == null || b == null ? null : operation.apply(sort, a, b);
  }
}
