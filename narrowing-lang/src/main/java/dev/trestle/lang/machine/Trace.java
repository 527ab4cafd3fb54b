package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Shows some slots to an observer and goes on. Only code for explanations and reports has these.
 */
public final class Trace extends Code {
  private final BiConsumer<Machine, TermNode[]> observer;
  private final Code next;

  /**
   * Makes the instruction.
   *
   * @param read the slots that the observer looks at
   * @param target the slot that it fills, or -1
   */
  public Trace(IntStream read, int target, BiConsumer<Machine, TermNode[]> observer, Code next) {
    this.observer = observer;
    this.next = next;
    flow(next, target);
    read.forEach(live::set);
  }

  @Override
  Code step(Machine machine, TermNode[] slots, Want want) {
    observer.accept(machine, slots);
    return next;
  }

  @Override
  boolean fails() {
    return next.fails();
  }
}
