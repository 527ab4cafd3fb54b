package dev.trestle.lang.machine;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Reference;
import dev.trestle.herbrand.TermNode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A call that has not been made yet. Once made, it links to its value, which all sharers see. */
public final class Thunk extends Reference {
  /** So many arguments are held inline, which makes most thunks a single object. */
  static final int INLINE = 3;

  final Procedure procedure;

  // Null once no backtracking can need them. With more arguments, the first holds them all.
  private @Nullable TermNode first;
  private @Nullable TermNode second;
  private @Nullable TermNode third;

  private static final class Many extends TermNode {
    final TermNode[] arguments;

    Many(TermNode[] arguments) {
      this.arguments = arguments;
    }
  }

  Thunk(
      Machine machine,
      Procedure procedure,
      @Nullable TermNode first,
      @Nullable TermNode second,
      @Nullable TermNode third) {
    super(machine.trail);
    this.procedure = procedure;
    this.first = first;
    this.second = second;
    this.third = third;
  }

  /** Keeps the array, which the caller must not change afterwards. */
  public static Thunk of(Machine machine, Procedure procedure, TermNode... arguments) {
    int count = arguments.length;
    if (count > INLINE) {
      return new Thunk(machine, procedure, new Many(arguments), null, null);
    }
    return new Thunk(
        machine,
        procedure,
        count > 0 ? arguments[0] : null,
        count > 1 ? arguments[1] : null,
        count > 2 ? arguments[2] : null);
  }

  /** The call of an evaluated function value with all the arguments that it lacks. */
  public static Thunk applying(Machine machine, TermNode function, TermNode... rest) {
    Compound partial = (Compound) TermNode.resolve(function);
    Procedure procedure = ((Procedure.Partial) partial.symbol()).procedure;
    assert partial.arity() + rest.length == procedure.arity;
    TermNode[] arguments = new TermNode[procedure.arity];
    Arrays.setAll(
        arguments, i -> i < partial.arity() ? partial.argument(i) : rest[i - partial.arity()]);
    return of(machine, procedure, arguments);
  }

  TermNode argument(int position, int arity) {
    if (arity > INLINE) {
      return ((Many) requireNonNull(first)).arguments[position];
    }
    return requireNonNull(position == 0 ? first : position == 1 ? second : third);
  }

  /** Once its arguments are read, a thunk that cannot be entered again stops pinning them. */
  void entered(Machine machine) {
    if (birth() >= machine.trail.barrier() && !machine.speculating) {
      forget();
    }
  }

  /** Takes what the call returned, and passes it on. */
  @Nullable TermNode left(@Nullable TermNode value, Machine machine) {
    if (value == null) {
      return machine.isSuspending() ? machine.capture(new Update(this)) : null;
    }
    if (!link(value, machine.trail) && first != null) {
      forget();
    }
    return value;
  }

  private void forget() {
    first = null;
    second = null;
    third = null;
  }

  /** The frame that stores a thunk's value when it arrives. */
  static final class Update extends Frame {
    Thunk thunk;

    Update(Thunk thunk) {
      this.thunk = thunk;
    }

    @Override
    protected @Nullable TermNode resume(Machine machine, TermNode value) {
      return thunk.left(value, machine);
    }
  }
}
