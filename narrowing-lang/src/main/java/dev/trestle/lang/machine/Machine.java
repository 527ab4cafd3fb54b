package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.MemoryGauge;
import dev.trestle.kernel.Trail;
import dev.trestle.lang.source.Place;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import org.jspecify.annotations.Nullable;

/**
 * Runs lazy narrowing by backtracking.
 *
 * <p>Deterministic code recurses on the Java stack. Every step returns a term in head normal form,
 * or null to unwind. Unwinding is a failure, or else a <em>suspension</em>: each Java frame then
 * moves itself to the heap, and the main loop runs a pending action. The machine suspends to make a
 * choice, and whenever its fuel runs out, so depth is bounded only by memory.
 */
public final class Machine {
  /** Calls between suspensions. Bounds the Java stack, and how long dead values stay reachable. */
  private static final int LEAST_FUEL = 1 << 16;

  private static final int MOST_FUEL = 1 << 20;

  /** Moving a frame to the heap and back costs several calls, so it must not happen too often. */
  private static final int FUEL_PER_FRAME = 64;

  private static final int LONG_NUMBER_BITS = 1 << 10;
  private static final int LIMIT_CHECK_MASK = 0x1F;

  final Trail trail;
  private final Mediator mediator;
  private final Context context;

  int fuel = LEAST_FUEL;
  boolean speculating;

  /** Null unless this machine only makes a trial run. */
  @Nullable Probe probe;

  /** Counts bindings, postings and choices, so that a cut can tell that there were none. */
  long effects;

  private int effectsEver;

  @Nullable ChoicePoint choices;
  @Nullable Frame continuation;

  // The state of an unwinding: what to do after it, and the frames so far, innermost first.
  private @Nullable Action pending;
  private @Nullable Frame firstCaptured;
  private @Nullable Frame lastCaptured;
  private int capturedFrames;

  public Machine(Mediator mediator, Context context) {
    this.mediator = mediator;
    this.trail = mediator.engine().trail();
    this.context = context;
  }

  public Mediator mediator() {
    return mediator;
  }

  public Trail trail() {
    return trail;
  }

  public Context context() {
    return context;
  }

  /** The first value of an action, or null if it has none. */
  public @Nullable TermNode first(Action action) {
    return drive(action.run(this));
  }

  /** The next value of the action, or null if there are no more. */
  public @Nullable TermNode next() {
    return drive(null);
  }

  /** What the machine will do with the value of the action that it is running. */
  public @Nullable Frame continuation() {
    return continuation;
  }

  /**
   * Like {@link #first}, for what follows a condition that holds. It forgets all alternatives, and
   * the caller must undo afterwards.
   */
  public @Nullable TermNode resume(@Nullable Frame rest) {
    choices = null;
    continuation = rest;
    // Without a choice point, the frames would be used up.
    pushChoice(exhausted -> null);
    return drive(Compound.TRUE);
  }

  public boolean hasAlternatives() {
    return choices != null;
  }

  private @Nullable TermNode drive(@Nullable TermNode start) {
    TermNode value = start;
    while (true) {
      Action action = pending;
      if (value != null) {
        Frame frame = continuation;
        if (frame == null) {
          return value;
        }
        continuation = frame.next;
        value = frame.resume(this, value);
      } else if (action != null) {
        pending = null;
        adoptCaptured();
        value = action.run(this);
      } else {
        context.failed(this);
        ChoicePoint choice = choices;
        if (choice == null) {
          return null;
        }
        backtrackTo(choice);
        value = choice.retry.run(this);
      }
    }
  }

  private void adoptCaptured() {
    if (lastCaptured != null) {
      lastCaptured.next = continuation;
      if (lastCaptured instanceof Thunk.Update inner
          && continuation instanceof Thunk.Update outer) {
        squeeze(inner, outer.thunk);
        inner.next = outer.next;
      }
      continuation = firstCaptured;
    }
    firstCaptured = null;
    lastCaptured = null;
  }

  /** Two updates in a row store the same value, so one frame does for both and loops stay flat. */
  private void squeeze(Thunk.Update inner, Thunk outer) {
    inner.thunk.left(outer, this);
    inner.thunk = outer;
  }

  /** Restores the state of a choice point and removes it, with all newer ones. */
  public void backtrackTo(ChoicePoint choice) {
    mediator.engine().undoTo(choice.mark);
    cut(choice);
    continuation = choice.continuation;
    effects = choice.effects;
  }

  /** Removes a choice point and all newer ones, and keeps the present state. */
  public void cut(ChoicePoint choice) {
    trail.release(choice.mark, choice.olderBarrier);
    choices = choice.older;
  }

  /** Only an {@link Action} may call this, since only then is the continuation complete. */
  public ChoicePoint pushChoice(Action retry) {
    ChoicePoint choice = new ChoicePoint(this, retry);
    choices = choice;
    return choice;
  }

  /** Like {@link #pushChoice}, for an action to put a step before its continuation. */
  public void pushFrame(Frame frame) {
    frame.next = continuation;
    continuation = frame;
  }

