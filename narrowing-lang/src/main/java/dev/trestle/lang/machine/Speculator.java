package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;

/**
 * Evaluates thunks ahead of need at one place in the code (Ennals and Peyton Jones, 2003). An
 * attempt is dropped as soon as it would bind, post, choose, fail or run long, so it changes no
 * answer. A place whose attempts are dropped tries less and less often.
 */
final class Speculator {
  private static final int FUEL = 1024;
  private static final int LONGEST_PAUSE = 255;

  private int pause;
  private int countdown;

  /** The thunk's value, or the thunk itself. */
  TermNode attempt(Machine machine, Thunk thunk) {
    if (countdown-- > 0) {
      return thunk;
    }
    int fuel = machine.fuel;
    long effects = machine.effects;
    // The thunks that piled up during a pause need their share of fuel.
    int allowance = FUEL * (1 + pause);
    TermNode value = null;
    machine.fuel = allowance;
    machine.speculating = true;
    try {
      value = machine.enter(thunk, Want.ANY);
    } catch (Refusal ignored) {
      // If the value is ever needed, the error happens again then.
    } finally {
      machine.speculating = false;
      machine.fuel = fuel - (allowance - machine.fuel);
      machine.effects = effects;
    }
    pause = value != null ? 0 : Math.min(2 * pause + 1, LONGEST_PAUSE);
    countdown = pause;
    return value != null ? value : thunk;
  }
}
