package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Literals.negateIf;
import static dev.trestle.fd.learning.Views.viewOf;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.ChunkHoles;
import org.jspecify.annotations.Nullable;

/**
 * Channels between one integer variable and its literals: the order encoding {@code [x >= v]} and
 * the direct encoding {@code [x = v]}. It logs each change of the domain as events, and assigns the
 * literals that they settle.
 *
 * <p>What a propagator asks for is one event. Its consequences within the domain are further events
 * with reasons of their own: a bound skips holes, excludes values, or meets the other bound.
 */
public final class History {
  /** A hole of more values than this is not logged. */
  private static final int MAX_REMOVED = 1024;

  final IntVariable variable;

  /** The view of the variable itself. */
  final int view;

  /** With just two values, every atom is a bound. */
  final boolean binary;

  /** The literals {@code [x >= v]}. */
  final LiteralTable thresholds;

  /** The literals {@code [x = v]}. Every hole that was made since the start has one. */
  @Nullable LiteralTable values;

  private final EventLog log;
  private final Literals literals;
  private final long startMin;
  private final long startMax;

  /** The holes that it had at the start. */
  private final @Nullable ChunkHoles startHoles;

  History(EventLog log, IntVariable variable) {
    this.log = log;
    this.literals = log.literals;
    this.variable = variable;
    view = viewOf(variable);
    startMin = variable.min();
    startMax = variable.max();
    binary = startMax - startMin == 1;
    thresholds = new LiteralTable(startMin, startMax);
    startHoles = variable.runEnd(startMin) == startMax ? null : ChunkHoles.of(variable.domain());
  }

  /** Whether a value between the bounds was in the domain at the start. */
  boolean startedWith(long value) {
    return startHoles == null || startHoles.contains(value);
  }

  /** Whether any of its values has a literal. */
  public boolean hasValueLiterals() {
    return values != null;
  }

  /** Whether it started with two neighbouring values, and so is a Boolean in all but name. */
  public boolean isBinary() {
    return binary;
  }

  int valueLiteral(long value) {
    return values == null ? LiteralTable.ABSENT : values.get(value);
  }

  /**
   * The literal {@code [x = value]}, created if it is missing. The value must be in the domain, and
   * a new literal needs the variable to be unfixed.
   */
  int internValue(long value) {
    LiteralTable table = values == null ? new LiteralTable(startMin, startMax) : values;
    values = table;
    int literal = table.get(value);
    if (literal == LiteralTable.ABSENT) {
      literal = literals.create(this, value, true);
      table.put(value, literal);
    }
    return literal;
  }

  public void raised(long bound) {
    long old = log.bound[view];
    raise(bound, EventLog.BOUND, log.cause());
    excludeValues(old, bound - 1, EventLog.BY_BOUND);
  }

  public void lowered(long bound) {
    long old = -log.bound[opposite(view)];
    lower(bound, EventLog.BOUND, log.cause());
    excludeValues(bound + 1, old, EventLog.BY_BOUND);
  }

  public void fixed(long value) {
    if (binary) {
      fixBinary(value, EventLog.BOUND_FOR_EQUAL);
      return;
    }
    long min = log.bound[view];
    long max = -log.bound[opposite(view)];
    int literal = internValue(value);
    literals.imply(literal, log.append(EventLog.EQUAL, view, value, log.cause()));
    if (value > min) {
      raise(value, EventLog.BOUND, EventLog.BY_EQUALITY);
    }
    if (value < max) {
      lower(value, EventLog.BOUND, EventLog.BY_EQUALITY);
    }
    excludeValues(min, max, EventLog.BY_EQUALITY);
  }

  public void removed(long value) {
    if (binary) {
      fixBinary(startMin + startMax - value, EventLog.BOUND_FOR_DIFFERENT);
    } else {
      int literal = internValue(value);
      literals.imply(negate(literal), log.append(EventLog.DIFFERENT, view, value, log.cause()));
    }
  }

  /**
   * Logs the removal of the members in a range. Returns false, and logs nothing, if they are many.
   */
  public boolean removedRange(long from, long to) {
    long first = variable.next(Math.max(from, variable.min()) - 1);
    long last = Math.min(to, variable.max());
    int count = 0;
    for (long value = first; value <= last; value = variable.next(value)) {
      if (++count > MAX_REMOVED) {
        return false;
      }
    }
    for (long value = first; value <= last; value = variable.next(value)) {
      removed(value);
    }
    return true;
  }

  /** Logs the final bounds of a change, which holes may have moved further than was asked. */
  public void settled(long min, long max) {
    if (min > log.bound[view]) {
      raise(min, EventLog.BOUND, EventLog.BY_HOLES);
    }
    if (-max > log.bound[opposite(view)]) {
      lower(max, EventLog.BOUND, EventLog.BY_HOLES);
    }
    int literal = min == max ? valueLiteral(min) : LiteralTable.ABSENT;
    if (literal != LiteralTable.ABSENT && literals.isOpen(literal)) {
      literals.imply(literal, log.append(EventLog.EQUAL, view, min, EventLog.BY_BOUND));
    }
  }

  private void fixBinary(long value, byte kind) {
    if (value == startMax) {
      raise(value, kind, log.cause());
    } else {
      lower(value, kind, log.cause());
    }
  }

  private void raise(long bound, byte kind, int cause) {
    int first = thresholds.positionOf(log.bound[view] + 1);
    assignThresholds(first, bound, true, log.appendBound(kind, view, bound, cause));
  }

  private void lower(long bound, byte kind, int cause) {
    long old = -log.bound[opposite(view)];
    assignThresholds(
        thresholds.positionOf(bound + 1),
        old,
        false,
        log.appendBound(kind, opposite(view), -bound, cause));
  }

  /**
   * Makes the thresholds from a position up to a value true if they {@code hold}, and otherwise
   * false.
   */
  private void assignThresholds(int first, long last, boolean hold, int event) {
    for (int i = first; i < thresholds.size() && thresholds.valueAt(i) <= last; i++) {
      if (thresholds.literalAt(i) != LiteralTable.ABSENT) {
        literals.imply(negateIf(!hold, thresholds.literalAt(i)), event);
      }
    }
  }

  /** Falsifies the open literals of the values in a range. */
  private void excludeValues(long from, long to, int cause) {
    LiteralTable table = values;
    if (table == null) {
      return;
    }
    for (int i = table.positionOf(from); i < table.size() && table.valueAt(i) <= to; i++) {
      int literal = table.literalAt(i);
      if (literals.isOpen(literal)) {
        literals.imply(
            negate(literal), log.append(EventLog.DIFFERENT, view, table.valueAt(i), cause));
      }
    }
  }
}