  /** Unwinds the Java stack, and then runs the action. Under speculation, gives up instead. */
  public @Nullable TermNode suspend(Action action) {
    pending = speculating ? null : action;
    return null;
  }

  /** Tries one action, and on backtracking the other. */
  public @Nullable TermNode either(Action first, Action second) {
    return suspend(
        machine -> {
          machine.pushChoice(second);
          return first.run(machine);
        });
  }

  /** Whether the null just returned was a suspension, for which the caller must save its frame. */
  public boolean isSuspending() {
    return pending != null;
  }

  /** Saves what the caller would have done with a value, if this is a suspension. */
  public @Nullable TermNode capture(Frame frame) {
    if (pending == null) {
      return null;
    }
    if (lastCaptured instanceof Thunk.Update inner && frame instanceof Thunk.Update outer) {
      squeeze(inner, outer.thunk);
      return null;
    }
    if (lastCaptured == null) {
      firstCaptured = frame;
    } else {
      lastCaptured.next = frame;
    }
    lastCaptured = frame;
    capturedFrames++;
    return null;
  }

  /** Must come before anything that binds, posts or looks at the world. False under speculation. */
  public boolean beginEffect() {
    if (probe != null && !speculating) {
      throw new Probe.Abandoned();
    }
    // One effect can cost as much as many thousands of calls.
    if ((++effectsEver & LIMIT_CHECK_MASK) == 0) {
      mediator.engine().limits().check();
    }
    effects++;
    return !speculating;
  }

  /** Must come before arithmetic on so many bits, which may take as long as many calls. */
  public void beginArithmetic(double bits) {
    if (bits > LONG_NUMBER_BITS) {
      mediator.engine().limits().check();
      if (probe != null) {
        probe.spend(bits / Long.SIZE);
      }
    }
  }

  public boolean isSpeculating() {
    return speculating;
  }

  /** Suspends for more fuel, which is also when the limits are checked. */
  @Nullable TermNode refuel(Action then) {
    capturedFrames = 0;
    return suspend(
        machine -> {
          // A stack that only grows has to move anyway, and is cheapest to move in small pieces.
          boolean growing = capturedFrames >= LEAST_FUEL / 2;
          fuel =
              growing
                  ? LEAST_FUEL
                  : Math.max(LEAST_FUEL, Math.min(MOST_FUEL, FUEL_PER_FRAME * capturedFrames));
          if (probe != null) {
            probe.spend(fuel);
          }
          mediator.engine().limits().check();
          requireMemory();
          return then.run(machine);
        });
  }

  /** Left alone, the collector would labour for minutes over a heap that is all but full. */
  private static void requireMemory() {
    if (!MemoryGauge.isUsedLessThan(0.7, 0.85)) {
      throw new OutOfMemoryError();
    }
  }

  /** The head normal form of a term. */
  public @Nullable TermNode force(TermNode term, Want want) {
    TermNode resolved = TermNode.resolve(term);
    return resolved instanceof Thunk thunk ? enter(thunk, want) : resolved;
  }

  @Nullable TermNode enter(Thunk thunk, Want want) {
    return thunk.left(thunk.procedure.entry.enter(this, want, thunk), this);
  }

  /** Unifies two terms that are fully evaluated. */
  public boolean unify(TermNode left, TermNode right) {
    if (!beginEffect()) {
      return false;
    }
    if (context.tracksTotality()) {
      context.requireTotal(left, right);
    }
    if (left instanceof Variable variable
        && variable.target() == null
        && (right instanceof Numeral
            || (right instanceof Compound constant && constant.arity() == 0))) {
      return mediator.herbrand().bind(variable, right);
    }
    if (left instanceof Variable variable && right instanceof Expr) {
      context.names().addNumber(variable);
    } else if (right instanceof Variable variable && left instanceof Expr) {
      context.names().addNumber(variable);
    }
    return mediator.herbrand().unify(left, right);
  }

  public boolean post(TermNode formula) {
    return formula == Compound.TRUE || (beginEffect() && mediator.post(formula));
  }

  /** The value of a solver variable that is fixed, or the term itself. */
  TermNode peek(TermNode term) {
    // A value in the place of an unknown would hide that the unknown has a part in a failure.
    return term instanceof Foreign foreign && !(context.isWatched() && term instanceof Unknown)
        ? mediator.peek(foreign)
        : term;
  }

  /** An evaluated term as an operand of arithmetic, or null on failure. */
  public @Nullable TermNode number(TermNode term, Sort sort) {
    TermNode resolved = TermNode.resolve(term);
    if (resolved instanceof Variable variable) {
      // Its type says that it is a number, so a probe learns nothing new by this.
      boolean allowed = (probe != null && !speculating) || beginEffect();
      context.names().addNumber(variable);
      return allowed ? mediator.quantify(variable, sort) : null;
    }
    return peek(resolved);
  }

  /** Records that the user's code at this place is about to hand work to the library. */
  void at(@Nullable Place place) {
    if (place != null) {
      mediator.setOrigin(place);
    }
  }
}
