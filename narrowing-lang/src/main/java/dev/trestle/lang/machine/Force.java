package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/** Evaluates a slot, so that it has its turn before the operands to its right. */
public final class Force extends Code {
  final int slot;
  final Code next;

  public Force(int slot, Code next) {
    this.slot = slot;
    this.next = next;
    flow(next, -1, Build.slot(slot));
  }

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    return machine.force(slots[slot], Want.ANY) != null
        ? next
        : next.resumeHere(machine, slots, -1, want);
  }
}
