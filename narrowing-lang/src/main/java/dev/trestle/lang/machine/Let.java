package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;

/** Fills a slot without evaluating. */
public final class Let extends Code {
  final int target;
  final Build value;
  final Code next;

  public Let(int target, Build value, Code next) {
    this.target = target;
    this.value = value;
    this.next = next;
    flow(next, target, value);
  }

  @Override
  Code step(Machine machine, TermNode[] slots, Want want) {
    slots[target] = value.get(machine, slots);
    return next;
  }
}
