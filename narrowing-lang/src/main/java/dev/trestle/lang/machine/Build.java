package dev.trestle.lang.machine;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.Term;
import dev.trestle.herbrand.Variable;
import dev.trestle.lang.types.Lists;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Makes a term without evaluating anything that could fail, choose or run long. */
public abstract class Build {
  /** The slot that this just reads, or -1. Most operands are slots, and so need no virtual call. */
  final int slot;

  private final Build[] parts;

  private Build(int slot, Build... parts) {
    this.slot = slot;
    this.parts = parts;
  }

  final Term get(Machine machine, Term[] slots) {
    return slot >= 0 ? slots[slot] : make(machine, slots);
  }

  abstract Term make(Machine machine, Term[] slots);

  /** The value if it is a small integer that needs no evaluation, and else {@link LongOp#NONE}. */
  long cheapValue(Term[] slots) {
    return LongOp.NONE;
  }

  /** The term, if it is the same every time. */
  public @Nullable Term constant() {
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

  private static long cheap(Term term) {
    return Term.resolve(term) instanceof Numeral number && number.isLong()
        ? number.longValue()
        : LongOp.NONE;
  }

  public static Build slot(int index) {
    return new Build(index) {
      @Override
      Term make(Machine machine, Term[] slots) {
        return slots[index];
      }

      @Override
      long cheapValue(Term[] slots) {
        return cheap(slots[index]);
      }
    };
  }

  public static Build constant(Term term) {
    long value = cheap(term);
    return new Build(-1) {
      @Override
      Term make(Machine machine, Term[] slots) {
        return term;
      }

      @Override
      long cheapValue(Term[] slots) {
        return value;
      }

      @Override
      public Term constant() {
        return term;
      }
    };
  }

  public static Build variable(String name) {
    return new Build(-1) {
      @Override
      Term make(Machine machine, Term[] slots) {
        return new Variable(machine.trail, name);
      }
    };
  }

  public static Build compound(Symbol symbol, Build... fields) {
    if (symbol == Compound.TRUE.symbol() || symbol == Compound.FALSE.symbol()) {
      return constant(Compound.of(symbol == Compound.TRUE.symbol()));
    }
    if (Arrays.stream(fields).allMatch(field -> field.constant() != null)) {
      return constant(
          Compound.of(symbol, Arrays.stream(fields).map(Build::constant).toArray(Term[]::new)));
    }
    if (fields.length == 2) {
      Build first = fields[0];
      Build second = fields[1];
      return new Build(-1, fields) {
        @Override
        Term make(Machine machine, Term[] slots) {
          return new Compound(symbol, first.get(machine, slots), second.get(machine, slots));
        }
      };
    }
    return new Build(-1, fields) {
      @Override
      Term make(Machine machine, Term[] slots) {
        Term[] terms = new Term[fields.length];
        for (int i = 0; i < terms.length; i++) {
          terms[i] = fields[i].get(machine, slots);
        }
        return Compound.of(symbol, terms);
      }
    };
  }

  /** A list of any length. The last part is its tail. */
  public static Build list(Build... parts) {
    if (parts.length == 2) {
      return compound(Lists.CONS, parts);
    }
    if (Arrays.stream(parts).allMatch(part -> part.constant() != null)) {
      return constant(chain(parts.length, i -> requireNonNull(parts[i].constant())));
    }
    return new Build(-1, parts) {
      @Override
      Term make(Machine machine, Term[] slots) {
        return chain(parts.length, i -> parts[i].get(machine, slots));
      }
    };
  }

  private static Term chain(int length, IntFunction<Term> part) {
    Term list = part.apply(length - 1);
    for (int i = length - 2; i >= 0; i--) {
      list = new Compound(Lists.CONS, part.apply(i), list);
    }
    return list;
  }

  public static Build thunk(Procedure procedure, Build... arguments) {
    return new Build(-1, arguments) {
      @Override
      Term make(Machine machine, Term[] slots) {
        return new Thunk(machine.trail, procedure, procedure.frame(machine, arguments, slots));
      }
    };
  }

  /** Arithmetic that is done at once if its operands are at hand, which costs less than a thunk. */
  public static Build eager(LongOp operation, Build left, Build right, Build otherwise) {
    return new Build(-1, otherwise) {
      @Override
      Term make(Machine machine, Term[] slots) {
        long value = cheapValue(slots);
        return value != LongOp.NONE ? Numeral.of(value) : otherwise.get(machine, slots);
      }

      @Override
      long cheapValue(Term[] slots) {
        return operation.apply(left.cheapValue(slots), right.cheapValue(slots));
      }
    };
  }

  /** An accumulator, which is evaluated ahead of need if nobody can tell the difference. */
  public static Build speculative(Build delayed) {
    Speculator speculator = new Speculator();
    return new Build(-1, delayed) {
      @Override
      Term make(Machine machine, Term[] slots) {
        Term term = delayed.get(machine, slots);
        return term instanceof Thunk thunk && !machine.speculating
            ? speculator.attempt(machine, thunk)
            : term;
      }
    };
  }
}
