package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/** The loop that runs instructions. A tail call replaces the frame and stays in the loop. */
final class Interpreter {
  private Interpreter() {}

  static @Nullable TermNode run(Machine machine, Code start, TermNode[] frame, Want want) {
    Code code = start;
    TermNode[] slots = frame;
    if (--machine.fuel < 0) {
      return pause(machine, code, slots, want);
    }
    // Naming the common classes lets the JIT compiler inline their steps.
    while (code != null) {
      if (code instanceof Switch choice) {
        code = choice.step(machine, slots, want);
      } else if (code instanceof Return exit) {
        return exit.value(machine, slots, want);
      } else if (code instanceof Call call) {
        if (!call.isTail(want, slots)) {
          code = call.step(machine, slots, want);
          continue;
        }
        slots = call.frame(machine, slots);
        if (call.callee.hasBytecode) {
          return call.callee.entry.apply(machine, want, slots);
        }
        call.callee.countCall(machine);
        code = call.callee.body();
        if (--machine.fuel < 0) {
          return pause(machine, code, slots, want);
        }
      } else if (code instanceof Compare comparison) {
        code = comparison.step(machine, slots, want);
      } else if (code instanceof Arithmetic arithmetic) {
        code = arithmetic.step(machine, slots, want);
      } else {
        code = code.step(machine, slots, want);
      }
    }
    return null;
  }

  private static @Nullable TermNode pause(Machine machine, Code code, TermNode[] slots, Want want) {
    return machine.refuel(refuelled -> run(refuelled, code, slots, want));
  }
}
