package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.HerbrandStore;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.Term;
import dev.trestle.herbrand.Variable;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.expr.Formulas;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Strict equality. It evaluates both sides in step, and stops at the first clash. If true is wanted
 * it binds as it goes. Otherwise it gathers the undecided pairs into one disequality.
 */
public final class Equality {
  /** The two sides of a stored disequality and their type, for telling if it can be satisfied. */
  public record Typed(Term left, Term right, @Nullable Type type) {}

  private record Pairs(Term left, Term right, @Nullable Pairs rest) {}

  private final Want want;
  private final boolean negated;

  /** Null if true is wanted: keeping the roots would pin streams that are being consumed. */
  private final @Nullable Typed whole;

  private Equality(Want want, boolean negated, @Nullable Typed whole) {
    this.want = want;
    this.negated = negated;
    this.whole = whole;
  }

  /** Evaluates {@code ==}, or negated {@code /=}. */
  public static @Nullable Term evaluate(Invocation call, boolean negated) {
    Want want = negated ? call.want().opposite() : call.want();
    Typed whole = want == Want.TRUE ? null : new Typed(call.raw(0), call.raw(1), call.type());
    return new Equality(want, negated, whole)
        .walk(call.machine(), new Pairs(call.raw(0), call.raw(1), null), null, false);
  }

  private Term result(boolean equal) {
    return Compound.of(equal != negated);
  }

  /** If {@code resumed}, the first pair has been evaluated as far as it needs to be. */
  private @Nullable Term walk(
      Machine machine, @Nullable Pairs start, @Nullable Pairs undecided, boolean resumed) {
    Pairs work = start;
    Pairs open = undecided;
    for (boolean ready = resumed; work != null; ready = false) {
      if (!ready && !evaluateRoots(machine, work)) {
        return retry(machine, work, open, false);
      }
      if (!ready && !evaluateValue(machine, work)) {
        return retry(machine, work, open, true);
      }
      Term left = machine.peek(Term.resolve(work.left));
      Term right = machine.peek(Term.resolve(work.right));
      work = work.rest;
      if (left instanceof Compound a && right instanceof Compound b) {
        if (a.symbol() != b.symbol()) {
          return result(false);
        }
        for (int i = a.arity() - 1; i >= 0; i--) {
          work = new Pairs(a.argument(i), b.argument(i), work);
        }
      } else if (!isUnknown(left) && !isUnknown(right)) {
        if (!left.equals(right)) {
          return result(false);
        }
      } else if (want != Want.TRUE) {
        open = new Pairs(left, right, open);
      } else if (!machine.unify(left, right)) {
        return null;
      }
    }
    return open == null ? result(true) : conclude(machine, open);
  }

  private static boolean isUnknown(Term term) {
    return term instanceof Variable || term instanceof Foreign;
  }

  private @Nullable Term retry(Machine machine, Pairs work, @Nullable Pairs open, boolean ready) {
    return machine.capture(Frame.retrying(resumed -> walk(resumed, work, open, ready)));
  }

  /** Returns false to unwind. */
  private boolean evaluateRoots(Machine machine, Pairs pair) {
    if (--machine.fuel < 0) {
      machine.refuel(resumed -> Compound.TRUE);
      return false;
    }
    Term left = machine.force(pair.left, wantedOpposite(pair.right));
    return left != null && machine.force(pair.right, wantedOpposite(left)) != null;
  }

  /** Evaluates all of a side that faces a variable. Returns false to unwind. */
  private static boolean evaluateValue(Machine machine, Pairs pair) {
    if (Term.resolve(pair.left) instanceof Variable) {
      return Normalizer.totalValue(machine, pair.right) != null;
    }
    return !(Term.resolve(pair.right) instanceof Variable)
        || Normalizer.totalValue(machine, pair.left) != null;
  }

  /** What a term must be, if it must equal one that is already a truth value. */
  private Want wantedOpposite(Term other) {
    Term value = Term.resolve(other);
    if (want != Want.TRUE || (value != Compound.TRUE && value != Compound.FALSE)) {
      return Want.ANY;
    }
    return value == Compound.TRUE ? Want.TRUE : Want.FALSE;
  }

  private @Nullable Term conclude(Machine machine, Pairs undecided) {
    List<Pair> gathered = new ArrayList<>();
    for (Pairs pair = undecided; pair != null; pair = pair.rest) {
      gathered.add(new Pair(pair.left, pair.right));
    }
    Collections.reverse(gathered);
    if (!machine.beginEffect()) {
      return null;
    }
    HerbrandStore store = machine.mediator().herbrand();
    List<Pair> open = store.openPairs(gathered);
    if (open == null || open.isEmpty()) {
      return result(open != null);
    }
    Action differ =
        resumed -> resumed.beginEffect() && store.differ(open, whole) ? result(false) : null;
    if (want == Want.FALSE) {
      return differ.run(machine);
    }
    Term formula = machine.mediator().equality(open);
    if (formula != null) {
      return negated ? Formulas.not(formula) : formula;
    }
    Action equate =
        resumed ->
            open.stream().allMatch(pair -> resumed.unify(pair.left(), pair.right()))
                ? result(true)
                : null;
    return negated ? machine.either(differ, equate) : machine.either(equate, differ);
  }
}
