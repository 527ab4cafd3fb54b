package dev.trestle.lang.machine;

import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Trail;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A function at one choice of numeric types. It is compiled when it is first needed. */
public final class Procedure {
  /** A body, and how many slots it uses. The arguments come in the first ones. */
  public record Compiled(Code body, int frameSize) {}

  /** The symbol of a function that has been given too few arguments. Such a term is a pattern. */
  public static final class Partial extends Symbol {
    final Procedure procedure;

    private Partial(Procedure procedure, int given) {
      super(procedure.name, given);
      this.procedure = procedure;
    }
  }

  private final String name;
  final int arity;
  private final Supplier<Compiled> compiler;
  private final @Nullable Partial[] partials;
  private @Nullable Code body;
  private int frameSize;

  public Procedure(String name, int arity, Supplier<Compiled> compiler) {
    this.name = name;
    this.arity = arity;
    this.compiler = compiler;
    this.partials = new Partial[arity];
  }

  public Partial partial(int given) {
    Partial partial = partials[given];
    if (partial == null) {
      partial = new Partial(this, given);
      partials[given] = partial;
    }
    return partial;
  }

  Code body() {
    return body != null ? body : compile();
  }

  private Code compile() {
    Compiled compiled = compiler.get();
    frameSize = compiled.frameSize;
    body = compiled.body;
    return compiled.body;
  }

  Term[] newFrame() {
    if (body == null) {
      compile();
    }
    return new Term[frameSize];
  }

  /** A frame that holds the arguments. */
  Term[] frame(Machine machine, Build[] arguments, Term[] callerSlots) {
    Term[] slots = newFrame();
    for (int i = 0; i < arguments.length; i++) {
      slots[i] = arguments[i].get(machine, callerSlots);
    }
    return slots;
  }

  /** The call with these arguments, not yet made. */
  public Thunk delay(Trail trail, Term... arguments) {
    Term[] slots = newFrame();
    System.arraycopy(arguments, 0, slots, 0, arity);
    return new Thunk(trail, this, slots);
  }
}
