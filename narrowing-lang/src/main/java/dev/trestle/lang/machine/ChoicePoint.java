package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/** Where to go on after a failure. It is a term only so that a slot can hold it for a cut. */
public final class ChoicePoint extends TermNode {
  final @Nullable ChoicePoint older;
  final Action retry;
  final @Nullable Frame continuation;
  final long effects;
  final long olderBarrier;
  final long mark;

  ChoicePoint(Machine machine, Action retry) {
    this.older = machine.choices;
    this.retry = retry;
    this.continuation = machine.continuation;
    this.effects = machine.effects;
    this.olderBarrier = machine.trail.barrier();
    this.mark = machine.trail.mark();
  }
}
