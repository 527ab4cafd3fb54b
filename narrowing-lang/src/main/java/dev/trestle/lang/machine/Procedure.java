package dev.trestle.lang.machine;

import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A function at one choice of numeric types. It is compiled to instructions when it is first
 * needed, and on to JVM bytecode if it is called often.
 */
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

  final int arity;
  private final String name;
  private final Supplier<Compiled> compiler;
  private final @Nullable Partial[] partials;
  private @Nullable Compiled compiled;

  Entry entry;
  boolean hasBytecode;
  private long calls;

  public Procedure(String name, int arity, Supplier<Compiled> compiler) {
    this.name = name;
    this.arity = arity;
    this.compiler = compiler;
    this.partials = new Partial[arity];
    this.entry = new Entry(this);
  }

  public Partial partial(int given) {
    Partial partial = partials[given];
    if (partial == null) {
      partial = new Partial(this, given);
      partials[given] = partial;
    }
    return partial;
  }

  private Compiled compiled() {
    if (compiled == null) {
      compiled = compiler.get();
    }
    return compiled;
  }

  Code body() {
    return compiled().body;
  }

  int frameSize() {
    return compiled().frameSize;
  }

  TermNode[] newFrame() {
    return new TermNode[hasBytecode ? arity : frameSize()];
  }

  void countCall(Machine machine) {
    if (calls++ == machine.context().callsBeforeBytecode()) {
      Entry generated = Bytecode.generate(this);
      hasBytecode = generated != null;
      entry = generated != null ? generated : entry;
    }
  }
}
