package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.IntVariable;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An explanation: a conjunction of atoms that implies an event or a conflict. Its queries, such as
 * {@link #min}, answer for the moment just before that event, and its other methods add atoms. Each
 * atom is stored as the event that made it true, and those of level 0 are left out.
 *
 * <p>If an atom has no event in the log, the reason <em>gives up</em>. It is then replaced by all
 * earlier decisions, which is weak but always sound.
 */
public final class Reason {
  /** Over a wider span, a set is stated by the bounds and holes that the variable had. */
  private static final int MAX_LISTED_SPAN = 512;

  int[] events = new int[64];

  /** For a bound, how much of it is needed. */
  long[] needs = new long[64];

  int size;
  boolean givenUp;

  /** Only the events before this one count. */
  int position;

  private final EventLog log;
  private final Literals literals;
  private final SumReason sum;

  Reason(EventLog log) {
    this.log = log;
    literals = log.literals;
    sum = new SumReason(log, this);
  }

  void reset(int newPosition) {
    size = 0;
    givenUp = false;
    position = newPosition;
  }

  void add(int event, long need) {
    if (event < log.rootSize) {
      return;
    }
    if (event >= position) {
      refuse();
      return;
    }
    if (size == events.length) {
      events = Arrays.copyOf(events, 2 * size);
      needs = Arrays.copyOf(needs, 2 * size);
    }
    events[size] = event;
    needs[size++] = need;
  }

  /** Says that there is no better reason than all the decisions. */
  public void giveUp() {
    givenUp = true;
  }

  private void refuse() {
    assert givenUp : "an atom of a reason did not hold";
    givenUp = true;
  }

  /**
   * Stores a reason from {@link EventLog#newReason} as the explanation of the next changes of the
   * running propagator.
   */
  public void keep() {
    log.store().setPayload(log.stored.keep(this));
  }

  /** Adds a reason that was kept. */
  public void addKept(int payload) {
    log.stored.copy(payload, this);
  }

  /** Starts to explain a lower bound on a sum. */
  public SumReason sum() {
    return sum.start();
  }

  private @Nullable History followed(IntVariable x) {
    History history = x.history();
    givenUp |= history == null && !log.isConstant(x);
    return history;
  }

  /** The lower bound that a view had. */
  public long bound(int view) {
    long bound = log.bound[view];
    for (int event = log.latest[view]; event >= position; event = log.previous[event]) {
      bound = log.old[event];
    }
    return bound;
  }

  public long min(IntVariable x) {
    History history = followed(x);
    return history == null ? x.min() : bound(history.view);
  }

  public long max(IntVariable x) {
    History history = followed(x);
    return history == null ? x.max() : -bound(opposite(history.view));
  }

  public boolean wasFixed(IntVariable x) {
    return min(x) == max(x);
  }

  public boolean wasTrue(int literal) {
    return literals.isTrue(literal) && literals.event[idOf(literal)] < position;
  }

  /** Whether a value was in the domain. */
  public boolean had(IntVariable x, long value) {
    History history = followed(x);
    if (history == null || x.contains(value)) {
      return x.contains(value);
    }
    if (value < log.root[history.view] || -value < log.root[opposite(history.view)]) {
      return false;
    }
    int literal = history.valueLiteral(value);
    if (literal != LiteralTable.ABSENT) {
      return !wasTrue(negate(literal));
    }
    return min(x) <= value && value <= max(x) && history.startedWith(value);
  }

  /** Whether the bounds of level 0 alone make an atom true. */
  public boolean holdsAtRoot(Atom atom) {
    History history = followed(atom.variable());
    long min = history == null ? atom.variable().min() : log.root[history.view];
    long max = history == null ? atom.variable().max() : -log.root[opposite(history.view)];
    return atom.relation()
        .holdsThroughout(Long.compare(min, atom.value()), Long.compare(max, atom.value()));
  }

  /** Whether a value is gone at level 0, so that saying so adds nothing to a reason. */
  public boolean lackedAtRoot(IntVariable x, long value) {
    int moment = position;
    position = Math.min(moment, log.rootSize);
    boolean lacked = !had(x, value);
    position = moment;
    return lacked;
  }

  /** Adds {@code view >= bound}. */
  public void viewAtLeast(int view, long bound) {
    if (bound > log.bound[view]) {
      refuse();
    } else if (bound > log.root[view]) {
      add(log.find(view, bound), bound);
    }
  }

  public void atLeast(IntVariable x, long bound) {
    History history = followed(x);
    if (history != null) {
      viewAtLeast(history.view, bound);
    } else if (x.min() < bound) {
      refuse();
    }
  }

  public void atMost(IntVariable x, long bound) {
    History history = followed(x);
    if (history != null) {
      viewAtLeast(opposite(history.view), -bound);
    } else if (x.max() > bound) {
      refuse();
    }
  }

  public void equal(IntVariable x, long value) {
    History history = followed(x);
    int literal = history == null ? LiteralTable.ABSENT : history.valueLiteral(value);
    if (literal != LiteralTable.ABSENT && wasTrue(literal)) {
      literal(literal);
    } else {
      atLeast(x, value);
      atMost(x, value);
    }
  }

  public void differs(IntVariable x, long value) {
    History history = followed(x);
    if (history == null) {
      if (x.contains(value)) {
        refuse();
      }
      return;
    }
    if (value < log.root[history.view] || -value < log.root[opposite(history.view)]) {
      return;
    }
    int literal = history.valueLiteral(value);
    if (literal != LiteralTable.ABSENT && wasTrue(negate(literal))) {
      literal(negate(literal));
    } else if (history.startedWith(value)) {
      if (value < min(x)) {
        atLeast(x, value + 1);
      } else {
        atMost(x, value - 1);
      }
    }
  }

  public void atom(Atom atom) {
    switch (atom.relation()) {
      case GE -> atLeast(atom.variable(), atom.value());
      case LE -> atMost(atom.variable(), atom.value());
      case EQ -> equal(atom.variable(), atom.value());
      default -> differs(atom.variable(), atom.value());
    }
  }

  public void literal(int literal) {
    if (literals.isTrue(literal)) {
      add(literals.event[idOf(literal)], literals.bound(literal));
    } else {
      refuse();
    }
  }

  /** Adds the lower bound that the variable had. */
  public void lower(IntVariable x) {
    atLeast(x, min(x));
  }

  public void upper(IntVariable x) {
    atMost(x, max(x));
  }

  public void bounds(IntVariable x) {
    lower(x);
    upper(x);
  }

  /** Adds the value to which the variable was fixed. */
  public void value(IntVariable x) {
    equal(x, min(x));
  }

  /** Adds the whole domain that the variable had: its bounds and its holes. */
  public void domain(IntVariable x) {
    History history = followed(x);
    if (history != null && wasFixed(x)) {
      value(x);
    } else if (history != null) {
      bounds(x);
      holes(history, min(x), max(x));
    }
  }

  /**
   * Adds that the variable was in a set. The set must lie between {@code low} and {@code high}, and
   * contain the domain.
   */
  public void within(IntVariable x, long low, long high, LongPredicate member) {
    History history = followed(x);
    if (history == null) {
      return;
    }
    long from = Math.max(low, log.root[history.view]);
    long to = Math.min(high, -log.root[opposite(history.view)]);
    if (to - from > MAX_LISTED_SPAN) {
      domain(x);
      return;
    }
    atLeast(x, from);
    atMost(x, to);
    for (long value = from; value <= to; value++) {
      if (!member.test(value)) {
        differs(x, value);
      }
    }
  }

  /** Adds atoms which show that {@code x} and {@code y + offset} had no value in common. */
  public void apart(IntVariable x, IntVariable y, long offset) {
    if (max(x) < min(y) + offset) {
      atLeast(y, min(y));
      atMost(x, min(y) + offset - 1);
    } else if (max(y) + offset < min(x)) {
      atLeast(x, min(x));
      atMost(y, min(x) - offset - 1);
    } else if (wasFixed(x)) {
      value(x);
      differs(y, min(x) - offset);
    } else if (wasFixed(y)) {
      value(y);
      differs(x, min(y) + offset);
    } else {
      domain(x);
      domain(y);
    }
  }

  /** Adds the holes that the variable had in a range. */
  void holes(History history, long from, long to) {
    LiteralTable table = history.values;
    if (table == null) {
      return;
    }
    for (int i = table.positionOf(from); i < table.size() && table.valueAt(i) <= to; i++) {
      if (wasTrue(negate(table.literalAt(i)))) {
        literal(negate(table.literalAt(i)));
      }
    }
  }
}
