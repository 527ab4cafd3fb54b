package dev.trestle.fd.learning;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Relation;
import java.io.Serializable;

/**
 * A literal in a form that can pass between threads. Each thread numbers its atoms as it needs
 * them, so an atom is sent as its variable index, relation and value. A Boolean that stands alone
 * has the same number in all threads, and is sent as that.
 */
public record PortableLiteral(int variable, Relation relation, long value) implements Serializable {
  private static final int STANDS_ALONE = -1;

  public static PortableLiteral of(int literal, Literals literals) {
    Atom atom = literals.atom(literal);
    return atom == null
        ? new PortableLiteral(STANDS_ALONE, Relation.EQ, literal)
        : new PortableLiteral(atom.variable().index(), atom.relation(), atom.value());
  }

  /** Whether its variable or literal is below these counts, and so is known to all threads. */
  public boolean isAmong(int variables, int literals) {
    return variable == STANDS_ALONE ? value < literals : variable < variables;
  }

  /** The literal, or one of the constants if that says the same at this node. */
  public int in(EventLog log) {
    if (variable == STANDS_ALONE) {
      return (int) value;
    }
    IntVariable x = log.store().variables().get(variable);
    if ((relation == Relation.EQ || relation == Relation.NE)
        && (x.isFixed() || !x.contains(value))) {
      return x.contains(value) == (relation == Relation.EQ) ? Literals.TRUE : Literals.FALSE;
    }
    return log.literals().of(new Atom(x, relation, value));
  }
}
