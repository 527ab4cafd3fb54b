package dev.trestle.lang.machine;

import dev.trestle.herbrand.Reference;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Trail;
import org.jspecify.annotations.Nullable;

/** A call that has not been made yet. Once made, it links to its value, which all sharers see. */
public final class Thunk extends Reference {
  final Procedure procedure;

  /** The arguments, in a frame of the right size. Null once no backtracking can need them. */
  Term @Nullable [] slots;

  Thunk(Trail trail, Procedure procedure, Term[] slots) {
    super(trail);
    this.procedure = procedure;
    this.slots = slots;
  }

  void update(Term value, Trail trail) {
    if (!link(value, trail)) {
      slots = null;
    }
  }

  /** The frame that stores a thunk's value when it arrives. */
  static final class Update extends Frame {
    Thunk thunk;

    Update(Thunk thunk) {
      this.thunk = thunk;
    }

    @Override
    protected Term resume(Machine machine, Term value) {
      thunk.update(value, machine.trail);
      return value;
    }
  }
}
