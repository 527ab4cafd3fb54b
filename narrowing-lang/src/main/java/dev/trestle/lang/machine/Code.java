package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** An instruction, linked to those that follow it. Instructions work on a frame of slots. */
public abstract class Code {
  /** The slots that this or a later instruction may read. */
  final BitSet live = new BitSet();

  Code() {}

  /** Does the work, and returns the next instruction, or null to unwind. */
  abstract @Nullable Code step(Machine machine, TermNode[] slots, Want want);

  /** Whether this certainly has no value. */
  boolean fails() {
    return false;
  }

  public final boolean reads(int slot) {
    return live.get(slot);
  }

  /** Sets {@link #live} for an instruction that fills one slot from operands and goes on. */
  final void flow(@Nullable Code next, int target, Build... operands) {
    if (next != null) {
      live.or(next.live);
    }
    if (target >= 0) {
      live.clear(target);
    }
    for (Build operand : operands) {
      operand.addReads(live);
    }
  }

  /** Unwinds, so that a suspension goes on here with its value in the target slot, if any. */
  final @Nullable Code resumeHere(Machine machine, TermNode[] slots, int target, Want want) {
    if (machine.isSuspending()) {
      machine.capture(new Resumption(this, slots, target, want));
    }
    return null;
  }

  private static final class Resumption extends Frame {
    private final Code code;
    private final TermNode[] slots;
    private final int target;
    private final Want want;

    Resumption(Code code, TermNode[] slots, int target, Want want) {
      this.code = code;
      this.slots = slots;
      this.target = target;
      this.want = want;
      // A dead slot could pin the head of a list that the callee is consuming.
      for (int dead = code.live.nextClearBit(0);
          dead < slots.length;
          dead = code.live.nextClearBit(dead + 1)) {
        slots[dead] = Compound.FALSE;
      }
    }

    @Override
    protected @Nullable TermNode resume(Machine machine, TermNode value) {
      TermNode[] own = machine.choices == null ? slots : slots.clone();
      if (target >= 0) {
        own[target] = value;
      }
      return Interpreter.run(machine, code, own, want);
    }
  }
}
