package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.source.Place;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Applies a function that is known only at run time: a partial application. */
public final class Application extends Step {
  final int function;
  final Build[] arguments;

  private final @Nullable Place place;

  /** The place is given in the user's code. */
  public Application(
      @Nullable Place place, int function, Build[] arguments, int target, Code next) {
    super(target, next, arguments);
    this.place = place;
    this.function = function;
    this.arguments = arguments;
    live.set(function);
  }

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    TermNode value = machine.force(slots[function], Want.ANY);
    if (value == null) {
      return resumeHere(machine, slots, -1, want);
    }
    TermNode[] given = Build.fill(new TermNode[arguments.length], arguments, machine, slots);
    return deliver(machine, slots, apply(machine, value, given, wanted(want)), want);
  }

  /** A tail call here grows the Java stack, but only until the fuel runs out. */
  @Nullable TermNode apply(Machine machine, TermNode function, TermNode[] given, Want want) {
    if (!(function instanceof Compound partial)
        || !(partial.symbol() instanceof Procedure.Partial symbol)) {
      machine.at(place);
      throw new Refusal("cannot apply a function that is still unknown");
    }
    Procedure procedure = symbol.procedure;
    int held = symbol.arity();
    int taken = Math.min(given.length, procedure.arity - held);
    boolean saturated = held + taken == procedure.arity;
    TermNode[] slots = saturated ? procedure.newFrame() : new TermNode[held + taken];
    for (int i = 0; i < held; i++) {
      slots[i] = partial.argument(i);
    }
    for (int i = 0; i < taken; i++) {
      slots[held + i] = given[i];
    }
    if (!saturated) {
      return Compound.of(procedure.partial(held + taken), slots);
    }
    if (taken == given.length) {
      return procedure.entry.apply(machine, want, slots);
    }
    TermNode[] rest = Arrays.copyOfRange(given, taken, given.length);
    TermNode result = procedure.entry.apply(machine, Want.ANY, slots);
    return result != null
        ? apply(machine, result, rest, want)
        : machine.capture(
            new Frame() {
              @Override
              protected @Nullable TermNode resume(Machine resumed, TermNode value) {
                return apply(resumed, value, rest, want);
              }
            });
  }
}
