package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Views.isPositiveView;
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
 * The literals of the CDCL search, and their truth values. A literal is an atom on an integer
 * variable, created when it is first needed, or a Boolean that <em>stands alone</em> with no
 * variable behind it. It is <em>open</em> while it is unassigned.
 *
 * <p>As in MiniSat, a literal is an {@code int}: twice its id, plus one if it is negated. Its truth
 * changes together with the domain of its variable, so a clause never looks at a domain.
 */
public final class Literals {
  public static final int TRUE = 0;
  public static final int FALSE = 1;

  /** Ends the list of the literals that one event made true. */
  static final int END = -1;

  /** By literal: 1 if it is true, -1 if it is false, and 0 while it is open. */
  byte[] truth = new byte[128];

  // By id: the event that assigned it, the next literal of that event, and its atom.
  int[] event = new int[64];
  int[] next = new int[64];
  private @Nullable History[] owner = new History[64];
  private long[] value = new long[64];
  private boolean[] equality = new boolean[64];

  private final EventLog log;
  private final IntList unused = new IntList();
  private int count = 1;

  /**
   * By the index of a detached variable: the literal that is true if it takes its greater value.
   */
  private int[] detached = {};

  /** Those that the problem mentions, which are never collected. */
  private final BitSet pinned = new BitSet();

  Literals(EventLog log) {
    this.log = log;
    truth[TRUE] = 1;
    truth[FALSE] = -1;
    event[0] = -1;
  }

  public static int negate(int literal) {
    return literal ^ 1;
  }

  public static int negateIf(boolean condition, int literal) {
    return condition ? negate(literal) : literal;
  }

  /** The number that a literal shares with its negation. */
  public static int idOf(int literal) {
    return literal >> 1;
  }

  /** The literal with this id that is not negated. */
  public static int positive(int id) {
    return 2 * id;
  }

  public static boolean isPositive(int literal) {
    return (literal & 1) == 0;
  }

  /** One more than the greatest id. */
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
    History history = owner[idOf(literal)];
    return history == null ? null : history.variable;
  }

  /** What a literal says, or null if it stands alone. */
  public @Nullable Atom atom(int literal) {
    IntVariable variable = variable(literal);
    int id = idOf(literal);
    if (variable == null) {
      return null;
    }
    if (isPositive(literal)) {
      return new Atom(variable, equality[id] ? Relation.EQ : Relation.GE, value[id]);
    }
    return equality[id]
        ? new Atom(variable, Relation.NE, value[id])
        : new Atom(variable, Relation.LE, value[id] - 1);
  }

  /** Whether an atom holds if its variable has this value. */
  public boolean holdsAt(int literal, long candidate) {
    int id = idOf(literal);
    return (equality[id] ? candidate == value[id] : candidate >= value[id]) == isPositive(literal);
  }

  /** The view whose bound a literal states, or -1 if it states none. */
  public int view(int literal) {
    History history = owner[idOf(literal)];
    if (history == null || equality[idOf(literal)]) {
      return -1;
    }
    return isPositive(literal) ? history.view : opposite(history.view);
  }

  /** The lower bound that a literal gives its view. */
  public long bound(int literal) {
    return isPositive(literal) ? value[idOf(literal)] : 1 - value[idOf(literal)];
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
    return positive(id);
  }

  /**
   * The literal {@code [x >= bound]}. Here and for the other atoms, the variable must be followed
   * by the log, detached or fixed.
   */
  public int atLeast(IntVariable x, long bound) {
    History history = x.history();
    if (history == null) {
      assert x.isFixed() || detachedLiteral(x) != TRUE;
      return x.min() >= bound ? TRUE : x.max() < bound ? FALSE : detachedLiteral(x);
    }
    if (bound <= log.root[history.view]) {
      return TRUE;
    }
    if (bound > -log.root[opposite(history.view)]) {
      return FALSE;
    }
    int literal = history.thresholds.get(bound);
    if (literal == LiteralTable.ABSENT) {
      literal = create(history, bound, false);
      history.thresholds.put(bound, literal);
      if (x.min() >= bound) {
        imply(literal, log.find(history.view, bound));
      } else if (x.max() < bound) {
        imply(negate(literal), log.find(opposite(history.view), 1 - bound));
      }
    }
    return literal;
  }

  public int atMost(IntVariable x, long bound) {
    return bound == Long.MAX_VALUE ? TRUE : negate(atLeast(x, bound + 1));
  }

  /** The literal {@code [view >= bound]}. */
  public int ofView(int view, long bound) {
    IntVariable x = log.variable(view);
    return isPositiveView(view) ? atLeast(x, bound) : atMost(x, -bound);
  }

  /**
   * The literal {@code [x = wanted]}. Below the root, the atom must be open or have its literal
   * already.
   */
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
      default -> negate(equal(atom.variable(), atom.value()));
    };
  }

  /** Makes an open literal true, which cannot fail. */
  public void assign(int literal) {
    assert isOpen(literal);
    int id = idOf(literal);
    History history = owner[id];
    if (history == null) {
      imply(literal, log.append(EventLog.LITERAL, -1, literal, log.cause()));
    } else if (equality[id]) {
      boolean consistent =
          isPositive(literal)
              ? history.variable.fix(value[id])
              : history.variable.remove(value[id]);
      assert consistent;
    } else {
      boolean consistent =
          isPositive(literal)
              ? history.variable.atLeast(value[id])
              : history.variable.atMost(value[id] - 1);
      assert consistent;
    }
  }

  /** Notes that an event has made a literal true. Undoing the event opens it again. */
  void imply(int literal, int byEvent) {
    assert isOpen(literal);
    truth[literal] = 1;
    truth[negate(literal)] = -1;
    event[idOf(literal)] = byEvent;
    next[idOf(literal)] = log.literal[byEvent];
    log.literal[byEvent] = literal;
  }

  /**
   * Makes the literal of a two-valued variable stand alone. The log no longer follows the variable,
   * so assigning the literal changes no domain.
   */
  public void detach(IntVariable x) {
    History history = requireNonNull(x.history());
    assert history.binary && log.level() == 0;
    owner[idOf(history.thresholds.literalAt(1))] = null;
    x.setHistory(null);
    detached =
        x.index() < detached.length
            ? detached
            : Arrays.copyOf(detached, log.store().variables().size());
    detached[x.index()] = history.thresholds.literalAt(1);
  }

  /**
   * The literal that is true if a detached variable takes its greater value, or {@link #TRUE} for
   * any other variable.
   */
  public int detachedLiteral(IntVariable x) {
    return x.index() < detached.length ? detached[x.index()] : TRUE;
  }

  /** Protects a literal from {@link #collect}. */
  public void pin(int literal) {
    pinned.set(idOf(literal));
  }

  /** At the root, frees the ids of the open atoms that are neither pinned nor wanted. */
  void collect(BitSet wanted, IntConsumer freed) {
    assert log.level() == 0;
    IntPredicate free =
        literal -> {
          boolean unwanted =
              !pinned.get(idOf(literal)) && isOpen(literal) && !wanted.get(idOf(literal));
          if (unwanted) {
            unused.add(idOf(literal));
            freed.accept(idOf(literal));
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
