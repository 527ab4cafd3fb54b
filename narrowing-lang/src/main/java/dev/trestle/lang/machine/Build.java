package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.lang.types.Lists;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes a term without evaluating anything that could fail, choose or run long. */
public abstract class Build {
  /** The slot that this just reads, or -1. Most operands are slots, and so need no virtual call. */
  final int slot;

  final Build[] parts;

  private Build(int slot, Build... parts) {
    this.slot = slot;
    this.parts = parts;
  }

  final TermNode get(Machine machine, TermNode[] slots) {
    return slot >= 0 ? slots[slot] : make(machine, slots);
  }

  abstract TermNode make(Machine machine, TermNode[] slots);

  /** Fills the start of an array with what each makes. */
  static TermNode[] fill(TermNode[] terms, Build[] builds, Machine machine, TermNode[] slots) {
    for (int i = 0; i < builds.length; i++) {
      terms[i] = builds[i].get(machine, slots);
    }
    return terms;
  }

  /** The value if it is a small integer that needs no evaluation, and else {@link LongOp#NONE}. */
  long cheapValue(TermNode[] slots) {
    return LongOp.NONE;
  }

  /** The term, if it is the same every time. */
  public @Nullable TermNode constant() {
    return null;
  }

  public final boolean isSlot() {
    return slot >= 0;
  }

  public final int slot() {
    return slot;
  }

  final void addReads(BitSet reads) {
    if (slot >= 0) {
      reads.set(slot);
    }
    for (Build part : parts) {
      part.addReads(reads);
    }
  }

  public static Build slot(int index) {
    return new Slot(index);
  }

  public static Build constant(TermNode term) {
    return new Constant(term);
  }

  public static Build variable(Variable.Declaration declaration) {
    return new Fresh(declaration);
  }

  public static Build compound(Symbol symbol, Build... fields) {
    if (symbol == Compound.TRUE.symbol() || symbol == Compound.FALSE.symbol()) {
      return constant(Compound.of(symbol == Compound.TRUE.symbol()));
    }
    return folded(new Construct(symbol, fields), terms -> Compound.of(symbol, terms));
  }

  /** A list of any length. The last part is its tail. */
  public static Build list(Build... parts) {
    return parts.length == 2
        ? compound(Lists.CONS, parts)
        : folded(new Listing(parts), Listing::chain);
  }

  private static Build folded(Build build, Function<TermNode[], TermNode> assemble) {
    TermNode[] constants = Arrays.stream(build.parts).map(Build::constant).toArray(TermNode[]::new);
    return Arrays.asList(constants).contains(null) ? build : constant(assemble.apply(constants));
  }

  public static Build thunk(Procedure procedure, Build... arguments) {
    return new Delay(procedure, arguments);
  }

  /** Arithmetic that is done at once if its operands are at hand, which costs less than a thunk. */
  public static Build eager(LongOp operation, Build left, Build right, Build otherwise) {
    return new Eager(operation, left, right, otherwise);
  }

  /** An accumulator, which is evaluated ahead of need if nobody can tell the difference. */
  public static Build speculative(Build delayed) {
    return new Speculative(delayed);
  }

  private static final class Slot extends Build {
    Slot(int index) {
      super(index);
    }

    @Override
    TermNode make(Machine machine, TermNode[] slots) {
      return slots[slot];
    }

    @Override
    long cheapValue(TermNode[] slots) {
      return LongOp.small(slots[slot]);
    }
  }

  private static final class Constant extends Build {
    private final TermNode term;

    Constant(TermNode term) {
      super(-1);
      this.term = term;
    }

    @Override
    TermNode make(Machine machine, TermNode[] slots) {
      return term;
    }

    @Override
    long cheapValue(TermNode[] slots) {
      return LongOp.small(term);
    }

    @Override
    public TermNode constant() {
      return term;
    }
  }

  static final class Fresh extends Build {
    private final Variable.Declaration declaration;

    Fresh(Variable.Declaration declaration) {
      super(-1);
      this.declaration = declaration;
    }

    @Override
    TermNode make(Machine machine, TermNode[] slots) {
      return make(machine);
    }

    TermNode make(Machine machine) {
      return new Variable(machine.trail, declaration);
    }
  }

  static final class Construct extends Build {
    final Symbol symbol;

    Construct(Symbol symbol, Build[] fields) {
      super(-1, fields);
      this.symbol = symbol;
    }

    @Override
    TermNode make(Machine machine, TermNode[] slots) {
      return Compound.of(symbol, fill(new TermNode[parts.length], parts, machine, slots));
    }
  }

  static final class Listing extends Build {
    Listing(Build[] parts) {
      super(-1, parts);
    }

    @Override
    TermNode make(Machine machine, TermNode[] slots) {
      return chain(fill(new TermNode[parts.length], parts, machine, slots));
    }

    static TermNode chain(TermNode[] terms) {
      TermNode list = terms[terms.length - 1];
      for (int i = terms.length - 2; i >= 0; i--) {
        list = new Compound(Lists.CONS, terms[i], list);
      }
      return list;
    }
  }

  static final class Delay extends Build {
    final Procedure procedure;

    Delay(Procedure procedure, Build[] arguments) {
      super(-1, arguments);
      this.procedure = procedure;
    }

    @Override
    TermNode make(Machine machine, TermNode[] slots) {
      return Thunk.of(machine, procedure, fill(new TermNode[parts.length], parts, machine, slots));
    }
  }

  static final class Eager extends Build {
    final LongOp operation;
    final Build left;
    final Build right;

    Eager(LongOp operation, Build left, Build right, Build otherwise) {
      super(-1, otherwise);
      this.operation = operation;
      this.left = left;
      this.right = right;
    }

    @Override
    TermNode make(Machine machine, TermNode[] slots) {
      long value = cheapValue(slots);
      return value != LongOp.NONE ? Numeral.of(value) : parts[0].get(machine, slots);
    }

    @Override
    long cheapValue(TermNode[] slots) {
      return operation.apply(left.cheapValue(slots), right.cheapValue(slots));
    }
  }

  static final class Speculative extends Build {
    private final Speculator speculator = new Speculator();

    Speculative(Build delayed) {
      super(-1, delayed);
    }

    @Override
    TermNode make(Machine machine, TermNode[] slots) {
      return advance(parts[0].get(machine, slots), machine);
    }

    TermNode advance(TermNode delayed, Machine machine) {
      return delayed instanceof Thunk thunk && !machine.speculating
          ? speculator.attempt(machine, thunk)
          : delayed;
    }
  }
}
