package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.Inequality.asTerm;
import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Views.isPositiveView;
import static dev.trestle.fd.learning.Views.negatedViewOf;
import static dev.trestle.fd.learning.Views.variableIndex;
import static dev.trestle.fd.learning.Views.viewOf;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Restorable;
import dev.trestle.kernel.Trail;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * The trail of the CDCL search, and its implication graph: every change since the root, in order,
 * with the propagator that made it. The kernel's {@link Trail} saves a variable only once a level,
 * so it cannot say what a domain was at a given moment. This log can, which lazy explanation needs.
 *
 * <p>Bounds are logged as lower bounds of {@linkplain Views views}. Level 0 is the state in which
 * the log was made, and all that follows without a decision. The log does not follow variables that
 * are too wide for a {@code long}, or that are created below the root.
 */
public final class EventLog extends Restorable {
  // The kinds of event. On a variable with two values, an equality or a disequality is logged as
  // the equivalent bound.
  static final byte BOUND = 0;
  static final byte BOUND_FOR_EQUAL = 1;
  static final byte BOUND_FOR_DIFFERENT = 2;
  static final byte EQUAL = 3;
  static final byte DIFFERENT = 4;
  static final byte LITERAL = 5;

  // The causes that are not the number of a propagator.
  static final int DECISION = -1;
  static final int BY_BOUND = -2;
  static final int BY_EQUALITY = -3;
  static final int BY_HOLES = -4;
  static final int UNKNOWN = -5;

  private static final int CAPACITY = 1024;

  // By event. The old bound and the previous event of the view are set only for bounds.
  byte[] kind = new byte[CAPACITY];
  int[] view = new int[CAPACITY];
  long[] value = new long[CAPACITY];
  long[] old = new long[CAPACITY];
  int[] previous = new int[CAPACITY];
  int[] levelOf = new int[CAPACITY];
  int[] causeOf = new int[CAPACITY];
  int[] payloadOf = new int[CAPACITY];

  /** The first of the literals that the event made true. */
  int[] literal = new int[CAPACITY];

  int size;

  /** The events before this one are of level 0. */
  int rootSize = Integer.MAX_VALUE;

  /**
   * The propagators from this number on were posted below the root, so they depend on decisions.
   */
  int rootPropagators = Integer.MAX_VALUE;

  // By view: its lower bound now and at the root, and its last event.
  long[] bound = {};
  long[] root = {};
  int[] latest = {};

  /**
   * By view: the mask that clears the strictness bit of a {@linkplain #markCell cell}, or all ones.
   */
  long[] mask = {};

  final Literals literals = new Literals(this);
  final Activity activity = new Activity();
  final IntList decisions = new IntList();
  final StoredReasons stored;
  final Marks marks = new Marks();

  private final FdStore store;
  private final Engine engine;
  private final Trail trail;
  private final BitSet constants = new BitSet();
  private LogReader[] readers = {};
  private long[] trailMarks = new long[16];
  private int level;
  private long work;

  /** How much of that the clock of the limits knows of. */
  private long clocked;

  private long savedIn = -1;

  /** The cause of what changes while no propagator runs. */
  private int outsideCause = UNKNOWN;

  /** Starts to follow the variables of a store at a fixpoint, until the present state is undone. */
  public EventLog(FdStore store) {
    this.store = store;
    engine = store.engine();
    trail = engine.trail();
    stored = new StoredReasons(this);
    List<IntVariable> followed = new ArrayList<>();
    for (IntVariable variable : store.variables()) {
      if (variable.isFixed()) {
        constants.set(variable.index());
      } else if (variable.isSmall()) {
        follow(variable);
        followed.add(variable);
      }
    }
    trail.onUndo(() -> followed.forEach(variable -> variable.setHistory(null)));
    store.attach(this);
  }

  /** Follows a small variable that is born at the root. */
  public void follow(IntVariable variable) {
    assert level == 0 && variable.isSmall() && !variable.isFixed();
    int own = viewOf(variable);
    if (own >= bound.length) {
      int views = Math.max(2 * store.variables().size(), 2 * bound.length);
      bound = Arrays.copyOf(bound, views);
      root = Arrays.copyOf(root, views);
      latest = Arrays.copyOf(latest, views);
      mask = Arrays.copyOf(mask, views);
    }
    for (int side = own; side <= own + 1; side++) {
      bound[side] = side == own ? variable.min() : -variable.max();
      root[side] = bound[side];
      latest[side] = -1;
      mask[side] = -1;
    }
    variable.setHistory(new History(this, variable));
  }

  /**
   * Says that a variable is the <em>cell</em> of a real on a grid. An even value {@code 2k} stands
   * for the point {@code k}, and an odd one for all that lies strictly between two points.
   * Inequalities then read it as twice the real, and round so that no real solution is lost.
   */
  public void markCell(IntVariable cell) {
    mask[viewOf(cell)] = -2;
    mask[negatedViewOf(cell)] = -2;
  }

  public boolean isCell(int ofView) {
    return mask[ofView] != -1;
  }

  public FdStore store() {
    return store;
  }

  public Literals literals() {
    return literals;
  }

  public int level() {
    return level;
  }

  /** The number of events of level 0. */
  public int rootSize() {
    return Math.min(size, rootSize);
  }

  /** The number of events so far. */
  public int size() {
    return size;
  }

  /** How many events there have ever been: a measure of work that does not depend on the clock. */
  public long work() {
    return work + engine.statistics().propagations();
  }

  /** Counts work that makes no events, in units of about what one costs. */
  public void charge(long units) {
    work += units;
    engine.limits().clock().charge(work - clocked);
    clocked = work;
  }

  /** The same for work that has put itself on the clock of the limits. */
  public void chargeClocked(long units) {
    work += units;
    clocked += units;
  }

