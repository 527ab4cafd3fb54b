package dev.trestle.fd.learning;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Relation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The atoms that clauses mention, numbered as they are needed, and Booleans that stand alone. A
 * literal is twice its number, plus one if it is negated.
 *
 * <p>The truth of a literal is a byte that changes together with the domain of its variable, so a
 * clause never looks at a domain.
 */
public final class Literals {
  public static final int TRUE = 0;
  public static final int FALSE = 1;

  /** Ends the list of the literals that one event made true. */
  static final int END = -1;

  /** By literal: 1 if it is true, -1 if it is false, and 0 while it is open. */
  byte[] truth = new byte[128];

  // By number: the event that settled it, the next literal of that event, and its atom.
  int[] event = new int[64];
  int[] next = new int[64];
  private @Nullable History[] owner = new History[64];
  private long[] value = new long[64];
  private boolean[] equality = new boolean[64];

  private final EventLog log;
  private final IntList unused = new IntList();
  private int count = 1;

  /** By the index of a detached variable, the literal that it has the greater of its values. */
  private int[] detached = {};

  /** Those that the problem mentions, which are never collected. */
  private final BitSet pinned = new BitSet();

  Literals(EventLog log) {
    this.log = log;
    truth[TRUE] = 1;
    truth[FALSE] = -1;
    event[0] = -1;
  }

  /** One more than the greatest number. */
  public int count() {
    return count;
  }

  int inUse() {
    return count - unused.size();
  }

  public boolean isTrue(int literal) {
    return truth[literal] > 0;
  }

  public boolean isFalse(int literal) {
    return truth[literal] < 0;
  }

  public boolean isOpen(int literal) {
    return truth[literal] == 0;
  }

  /** The variable that a literal is about, or null if it stands alone. */
  public @Nullable IntVariable variable(int literal) {
    History history = owner[literal >> 1];
    return history == null ? null : history.variable;
  }

  /** What a literal says, or null if it stands alone. */
  public @Nullable Atom atom(int literal) {
    IntVariable variable = variable(literal);
    int id = literal >> 1;
    if (variable == null) {
      return null;
    }
    if ((literal & 1) == 0) {
      return new Atom(variable, equality[id] ? Relation.EQ : Relation.GE, value[id]);
    }
    return equality[id]
        ? new Atom(variable, Relation.NE, value[id])
        : new Atom(variable, Relation.LE, value[id] - 1);
  }

  /** Whether an atom holds if its variable has this value. */
  public boolean holdsAt(int literal, long candidate) {
    int id = literal >> 1;
    return (equality[id] ? candidate == value[id] : candidate >= value[id]) == ((literal & 1) == 0);
  }

  /** The view whose bound a literal states, or -1 if it states none. */
  public int view(int literal) {
    History history = owner[literal >> 1];
    return history == null || equality[literal >> 1] ? -1 : history.view + (literal & 1);
  }

  /** The lower bound that a literal gives its view. */
  public long bound(int literal) {
    return (literal & 1) == 0 ? value[literal >> 1] : 1 - value[literal >> 1];
  }

  /** A new Boolean that stands alone. */
  public int fresh() {
    return create(null, 0, false);
  }

  int create(@Nullable History history, long atomValue, boolean isEquality) {
    if (unused.isEmpty() && count == event.length) {
      truth = Arrays.copyOf(truth, 4 * count);
      event = Arrays.copyOf(event, 2 * count);
      next = Arrays.copyOf(next, 2 * count);
      owner = Arrays.copyOf(owner, 2 * count);
      value = Arrays.copyOf(value, 2 * count);
      equality = Arrays.copyOf(equality, 2 * count);
    }
    int id = unused.isEmpty() ? count++ : unused.removeLast();
    owner[id] = history;
    value[id] = atomValue;
    equality[id] = isEquality;
    return 2 * id;
  }

  /** The variable must be followed by the log, detached or fixed. So it is for the other atoms. */
  public int atLeast(IntVariable x, long bound) {
    History history = x.history();
    if (history == null) {
      assert x.isFixed() || detachedLiteral(x) != TRUE;
      return x.min() >= bound ? TRUE : x.max() < bound ? FALSE : detachedLiteral(x);
    }
    if (bound <= log.root[history.view]) {
      return TRUE;
    }
    if (bound > -log.root[history.view + 1]) {
      return FALSE;
    }
    int literal = history.thresholds.get(bound);
    if (literal == LiteralTable.ABSENT) {
      literal = create(history, bound, false);
      history.thresholds.put(bound, literal);
      if (x.min() >= bound) {
        imply(literal, log.find(history.view, bound));
      } else if (x.max() < bound) {
        imply(literal ^ 1, log.find(history.view + 1, 1 - bound));
      }
    }
    return literal;
  }

