package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/**
 * The dynamic cut (Caballero and López-Fraguas, 2002). A rule has applied without binding, posting
 * or choosing anything, and the rules after it could only repeat its result.
 */
public final class DynamicCut extends Code {
  private final int choiceSlot;
  private final Code next;

  public DynamicCut(int choiceSlot, Code next) {
    this.choiceSlot = choiceSlot;
    this.next = next;
    flow(next, -1, Build.slot(choiceSlot));
  }

  /** Whether the code does nothing but return true. Without slots, no cut is taken to be idle. */
  static boolean onlyReturnsTrue(Code code, TermNode @Nullable [] slots) {
    Code rest = code;
    while (slots != null
        && rest instanceof DynamicCut cut
        && !(slots[cut.choiceSlot] instanceof ChoicePoint)) {
      rest = cut.next;
    }
    return rest instanceof Return exit && exit.result.constant() == Compound.TRUE;
  }

  @Override
  Code step(Machine machine, TermNode[] slots, Want want) {
    if (slots[choiceSlot] instanceof ChoicePoint choice
        && choice == machine.choices
        && choice.effects == machine.effects
        && machine.context().cuts()) {
      machine.cut(choice);
    }
    return next;
  }
}
