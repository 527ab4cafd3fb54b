package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An or-node of a definitional tree: overlapping rules, tried in order. It looks ahead to pass over
 * those that plainly fail, so guards on known values leave no choice point.
 */
public final class Alternatives extends Code {
  private final Code[] branches;
  private final int choiceSlot;
  private final boolean confluent;
  private final Speculator speculator = new Speculator();

  /**
   * Makes the node.
   *
   * @param choiceSlot where a {@link DynamicCut} finds the choice point
   * @param confluent whether branches that both apply give the same result
   */
  public Alternatives(List<Code> branches, int choiceSlot, boolean confluent) {
    this.branches = branches.toArray(new Code[0]);
    this.choiceSlot = choiceSlot;
    this.confluent = confluent;
    branches.forEach(branch -> live.or(branch.live));
    live.clear(choiceSlot);
  }

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    int demanded = demandedBy(branches[0]);
    // Evaluated under the choice point, a thunk would be evaluated again for each branch.
    if (demanded >= 0 && TermNode.resolve(slots[demanded]) instanceof Thunk thunk) {
      slots[demanded] =
          machine.speculating
              ? Objects.requireNonNullElse(machine.enter(thunk, Want.ANY), thunk)
              : speculator.attempt(machine, thunk);
      if (machine.speculating && slots[demanded] == thunk) {
        return null;
      }
    }
    int first = nextViable(0, slots);
    int second = nextViable(first + 1, slots);
    slots[choiceSlot] = Compound.FALSE;
    if (second < branches.length) {
      machine.suspend(resumed -> enter(resumed, first, second, slots, want));
      return null;
    }
    return first < branches.length ? branches[first] : null;
  }

  private @Nullable TermNode enter(
      Machine machine, int branch, int following, TermNode[] slots, Want want) {
    if (following >= branches.length) {
      return Interpreter.run(machine, branches[branch], slots, want);
    }
    TermNode[] own = slots.clone();
    own[choiceSlot] =
        machine.pushChoice(
            retried -> {
              retried.effects += confluent ? 0 : 1;
              return enter(retried, following, nextViable(following + 1, slots), slots, want);
            });
    return Interpreter.run(machine, branches[branch], own, want);
  }

  private static int demandedBy(Code code) {
    if (code instanceof NumericStep step) {
      return step.left.isSlot() ? step.left.slot : step.right.slot;
    }
    return code instanceof Switch test ? test.slot : -1;
  }

  private int nextViable(int from, TermNode[] slots) {
    int branch = from;
    while (branch < branches.length && plainlyFails(branches[branch], slots)) {
      branch++;
    }
    return branch;
  }

  /** Runs the tests that need no evaluation. They write only to slots that the branch owns. */
  private static boolean plainlyFails(Code branch, TermNode[] slots) {
    Code code = branch;
    while (code instanceof Switch || code instanceof NumericStep) {
      code =
          code instanceof Switch test
              ? test.select(TermNode.resolve(slots[test.slot]), slots)
              : ((NumericStep) code).quickStep(slots);
    }
    return code == Fail.INSTANCE;
  }
}
