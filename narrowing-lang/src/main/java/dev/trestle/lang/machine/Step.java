package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/** An instruction that computes a head normal form into a slot. */
abstract class Step extends Code {
  final int target;
  final Code next;

  /** The test of the result that comes at once, if one does. */
  final @Nullable Switch test;

  /** Whether the result is returned at once. */
  final boolean last;

  Step(int target, Code next, Build... operands) {
    this.target = target;
    this.next = next;
    this.test = next instanceof Switch choice && choice.slot == target ? choice : null;
    this.last = next instanceof Return exit && exit.result.slot == target;
    flow(next, target, operands);
  }

  /** What is wanted of this step, given what is wanted of the whole call. */
  final Want wanted(Want ofCall) {
    return test != null ? test.wanted(ofCall) : last ? ofCall : Want.ANY;
  }

  /** Goes on with a result, or unwinds for want of one. */
  final @Nullable Code deliver(
      Machine machine, TermNode[] slots, @Nullable TermNode result, Want want) {
    if (result == null) {
      return last ? null : next.resumeHere(machine, slots, target, want);
    }
    slots[target] = result;
    return next;
  }
}