  public int atMost(IntVariable x, long bound) {
    return bound == Long.MAX_VALUE ? TRUE : atLeast(x, bound + 1) ^ 1;
  }

  /** That a view is at least a bound. */
  public int ofView(int view, long bound) {
    IntVariable x = log.variable(view);
    return (view & 1) == 0 ? atLeast(x, bound) : atMost(x, -bound);
  }

  /** Below the root, the atom must be open or have its literal already. */
  public int equal(IntVariable x, long wanted) {
    History history = x.history();
    if (history == null && !x.isFixed()) {
      return wanted == x.min() ? atMost(x, wanted) : wanted == x.max() ? atLeast(x, wanted) : FALSE;
    }
    if (history != null && history.binary) {
      return wanted == history.thresholds.valueAt(0)
          ? atMost(x, wanted)
          : wanted == history.thresholds.valueAt(1) ? atLeast(x, wanted) : FALSE;
    }
    if (history == null || (log.level() == 0 && (x.isFixed() || !x.contains(wanted)))) {
      return x.contains(wanted) ? TRUE : FALSE;
    }
    assert history.valueLiteral(wanted) != LiteralTable.ABSENT
        || (x.contains(wanted) && !x.isFixed());
    return history.internValue(wanted);
  }

  public int of(Atom atom) {
    return switch (atom.relation()) {
      case GE -> atLeast(atom.variable(), atom.value());
      case LE -> atMost(atom.variable(), atom.value());
      case EQ -> equal(atom.variable(), atom.value());
      default -> equal(atom.variable(), atom.value()) ^ 1;
    };
  }

  /** Makes an open literal true, which cannot fail. */
  public void assign(int literal) {
    assert isOpen(literal);
    int id = literal >> 1;
    History history = owner[id];
    if (history == null) {
      imply(literal, log.append(EventLog.LITERAL, -1, literal, log.cause()));
    } else if (equality[id]) {
      boolean consistent =
          (literal & 1) == 0 ? history.variable.fix(value[id]) : history.variable.remove(value[id]);
      assert consistent;
    } else {
      boolean consistent =
          (literal & 1) == 0
              ? history.variable.atLeast(value[id])
              : history.variable.atMost(value[id] - 1);
      assert consistent;
    }
  }

  /** Notes that an event has made a literal true. Undoing the event opens it again. */
  void imply(int literal, int byEvent) {
    assert isOpen(literal);
    truth[literal] = 1;
    truth[literal ^ 1] = -1;
    event[literal >> 1] = byEvent;
    next[literal >> 1] = log.literal[byEvent];
    log.literal[byEvent] = literal;
  }

  /** Cuts the one literal of a two-valued variable loose. The log follows the variable no more. */
  public void detach(IntVariable x) {
    History history = requireNonNull(x.history());
    assert history.binary && log.level() == 0;
    owner[history.thresholds.literalAt(1) >> 1] = null;
    x.setHistory(null);
    detached =
        x.index() < detached.length
            ? detached
            : Arrays.copyOf(detached, log.store().variables().size());
    detached[x.index()] = history.thresholds.literalAt(1);
  }

  /**
   * The literal that a detached variable has the greater of its values, or {@link #TRUE} for any
   * other variable.
   */
  public int detachedLiteral(IntVariable x) {
    return x.index() < detached.length ? detached[x.index()] : TRUE;
  }

  /** Keeps a literal for good. */
  public void pin(int literal) {
    pinned.set(literal >> 1);
  }

  /** At the root, frees the numbers of the open atoms that are not pinned and not wanted. */
  void collect(BitSet wanted, IntConsumer freed) {
    assert log.level() == 0;
    IntPredicate free =
        literal -> {
          boolean unwanted =
              !pinned.get(literal >> 1) && isOpen(literal) && !wanted.get(literal >> 1);
          if (unwanted) {
            unused.add(literal >> 1);
            freed.accept(literal >> 1);
          }
          return unwanted;
        };
    for (IntVariable variable : log.store().variables()) {
      History history = variable.history();
      if (history != null) {
        history.thresholds.removeIf(free);
        if (history.values != null) {
          history.values.removeIf(free);
        }
      }
    }
  }
}
