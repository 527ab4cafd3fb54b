package dev.trestle.lang.machine;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.source.Place;
import dev.trestle.model.expr.Sort;
import org.jspecify.annotations.Nullable;

/** An instruction on two numbers, each a slot or a constant. It evaluates them left to right. */
abstract class NumericStep extends Step {
  final Build left;
  final Build right;
  final Sort sort;
  private final @Nullable Place place;

  NumericStep(Build left, Build right, Sort sort, @Nullable Place place, int target, Code next) {
    super(target, next, left, right);
    this.left = left;
    this.right = right;
    this.sort = sort;
    this.place = place;
  }

  /** The value of an operand if it is a small integer that is at hand. */
  static long small(Build operand, TermNode[] slots) {
    return operand.isSlot() ? LongOp.small(slots[operand.slot]) : operand.cheapValue(slots);
  }

  /** The instruction to go on with if both operands are small integers, and else null. */
  abstract @Nullable Code quickStep(TermNode[] slots);

  /** The result for evaluated operands of any kind. */
  abstract @Nullable TermNode compute(Machine machine, TermNode x, TermNode y, Want want);

  final @Nullable Code slowStep(Machine machine, TermNode[] slots, Want want) {
    TermNode x = evaluate(machine, left, slots);
    TermNode y = x == null ? null : evaluate(machine, right, slots);
    if (x == null || y == null) {
      return resumeHere(machine, slots, -1, want);
    }
    Code quick = quickStep(slots);
    if (quick != null) {
      return quick;
    }
    if (machine.speculating && (LongOp.isHuge(x) || LongOp.isHuge(y))) {
      return null;
    }
    machine.at(place);
    machine.beginArithmetic((double) Numeral.bits(x) + Numeral.bits(y));
    return deliver(machine, slots, compute(machine, TermNode.resolve(x), y, wanted(want)), want);
  }

  private static @Nullable TermNode evaluate(Machine machine, Build operand, TermNode[] slots) {
    TermNode value = machine.force(operand.get(machine, slots), Want.ANY);
    if (value != null && operand.slot >= 0 && machine.peek(value) instanceof Numeral known) {
      slots[operand.slot] = known;
    }
    return value;
  }
}
