package dev.trestle.search.lcg;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Relation;

/**
 * A literal that any thread of one search can read: an atom by the index of its variable, or else a
 * literal that stands alone as the value.
 */
record PortableLiteral(int variable, Relation relation, long value) {
  private static final int STANDS_ALONE = -1;

  static PortableLiteral of(int literal, Literals literals) {
    Atom atom = literals.atom(literal);
    return atom == null
        ? new PortableLiteral(STANDS_ALONE, Relation.EQ, literal)
        : new PortableLiteral(atom.variable().index(), atom.relation(), atom.value());
  }

  /** Whether it needs only the first so many variables and literals. */
  boolean isAmong(int variables, int literals) {
    return variable == STANDS_ALONE ? value < literals : variable < variables;
  }

  /** The literal, or one of the constants if that says the same at this node. */
  int in(EventLog log) {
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