  /** Whether a variable may be part of an atom: it is followed, or was fixed from the start. */
  public boolean knows(IntVariable variable) {
    return variable.history() != null || isConstant(variable);
  }

  boolean isConstant(IntVariable variable) {
    return constants.get(variable.index());
  }

  public IntVariable variable(int ofView) {
    return store.variables().get(variableIndex(ofView));
  }

  /** The lower bound of a view. */
  public long bound(int ofView) {
    return bound[ofView];
  }

  /** The least that a term of an {@link Inequality} can be at level 0. */
  public long rootLeast(int term) {
    if (!isLiteral(term)) {
      return root[term];
    }
    return literals.isTrue(literalOf(term)) && literals.event[idOf(literalOf(term))] < rootSize
        ? 1
        : 0;
  }

  /** Raises the lower bound of a view. Returns false on a conflict. */
  public boolean raise(int ofView, long newBound) {
    IntVariable variable = variable(ofView);
    return isPositiveView(ofView) ? variable.atLeast(newBound) : variable.atMost(-newBound);
  }

  /** Visits each view whose bound has risen since the log had {@code start} events. */
  public void forEachBoundSince(int start, IntConsumer action) {
    for (int event = start; event < size; event++) {
      if (isBound(event) && latest[view[event]] == event) {
        action.accept(view[event]);
      }
    }
  }

  /** Whether every term that has risen since the log had {@code start} events passes a test. */
  public boolean allTermsSince(int start, IntPredicate test) {
    for (int event = start; event < size; event++) {
      if (isBound(event) && !test.test(view[event])) {
        return false;
      }
      for (int set = literal[event]; set != Literals.END; set = literals.next[idOf(set)]) {
        if (!test.test(asTerm(set))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Starts an eager reason, which the running propagator gives before its change. See {@link
   * Reason#keep}.
   */
  public Reason newReason() {
    return stored.start();
  }

  void addReader(LogReader reader) {
    readers = Arrays.copyOf(readers, readers.length + 1);
    readers[readers.length - 1] = reader;
  }

  int cause() {
    int running = engine.running();
    return running != 0 ? running : outsideCause;
  }

  /** Makes an open literal true from outside a propagator. */
  void assign(int open, int cause, int payload) {
    if (cause == DECISION) {
      decisions.add(size);
    }
    outsideCause = cause;
    store.setPayload(payload);
    literals.assign(open);
    outsideCause = UNKNOWN;
  }

  /** The stores must be at a fixpoint. */
  void openLevel() {
    if (level == 0) {
      rootSize = size;
      rootPropagators = engine.propagatorCount();
    }
    if (level == trailMarks.length) {
      trailMarks = Arrays.copyOf(trailMarks, 2 * level);
    }
    trailMarks[level++] = engine.mark();
  }

  void backjump(int target) {
    if (target < level) {
      level = target;
      engine.undoTo(trailMarks[target]);
      rootSize = target == 0 ? Integer.MAX_VALUE : rootSize;
    }
  }

  /**
   * The event that first raised a view to at least {@code wanted}, or -1 if it started there. The
   * bound must hold now.
   */
  int find(int ofView, long wanted) {
    int event = latest[ofView];
    while (event >= 0 && old[event] >= wanted) {
      event = previous[event];
    }
    return event;
  }

  int appendBound(byte ofKind, int ofView, long newBound, int cause) {
    int event = append(ofKind, ofView, newBound, cause);
    old[event] = bound[ofView];
    previous[event] = latest[ofView];
    bound[ofView] = newBound;
    latest[ofView] = event;
    if (level == 0) {
      root[ofView] = newBound;
    }
    return event;
  }

  int append(byte ofKind, int ofView, long ofValue, int cause) {
    if (savedIn != trail.epoch()) {
      savedIn = trail.epoch();
      trail.save(this, size, 0, 0);
    }
    int event = size++;
    work++;
    if (event == kind.length) {
      grow();
    }
    kind[event] = ofKind;
    view[event] = ofView;
    value[event] = ofValue;
    levelOf[event] = level;
    causeOf[event] = cause;
    payloadOf[event] = store.payload();
    literal[event] = Literals.END;
    for (LogReader reader : readers) {
      engine.wake(reader);
    }
    return event;
  }

  private void grow() {
    int capacity = 2 * kind.length;
    kind = Arrays.copyOf(kind, capacity);
    view = Arrays.copyOf(view, capacity);
    value = Arrays.copyOf(value, capacity);
    old = Arrays.copyOf(old, capacity);
    previous = Arrays.copyOf(previous, capacity);
    levelOf = Arrays.copyOf(levelOf, capacity);
    causeOf = Arrays.copyOf(causeOf, capacity);
    payloadOf = Arrays.copyOf(payloadOf, capacity);
    literal = Arrays.copyOf(literal, capacity);
  }

  boolean isBound(int event) {
    return kind[event] < EQUAL;
  }

  @Override
  public void restore(long oldSize, long unused, long alsoUnused) {
    int kept = (int) oldSize;
    for (LogReader reader : readers) {
      reader.rewind(kept);
    }
    byte[] truth = literals.truth;
    int[] next = literals.next;
    for (int event = size - 1; event >= kept; event--) {
      if (isBound(event)) {
        bound[view[event]] = old[event];
        latest[view[event]] = previous[event];
      }
      for (int undone = literal[event]; undone != Literals.END; undone = next[idOf(undone)]) {
        truth[undone] = 0;
        truth[negate(undone)] = 0;
        activity.unassigned(undone);
      }
    }
    size = kept;
    while (!decisions.isEmpty() && decisions.last() >= kept) {
      decisions.removeLast();
    }
  }
}
