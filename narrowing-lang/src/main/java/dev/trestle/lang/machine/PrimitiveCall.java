package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Type;
import dev.trestle.model.expr.Sort;
import org.jspecify.annotations.Nullable;

/** Evaluates the arguments of a {@link Primitive} as far as it needs, and calls it. */
public final class PrimitiveCall extends Step {
  /** What is known of a call at compile time. The place is given in the user's code. */
  public record Site(
      String name, Primitive primitive, Sort sort, @Nullable Type type, @Nullable Place place) {}

  private final Site site;
  final Build[] operands;

  public PrimitiveCall(Site site, Build[] operands, int target, Code next) {
    super(target, next, operands);
    this.site = site;
    this.operands = operands;
  }

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    TermNode[] arguments = Build.fill(new TermNode[operands.length], operands, machine, slots);
    return deliver(machine, slots, call(machine, arguments, 0, wanted(want)), want);
  }

  @Nullable TermNode call(Machine machine, TermNode[] arguments, int evaluated, Want want) {
    for (int i = evaluated; i < arguments.length; i++) {
      char mode = site.primitive.modes().charAt(i);
      if (mode != 'l'
          && (mode == 'h'
                  ? machine.force(arguments[i], Want.ANY)
                  : Normalizer.normalize(machine, arguments[i]))
              == null) {
        int done = i + 1;
        return machine.capture(Frame.retrying(resumed -> call(resumed, arguments, done, want)));
      }
    }
    machine.at(site.place);
    try {
      return site.primitive.body().apply(new Invocation(machine, site, arguments, want));
    } catch (Invocation.Failure failure) {
      return null;
    }
  }
}
